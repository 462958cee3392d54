terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

# Adopting takes no write, so none is allowed.
provider "googlesubs" {
  max_per_run = { writes = 0 }
}

data "googlesubs_reseller_subscriptions" "book" {}

locals {
  # The key is customer_id/sku_id, which outlasts a renamed domain.
  book = { for subscription in data.googlesubs_reseller_subscriptions.book.subscriptions : subscription.id => subscription }
}

# These resources declare no values, so adopting changes nothing at Google. Keep deletion_policy
# at its default here, because a subscription that drops out of the list has its resource destroyed.
resource "googlesubs_reseller_subscription" "adopted" {
  for_each = local.book

  customer = each.value.customer_id
  sku_id   = each.value.sku_id
}

# This is a first spreadsheet for the roster example. To export it and adopt nothing here:
#   terraform apply -refresh-only && terraform output -raw roster_csv > roster.csv
output "roster_csv" {
  value = data.googlesubs_reseller_subscriptions.book.roster_csv
}
