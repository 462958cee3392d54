resource "googlesubs_reseller_subscription" "acme" {
  customer  = "acme.example"
  sku_id    = "1010020028"
  suspended = true
}

# This waits until 1 February. The first plan from that day on raises the seat limit.
resource "googlesubs_reseller_subscription" "identity" {
  customer = "birch.example"
  sku_id   = "1010050001"
  seats    = 60
  apply_on = "2027-02-01"
}

# A trial becomes a paid annual plan.
resource "googlesubs_reseller_subscription" "cedar" {
  customer           = "cedar.example"
  sku_id             = "1010020027"
  plan               = "ANNUAL_MONTHLY_PAY"
  seats              = 25
  renewal_type       = "RENEW_CURRENT_USERS_MONTHLY_PAY"
  start_paid_service = true
  allow_commitment   = true
}

# An upgrade from Business Plus to Enterprise Standard. On an annual plan it starts a
# new term. Remove switch_from and allow_commitment once they are applied, so that
# they cannot act again if the resource is ever created anew.
resource "googlesubs_reseller_subscription" "birch" {
  customer         = "birch.example"
  sku_id           = "1010020026"
  switch_from      = "1010020025"
  allow_commitment = true
}
