variables {
  domain    = "acme.example"
  employees = 30
}

run "leaves_room_to_hire" {
  assert {
    condition     = googlesubs_reseller_subscription.workspace.current_seats == 33
    error_message = "The seat limit should be a tenth above the head count."
  }
}

run "suspends_when_unpaid" {
  variables {
    paid_up = false
  }

  assert {
    condition     = googlesubs_reseller_subscription.workspace.status == "SUSPENDED"
    error_message = "An unpaid customer should be suspended."
  }
}

run "restores_when_paid" {
  assert {
    condition     = googlesubs_reseller_subscription.workspace.status == "ACTIVE"
    error_message = "A customer who has paid should be active again."
  }
}
