terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

# Each row of the roster is one subscription. A blank cell is not managed, and a
# row that is removed is only forgotten. read-roster.tf turns the file into local.roster.
resource "googlesubs_reseller_subscription" "roster" {
  for_each = local.roster

  customer         = each.value.customer
  sku_id           = each.value.sku_id
  seats            = each.value.seats
  plan             = each.value.plan
  renewal_type     = each.value.renewal_type
  suspended        = each.value.suspended
  allow_commitment = each.value.allow_commitment
}
