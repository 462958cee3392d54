resource "googlesubs_reseller_customer" "dune" {
  domain            = "dune.example"
  alternate_email   = "billing@dune-mail.example"
  create_if_missing = true

  postal_address = {
    contact_name      = "Billing desk"
    organization_name = "Dune Example Ltd"
    postal_code       = "94043"
    country_code      = "US"
  }
}

# The reference to the customer makes Terraform create them first.
resource "googlesubs_reseller_subscription" "dune" {
  customer          = googlesubs_reseller_customer.dune.domain
  sku_id            = "1010020027"
  plan              = "FLEXIBLE"
  seats             = 10
  create_if_missing = true
}
