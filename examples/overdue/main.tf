terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

# The plan fails if it would suspend more than 20 subscriptions, as a wrong list would,
# or undo more than 5 changes that colleagues have made in the console.
provider "googlesubs" {
  max_per_run = { suspensions = 20, repairs = 5 }
}

variable "overdue" {
  description = "The domains of customers who have not paid. Take a domain out to restore their service."
  type        = set(string)
  default     = []
}

locals {
  # Every customer stays in this map. If only the overdue ones were resources,
  # taking one out would forget the subscription and leave it suspended.
  skus = {
    "acme.example"  = "1010020028"
    "birch.example" = "1010020025"
  }

  overdue = toset([for domain in var.overdue : lower(trimspace(domain))])
}

# A suspension pauses the billing of a flexible plan only. Google goes on billing you
# for an annual plan, such as birch.example's, and for add-ons. Restoring an annual plan
# after its renewal date would start a new term: the plan then fails, and asks for
# allow_commitment.
resource "googlesubs_reseller_subscription" "customer" {
  for_each = local.skus

  customer  = each.key
  sku_id    = each.value
  suspended = contains(local.overdue, each.key)
}

output "suspended_since" {
  value = {
    for domain, subscription in googlesubs_reseller_subscription.customer :
    domain => subscription.suspended_time if subscription.suspended
  }

  precondition {
    condition     = length(setsubtract(local.overdue, keys(local.skus))) == 0
    error_message = "These overdue domains are not in local.skus: ${join(", ", setsubtract(local.overdue, keys(local.skus)))}."
  }
}
