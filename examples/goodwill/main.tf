terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

# Nobody gets more than this, whatever is typed below.
provider "googlesubs" {
  max_deferral_days = 90
}

variable "tokens" {
  description = "The purchase token of each subscriber, by support ticket."
  type        = map(string)
  sensitive   = true
}

# A fixed date, so that every further apply finds the goal met. A date worked out
# from timestamp() or from expiry_time would give more days away on each run.
variable "free_until" {
  description = "Nobody in the list is charged before this date, such as 2027-03-01."
  type        = string
}

locals {
  tickets = { for ticket in nonsensitive(toset(keys(var.tokens))) : ticket => ticket }
}

resource "googlesubs_play_purchase" "goodwill" {
  for_each = local.tickets

  package_name   = "com.example.app"
  purchase_token = var.tokens[each.key]
  defer_until    = var.free_until
}

output "next_charge" {
  value = { for ticket, purchase in googlesubs_play_purchase.goodwill : ticket => purchase.expiry_time }
}
