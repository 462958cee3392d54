variable "token" {
  type      = string
  sensitive = true
}

data "googlesubs_play_purchase" "tester" {
  package_name   = "com.example.app"
  purchase_token = var.token
}

output "expires" {
  value = data.googlesubs_play_purchase.tester.expiry_time
}
