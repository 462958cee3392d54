data "googlesubs_reseller_subscription" "acme" {
  customer = "acme.example"
  sku_id   = "1010020028"
}

output "free_seats" {
  value = data.googlesubs_reseller_subscription.acme.seats - data.googlesubs_reseller_subscription.acme.licensed_seats
}
