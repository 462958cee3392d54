terraform {
  required_providers {
    googlesubs = { source = "terraform.local/local/googlesubs" }
  }
}

# This only reads, so terraform plan is the whole report. Run it on a schedule.
provider "googlesubs" {
  read_only = true
}

data "googlesubs_reseller_subscriptions" "active" {
  status = "ACTIVE"
}

locals {
  in_30_days = timeadd(plantimestamp(), "${30 * 24}h")
  terms = [
    for subscription in data.googlesubs_reseller_subscriptions.active.subscriptions :
    subscription if subscription.commitment_end_time != null
  ]

  # The soonest comes first. Terraform does not wrap a line that is indented.
  ending_soon = sort([
    for term in local.terms :
    format(
      "  %s: %s (%s), %s seats, then %s",
      substr(term.commitment_end_time, 0, 10), coalesce(term.customer_domain, term.customer_id), term.sku_id,
      coalesce(term.seats, "unknown"), coalesce(term.renewal_type, "unknown"),
    )
    if timecmp(term.commitment_end_time, local.in_30_days) < 0
  ])
}

check "annual_terms" {
  assert {
    condition     = length(local.ending_soon) == 0
    error_message = "These annual terms end within 30 days:\n${join("\n", local.ending_soon)}"
  }
}
