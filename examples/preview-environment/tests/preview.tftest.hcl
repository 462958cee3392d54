# These tokens are the emulator's. terraform test destroys what it made when it ends,
# so each later run finds the customer there and the edition suspended.
variables {
  name   = "test"
  tokens = { checkout = "token-new", renewal = "token-active" }
}

run "comes_up" {
  assert {
    condition     = alltrue([for status in output.status : status == "ACTIVE"])
    error_message = "Every part of the environment should be active."
  }

  assert {
    condition     = googlesubs_reseller_subscription.edition.current_seats == 5
    error_message = "The seat limit should be back at its default, whatever the last run left."
  }
}

run "makes_room_for_more_testers" {
  variables {
    seats = 8
  }

  assert {
    condition     = googlesubs_reseller_subscription.edition.current_seats == 8
    error_message = "The edition should have the new seat limit."
  }
}
