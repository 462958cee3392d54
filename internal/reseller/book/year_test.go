package book_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-googlesubs/internal/reseller/book"
)

// A reseller makes one edit for each renewal and each dated change. A job then applies every day, and pulls every week.
func TestAYearOfRenewalsAndDatedChanges(t *testing.T) {
	const renewals, changes = 40, 30
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t)
		r.load(`{"now": %q}`, today.Format(time.RFC3339))
		var before, after, done []string
		due := map[string]time.Time{}
		for i := range renewals + changes {
			name := fmt.Sprintf("c%02d", i)
			r.newCustomer(name, "standard")
			date := today.AddDate(0, 0, 10+5*i)
			due["C0"+name] = date
			was, next, when := " standard seats=30 suspended=no", " standard seats=45 suspended", " on="+date.Format(time.DateOnly)
			if i < renewals {
				r.sell(name, "standard", fmt.Sprintf(`%s, "commitment_end_time": %q`, hundredYearly, date.Format(time.RFC3339)))
				const yearly = " plan=yearly renewal=AUTO_RENEW_YEARLY_PAY"
				was, next, when = " standard seats=100"+yearly, " standard seats=60"+yearly, " commit on=renewal"
			}
			before, after, done = append(before, name+was), append(after, name+next+when), append(done, name+next)
		}
		r.adopts(strings.Join(before, "; "))
		r.types(strings.Join(after, "; "))
		if plan, _ := r.apply(); len(plan.Writes) != renewals || len(plan.Waiting) < renewals+changes {
			t.Fatalf("the first plan has %d writes, and %d that wait", len(plan.Writes), len(plan.Waiting))
		}

		for days := range 365 {
			r.google.Advance(day - time.Minute) // An apply takes the other minute.
			plan, outcome := r.apply()
			if !plan.Changes {
				time.Sleep(time.Minute)
			}
			if len(plan.Problems)+len(outcome.Failures) > 0 {
				t.Fatalf("on day %d: %q, %+v", days, findings(plan), outcome.Failures)
			}
			for _, write := range plan.Writes {
				id := "C0" + strings.TrimSuffix(r.file.Rows[write.Rows[0]-2].Customer, ".example")
				if late := r.google.World().Now.Sub(due[id]); late < 0 || late >= day {
					t.Fatalf("%s, %s after it was due", write.Summary, late)
				}
			}
			if days%7 == 0 {
				r.pull(r.refresh(), false)
			}
		}
		r.pulls(strings.Join(done, "; "))
		if plan := book.Compare(r.file, r.refresh(), r.settings); plan.Changes || !plan.InSync {
			t.Fatalf("at the year's end: %q", findings(plan))
		}
	})
}
