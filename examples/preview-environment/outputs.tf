output "domain" {
  description = "The test customer's domain."
  value       = googlesubs_reseller_customer.preview.domain
}

output "status" {
  description = "What Google says of each part. The environment is ready when all are ACTIVE."
  value = merge(
    { for name, tester in googlesubs_play_purchase.tester : name => tester.state },
    {
      edition = googlesubs_reseller_subscription.edition.status
      add_on  = googlesubs_reseller_subscription.add_on.status
    },
  )
}
