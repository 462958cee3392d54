package emulator

import (
	"errors"
	"net/http"
)

// Switches choose between behaviours where Google's is not known. A client
// should work with each one either way.
type Switches struct {
	// DeferRoundsUp rounds a deferral up to whole days.
	DeferRoundsUp bool `json:"defer_rounds_up,omitempty"`
	// DeferAdds makes every deferral end this much later than was asked.
	DeferAdds Duration `json:"defer_adds,omitempty"`
	// DeferNeedsActive refuses to defer a purchase that is canceled, paused or on hold.
	DeferNeedsActive bool `json:"defer_needs_active,omitempty"`
	OmitEtag         bool `json:"omit_etag,omitempty"`
	// StaleEtagStatus is 400, 409 (the default) or 412.
	StaleEtagStatus int `json:"stale_etag_status,omitempty"`
	// PlayQuotaIs429 answers 429 with Retry-After in place of 403.
	PlayQuotaIs429 bool `json:"play_quota_is_429,omitempty"`

	// RefuseRepeats refuses a second acknowledge, cancel, suspend or activate.
	RefuseRepeats bool `json:"refuse_repeats,omitempty"`
	// ReadLag is how many reads after each write still see what was there before it.
	ReadLag int `json:"read_lag,omitempty"`

	// IDChanges is which updates change a subscriptionId: always (the default), plan or never.
	IDChanges string `json:"id_changes,omitempty"`
	// StaleIDStatus answers a former subscriptionId: 404 (the default), 400, 403, or 200 if it still works.
	StaleIDStatus int `json:"stale_id_status,omitempty"`
	// ListOrder is oldest (the default), newest or scattered, which parts a customer's rows.
	ListOrder string `json:"list_order,omitempty"`
	// ListShifts moves the rows at every page boundary, so that one is lost or repeated.
	ListShifts            bool `json:"list_shifts,omitempty"`
	OmitCustomerDomain    bool `json:"omit_customer_domain,omitempty"`
	AddOnsBlockSuspension bool `json:"add_ons_block_suspension,omitempty"`
	// CancelLongSuspensions removes a subscription after 60 days of suspension.
	CancelLongSuspensions bool `json:"cancel_long_suspensions,omitempty"`
	// NewCustomersAwaitTerms starts a new customer's orders suspended.
	NewCustomersAwaitTerms bool `json:"new_customers_await_terms,omitempty"`
	// ResellerRequestsPerMinute is not limited if it is 0.
	ResellerRequestsPerMinute int `json:"reseller_requests_per_minute,omitempty"`

	Latency       Duration `json:"latency,omitempty"`
	LatencyPerRow Duration `json:"latency_per_row,omitempty"`
}

func (s Switches) check() error {
	return errors.Join(
		oneOf("stale_etag_status", s.StaleEtagStatus, http.StatusBadRequest, http.StatusConflict, http.StatusPreconditionFailed),
		oneOf("stale_id_status", s.StaleIDStatus, http.StatusOK, http.StatusBadRequest, http.StatusForbidden, http.StatusNotFound),
		oneOf("id_changes", s.IDChanges, "always", "plan", "never"),
		oneOf("list_order", s.ListOrder, "oldest", "newest", "scattered"),
	)
}
