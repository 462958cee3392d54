resource "googlesubs_reseller_subscription" "dated" {
  customer  = "acme.example"
  sku_id    = "1010020028"
  suspended = true
  apply_on  = "2027-01-10"
}

resource "googlesubs_reseller_subscription" "renewed" {
  customer         = "acme.example"
  sku_id           = "1010020025"
  plan             = "ANNUAL_MONTHLY_PAY"
  seats            = 16
  allow_commitment = true
  apply_on         = "renewal"
}
