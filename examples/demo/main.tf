terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

resource "googlesubs_play_purchase" "tester" {
  package_name   = "com.example.app"
  purchase_token = "token-new"
  acknowledged   = true
  defer_until    = "2027-03-01"
}

resource "googlesubs_play_purchase" "leaver" {
  package_name   = "com.example.app"
  purchase_token = "token-active"
  canceled       = true
}

resource "googlesubs_reseller_subscription" "acme" {
  customer  = "acme.example"
  sku_id    = "1010020028"
  suspended = true
}
