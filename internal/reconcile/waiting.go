package reconcile

import "time"

// Waiting describes the edits of one goal that apply_on holds back. An apply stores it, so
// that those arguments go on counting as edited for as long as they wait.
type Waiting struct {
	// Arguments lists those whose edits wait.
	Arguments []Argument `json:"arguments"`
	// Until is the date, or the end of the term if ForRenewal is set.
	Until      time.Time `json:"until,omitzero"`
	ForRenewal bool      `json:"for_renewal,omitempty"`
	// DeclaredSeats is the next term's number of seats, and SeatsThen is how many Google had when that number was declared.
	DeclaredSeats int64 `json:"declared_seats,omitempty"`
	SeatsThen     int64 `json:"seats_then,omitempty"`
	// Creates is true if what waits is a write that only a new resource may make, such as
	// buying the subscription. The resource then goes on planning as a new one.
	Creates bool `json:"creates,omitempty"`
	// Summaries says what will be written when the time comes, in one sentence for each write.
	Summaries []string `json:"-"`
}
