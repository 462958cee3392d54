data "googlesubs_reseller_subscriptions" "suspended" {
  status = "SUSPENDED"
}

output "suspended_customers" {
  value = distinct(data.googlesubs_reseller_subscriptions.suspended.subscriptions[*].customer_domain)
}
