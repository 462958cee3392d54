data "googlesubs_reseller_customer" "prospect" {
  customer = "elsewhere.example"
}

output "already_ours" {
  value = data.googlesubs_reseller_customer.prospect.managed
}
