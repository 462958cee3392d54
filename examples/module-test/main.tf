terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

# A module of your own. tests/ runs it against the emulator, with terraform test.

variable "domain" {
  type = string
}

variable "employees" {
  type = number
}

variable "paid_up" {
  type    = bool
  default = true
}

resource "googlesubs_reseller_subscription" "workspace" {
  customer  = var.domain
  sku_id    = "1010020028"
  seats     = ceil(var.employees * 1.1)
  suspended = !var.paid_up
}
