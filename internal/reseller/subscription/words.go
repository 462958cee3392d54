package subscription

import (
	"strconv"
	"time"

	"terraform-provider-googlesubs/internal/reseller"
)

// The person who approves a plan may read nothing but the summaries, so each one names the
// product and what the write commits them to. A summary must not depend on more of the goal
// than its write does, or an unknown argument would make a certain write look merely possible.

// customerName gives the domain too, if the user named the customer by unique ID.
func (p *planner) customerName() string {
	if reseller.IsDomain(p.goal.Customer) || p.observed.Domain == "" {
		return p.goal.Customer
	}
	return p.observed.Domain + " (" + p.goal.Customer + ")"
}

// title is the subscription in a summary, such as "acme.example's Business Standard".
func (p *planner) title() string { return p.customerName() + "'s " + p.current.ProductName() }

// termEnd says when the annual term ends, as the steps so far will leave it. until
// completes "until …", and when stands by itself.
func (p *planner) termEnd() (until, when string) {
	switch end := p.current.CommitmentEnd; {
	case p.newTerm:
		until = "its new term ends"
	case p.onTrial():
		until = "its first term ends"
	case end.IsZero():
		until = "its term ends (the date is not known)"
	default:
		return day(end), "on " + day(end)
	}
	return until, "when " + until
}

func day(instant time.Time) string { return instant.Format(time.DateOnly) }

func quotedOr(text, ifEmpty string) string {
	if text == "" {
		return ifEmpty
	}
	return strconv.Quote(text)
}
