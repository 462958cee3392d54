package e2e

// playTheOtherWay flips every switch for what Google leaves unsaid of Play.
const playTheOtherWay = `{"switches": {"defer_rounds_up": true, "defer_adds": "3h", "defer_needs_active": true, "omit_etag": true,
	"stale_etag_status": 400, "play_quota_is_429": true, "refuse_repeats": true, "read_lag": 1,
	"defer_moves_ended_items": true, "refuse_cancel_while_pending": true, "silent_grace": true, "quick_test_refunds": true,
	"deleted_accounts_stop_renewing": true, "refund_takes": "1h", "refuse_second_refund": true, "clamp_voided_times": true,
	"voided_codes_as_strings": true, "voided_page_size": 1, "documented_reasons": true, "gone_without_body": true,
	"v2_changes_use_read_quota": true, "voided_notification_first": true, "item_refund_sends_revoked": true,
	"refund_after_partial": "total", "revoke_needs_access": true, "pending_order_is_latest": true, "revoking_order": "base",
	"omit_latest_order_id": true, "play_requests_per_minute": 2000, "latency": "1ms", "latency_per_row": "1us"}}`

func playWrite(name, does, method, fields string, arguments ...string) matrixWrite {
	return matrixWrite{
		name: name, does: does, method: "purchases." + method, world: aPurchase(`"token": "NAME-token"`, fields),
		after: namedPurchase("NAME", append(arguments, `purchase_token = "NAME-token"`, premium)...),
	}
}

func orderWrite(name, does string, arguments ...string) matrixWrite {
	return matrixWrite{
		name: name, does: does, method: "orders.refund", once: true, world: aPurchase(`"token": "NAME-token"`, `"order_id": "ORDER.NAME"`),
		after: namedOrder("NAME", append(arguments, `order_id = "ORDER.NAME"`, refunded)...),
	}
}

func playWrites() []matrixWrite {
	const v1, paid = "provider = googlesubs.v1", `"test": false`
	inDoubt := orderWrite("refund-near-expiry", "refund it and try to end access", "revoke = true")
	inDoubt.world = aPurchase(`"token": "NAME-token"`, `"order_id": "ORDER.NAME"`, `"expiry_time": "2026-12-22"`)
	return []matrixWrite{
		inDoubt,
		playWrite("acknowledge-new", "acknowledge it", "subscriptions.acknowledge", `"acknowledged": false`, "acknowledged = true"),
		playWrite("defer-v2", "defer it", "subscriptionsv2.defer", paid, deferToMarch),
		playWrite("defer-v1", "defer it", "subscriptions.defer", paid, v1, deferToMarch),
		playWrite("cancel-v2", "cancel it", "subscriptionsv2.cancel", paid, "canceled = true"),
		playWrite("cancel-v1", "cancel it", "subscriptions.cancel", paid, v1, "canceled = true"),
		playWrite("revoke-all", "revoke and refund it", "subscriptionsv2.revoke", paid, "revoked = true", `refund_type = "FULL"`),
		playWrite("revoke-item", "revoke and refund one item of it", "subscriptionsv2.revoke",
			`"add_ons": ["extra"]`, "revoked = true", itemRefund),
		orderWrite("refund-only", "refund it"),
		orderWrite("refund-and-revoke", "refund it and end access", "revoke = true"),
	}
}
