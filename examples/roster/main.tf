terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

variable "roster_file" {
  description = "A CSV, TSV or .xlsx file with a row for each subscription."
  type        = string
  default     = "roster.csv"
}

# A slip in the spreadsheet, such as "yes" pasted down a column, fails the plan.
provider "googlesubs" {
  max_per_run = {
    writes          = 100
    suspensions     = 20
    orders          = 20
    switches        = 10
    annual_terms    = 10
    annual_seats    = 200
    renewal_changes = 20
    repairs         = 10
  }
}

data "googlesubs_roster" "book" {
  path = var.roster_file
}

# Terraform walks the whole value of for_each again for each instance, so it gets only the keys.
locals {
  roster        = data.googlesubs_roster.book.subscriptions
  keys          = { for key, row in local.roster : key => true }
  new_customers = data.googlesubs_roster.book.new_customers
}

resource "googlesubs_reseller_customer" "roster" {
  for_each = local.new_customers

  domain            = each.value.domain
  alternate_email   = each.value.alternate_email
  postal_address    = each.value.postal_address
  create_if_missing = true
}

# A blank cell is not managed. deletion_policy is not passed on, so a row that is deleted is only forgotten.
#
# If you edit a row's customer or SKU, Terraform sees a new resource, which makes Google match every cell of that row.
# An out-of-date seats cell can then buy seats. The book example has no such trap.
resource "googlesubs_reseller_subscription" "roster" {
  for_each   = local.keys
  depends_on = [googlesubs_reseller_customer.roster]

  customer           = coalesce(local.roster[each.key].team_id, local.roster[each.key].customer)
  sku_id             = local.roster[each.key].sku_id
  switch_from        = local.roster[each.key].switch_from
  seats              = local.roster[each.key].seats
  plan               = local.roster[each.key].plan
  renewal_type       = local.roster[each.key].renewal_type
  suspended          = local.roster[each.key].suspended
  start_paid_service = local.roster[each.key].start_paid_service
  purchase_order_id  = local.roster[each.key].purchase_order_id
  deal_code          = local.roster[each.key].deal_code
  create_if_missing  = local.roster[each.key].create_if_missing
  allow_commitment   = local.roster[each.key].allow_commitment
}

output "subscriptions_in_roster" {
  value = length(local.roster)
}
