package e2e

// subscriptionsTheOtherWay flips every switch for what Google leaves unsaid of a reseller's subscriptions.
const subscriptionsTheOtherWay = `{"switches": {
	"id_changes": "plan", "stale_id_status": 403, "list_order": "scattered", "list_shifts": true,
	"omit_customer_domain": true, "add_ons_block_suspension": true, "cancel_long_suspensions": true, "reseller_requests_per_minute": 2000,
	"changes_omit_status": true, "annual_omits_maximum": true, "after_long_suspension": "activation_refused",
	"ended_trial_plan": "needs_start",
	"renewal_after_cancel": "stored", "trial_plan_seats": "refused", "refuse_second_deal_code": true, "unknown_plans": "documented",
	"no_seat_cap": true, "sell_closed_skus": true, "only_listed_switches": true, "switch_deal_code": "refused",
	"switch_keeps_purchase_order": true, "switch_trial": "ended", "name_prefix": "ignored",
	"default_renewal": "current_users", "flexible_lag_days": 2, "seat_limit_after_term": "highest",
	"unauthorized_sku": "` + starter + `", "reseller_quota_reason": "userRateLimitExceeded", "batch_needs_active": true}}`

func resellerWrite(name, does, method, fields string, before, after []string) matrixWrite {
	write := matrixWrite{
		name: name, does: does, method: "subscriptions." + method, once: method == "insert",
		world: `{"customers": [{"id": "NAME", "domain": "NAME.example"}], "subscriptions": [{"customer": "NAME", "sku_id": 1010020028, ` +
			fields + `}]}`,
	}
	if before != nil {
		write.before = namedSubscription("NAME", append(before, `customer = "NAME.example"`)...)
	}
	if after != nil {
		write.after = namedSubscription("NAME", append(after, `customer = "NAME.example"`)...)
	}
	return write
}

func subscriptionWrites() []matrixWrite {
	const plain, addOn = `"seats": 10`, `"sku_id": 1010050001`
	const lapsedTrial = `"plan": "TRIAL", "seats": 5, "trial_end_time": "now-1d", "suspension_reasons": ["TRIAL_ENDED"]`
	with := func(arguments ...string) []string { return append([]string{}, arguments...) }
	return []matrixWrite{
		resellerWrite("suspend-flexible", "suspend it", "suspend", plain, with(), with(suspend)),
		resellerWrite("activate-flexible", "activate it", "activate", suspended, nil, with(resume)),
		resellerWrite("move-to-annual", "change its plan", "changePlan", plain, with(), with(toAnnual, consent, "seats = 12")),
		resellerWrite("start-paid-service", "start paid service", "startPaidService", `"in_trial": true`, nil, with("start_paid_service = true")),
		resellerWrite("add-annual-seats", "add annual seats", "changeSeats", annual, with(), with("seats = 12")),
		resellerWrite("set-seat-limit", "set its seat limit", "changeSeats", plain, with(), with("seats = 12")),
		resellerWrite("convert-ended-trial", "change its plan to convert its ended trial",
			"changePlan", lapsedTrial, with(), with(flexible, "seats = 5")),
		resellerWrite("set-renewal", "set its renewal type", "changeRenewalSettings", annual, nil, with(`renewal_type = "CANCEL"`)),
		resellerWrite("buy-add-on", "buy it", "insert", addOn, nil, with(mayOrder, flexible, "seats = 3")),
		resellerWrite("switch-by-edit", "switch its SKU", "insert", plain, with(), with(sku(plus))),
		resellerWrite("switch-on-create", "switch its SKU", "insert", `"deal_code": "OLD"`, nil, with(sku(plus), switchFromStandard)),
		resellerWrite("renew-ended-term", "set its renewal type", "changeRenewalSettings", termEnded, with(), with(renews, consent)),
		resellerWrite("cancel-add-on", "cancel it", "delete", addOn, with(sku(identity), `deletion_policy = "CANCEL"`), nil),
		resellerWrite("hand-to-google", "transfer it", "delete", plain, with(`deletion_policy = "TRANSFER_TO_DIRECT"`), nil),
	}
}
