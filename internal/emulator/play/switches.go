package play

import (
	"errors"
	"net/http"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// Switches choose between behaviours where Google's is not known.
type Switches struct {
	// DeferRoundsUp rounds a deferral up to whole days.
	DeferRoundsUp bool `json:"defer_rounds_up,omitempty"`
	// DeferAdds makes every deferral end this much later than was asked.
	DeferAdds api.Duration `json:"defer_adds,omitempty"`
	// DeferNeedsActive refuses to defer a purchase that is canceled, paused or on hold.
	DeferNeedsActive bool `json:"defer_needs_active,omitempty"`
	// DeferMovesEndedItems moves the expiry of a line item that has ended, too.
	DeferMovesEndedItems bool `json:"defer_moves_ended_items,omitempty"`
	// RefuseCancelWhilePending refuses the developer's cancel on top of a pending cancellation.
	RefuseCancelWhilePending bool `json:"refuse_cancel_while_pending,omitempty"`

	// SilentGrace reads ACTIVE for the first day of grace, and for two days after it.
	SilentGrace bool `json:"silent_grace,omitempty"`
	// QuickTestRefunds leaves five minutes to acknowledge a test purchase.
	QuickTestRefunds            bool `json:"quick_test_refunds,omitempty"`
	DeletedAccountsStopRenewing bool `json:"deleted_accounts_stop_renewing,omitempty"`

	// RefundTakes is how long an order reads PENDING_REFUND.
	RefundTakes        api.Duration `json:"refund_takes,omitempty"`
	RefuseSecondRefund bool         `json:"refuse_second_refund,omitempty"`
	// RefundAfterPartial is what the refund of a partly refunded order pays: rest, total or refused.
	RefundAfterPartial string `json:"refund_after_partial,omitempty"`
	// RevokeNeedsAccess makes an order's refund with revoke only refund, while the purchase is on hold or paused.
	RevokeNeedsAccess bool `json:"revoke_needs_access,omitempty"`
	// PendingOrderIsLatest makes an order's refund with revoke only refund, while a declined renewal has a newer order.
	PendingOrderIsLatest bool `json:"pending_order_is_latest,omitempty"`
	// RevokingOrder is which order revokes when an add-on has a later one than the base product: newest, base or own_items.
	RevokingOrder string `json:"revoking_order,omitempty"`

	// ClampVoidedTimes narrows times outside the last 30 days, which are otherwise refused.
	ClampVoidedTimes     bool `json:"clamp_voided_times,omitempty"`
	VoidedCodesAsStrings bool `json:"voided_codes_as_strings,omitempty"`
	// VoidedPageSize is the most voided purchases on a page, and 1,000 if it is 0.
	VoidedPageSize int `json:"voided_page_size,omitempty"`
	// VoidedNotificationFirst sends the voided purchase's notification before those of the revocation, and not after.
	VoidedNotificationFirst bool `json:"voided_notification_first,omitempty"`
	// ItemRefundSendsRevoked announces the refund of one of several items as a revocation, and not as a change of items.
	ItemRefundSendsRevoked bool `json:"item_refund_sends_revoked,omitempty"`

	// OmitLatestOrderID leaves latestOrderId out of v2's replies, as Google will after that field's shutdown.
	OmitLatestOrderID bool `json:"omit_latest_order_id,omitempty"`
	OmitEtag          bool `json:"omit_etag,omitempty"`
	// DocumentedReasons gives errors the reasons that Google documents, and not those that are reported.
	DocumentedReasons bool `json:"documented_reasons,omitempty"`
	// GoneWithoutBody leaves out the body of the 410 for a purchase that expired long ago.
	GoneWithoutBody bool `json:"gone_without_body,omitempty"`
	// StaleEtagStatus is 400, 409 (the default) or 412.
	StaleEtagStatus int `json:"stale_etag_status,omitempty"`
	// PlayQuotaIs429 answers 429 with Retry-After in place of 403.
	PlayQuotaIs429 bool `json:"play_quota_is_429,omitempty"`
	// PlayRequestsPerMinute is the quota of each bucket, and 3,000 if it is 0.
	PlayRequestsPerMinute int `json:"play_requests_per_minute,omitempty"`
	// V2ChangesUseReadQuota counts v2's cancel and defer with the gets, and not with revoke.
	V2ChangesUseReadQuota bool `json:"v2_changes_use_read_quota,omitempty"`
}

// Values of RefundAfterPartial and of RevokingOrder.
const (
	paysTotal, refundRefused = "total", "refused"
	baseOrder, ownItems      = "base", "own_items"
)

// Check refuses a value that a switch does not have.
func (s Switches) Check() error {
	if s.VoidedPageSize < 0 || s.VoidedPageSize > voidedPageSize || s.PlayRequestsPerMinute < 0 {
		return errors.New("voided_page_size must be from 0 to 1000, and play_requests_per_minute at least 0")
	}
	return errors.Join(
		api.OneOf("stale_etag_status", s.StaleEtagStatus, http.StatusBadRequest, http.StatusConflict, http.StatusPreconditionFailed),
		api.OneOf("refund_after_partial", s.RefundAfterPartial, "rest", paysTotal, refundRefused),
		api.OneOf("revoking_order", s.RevokingOrder, "newest", baseOrder, ownItems),
	)
}
