terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

# With test_only, a real customer or a real purchase that slips in here fails the plan.
provider "googlesubs" {
  test_only   = true
  max_per_run = { orders = 2, annual_terms = 0, refunds = 0, transfers = 0 }
}

# The API cannot delete a customer. So the first apply creates this one, a destroy
# forgets them, and every later apply adopts them again.
resource "googlesubs_reseller_customer" "preview" {
  domain            = "goog-test.${var.name}.${var.reseller_domain}"
  alternate_email   = var.contact_email
  create_if_missing = true

  postal_address = {
    contact_name      = "Preview ${var.name}"
    organization_name = "Preview ${var.name}"
    postal_code       = "94043"
    country_code      = "US"
  }
}

# The API cannot cancel an edition either, so a destroy suspends it.
# suspended = false is what makes the next apply activate it again.
resource "googlesubs_reseller_subscription" "edition" {
  customer          = googlesubs_reseller_customer.preview.domain
  sku_id            = "1010020028" # Business Standard
  plan              = "FLEXIBLE"
  seats             = var.seats
  suspended         = false
  create_if_missing = true
  deletion_policy   = "SUSPEND"
}

# An add-on can be canceled, and the next apply buys it again. Google sells this one only beside
# the edition, so depends_on buys it after the edition, and cancels it first.
resource "googlesubs_reseller_subscription" "add_on" {
  customer          = googlesubs_reseller_customer.preview.domain
  sku_id            = "1010340006" # Business Standard - Archived User
  plan              = "FLEXIBLE"
  seats             = var.seats
  create_if_missing = true
  deletion_policy   = "CANCEL"

  depends_on = [googlesubs_reseller_subscription.edition]
}

# Only a tester can make a purchase, and nobody can restore one that you canceled.
# So a destroy only forgets these, and the next apply finds them as they were.
resource "googlesubs_play_purchase" "tester" {
  for_each = toset(["checkout", "renewal"])

  package_name   = var.package_name
  purchase_token = var.tokens[each.key]
  acknowledged   = true
  defer_until    = var.active_until
}
