# Older CLIs record a token as sensitive in state only if the configuration marks it.
resource "googlesubs_play_purchase" "deferred" {
  package_name      = "com.example.app"
  purchase_token    = sensitive("token-new")
  product_id        = "premium"
  acknowledged      = true
  developer_payload = "user 7"
  defer_until       = "2027/06/01"
  canceled          = true
  cancellation_type = "user_requested_stop_renewals"
}

resource "googlesubs_play_purchase" "revoked" {
  package_name    = "com.example.app"
  purchase_token  = sensitive("token-active")
  revoked         = true
  refund_type     = "FULL"
  deletion_policy = "PREVENT"
}

resource "googlesubs_reseller_subscription" "suspended" {
  customer        = "acme.example"
  sku_id          = "1010020028"
  suspended       = true
  deletion_policy = "SUSPEND"
}

resource "googlesubs_reseller_subscription" "annual" {
  customer           = googlesubs_reseller_customer.birch.customer_id
  sku_id             = "1010020025"
  plan               = "ANNUAL_YEARLY_PAY"
  seats              = 15
  renewal_type       = "AUTO_RENEW_YEARLY_PAY"
  start_paid_service = true
  purchase_order_id  = "PO-1"
  deal_code          = "DEAL"
  create_if_missing  = true
  allow_commitment   = true
}

resource "googlesubs_reseller_customer" "birch" {
  domain            = "birch.example"
  customer_type     = "domain"
  alternate_email   = "billing@birch-mail.example"
  phone_number      = "+1 650 555 0100"
  create_if_missing = true
  transfer_token    = sensitive(null)

  postal_address = {
    contact_name      = "Billing desk"
    organization_name = "Birch Example Ltd"
    postal_code       = "94043"
    country_code      = "US"
  }
}

resource "googlesubs_play_deferral" "outage" {
  package_name   = "com.example.app"
  purchase_token = sensitive("token-granted")
  days           = 7
}

resource "googlesubs_play_order" "complaint" {
  package_name = "com.example.app"
  order_id     = "GPA.3300-1000-2000-30001"
  refunded     = true
}
