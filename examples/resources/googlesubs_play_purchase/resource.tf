variable "token" {
  type      = string
  sensitive = true
}

resource "googlesubs_play_purchase" "tester" {
  package_name   = "com.example.app"
  purchase_token = var.token
  acknowledged   = true
  defer_until    = "2027-03-01"
}
