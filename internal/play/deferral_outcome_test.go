package play

import (
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
)

var sentFrom = time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)

// laterRead is a read of an active purchase. Both times count from sentFrom.
func laterRead(now, moved time.Duration, changes ...func(*Purchase)) Purchase {
	item := LineItem{ProductID: "premium", Expiry: sentFrom.Add(moved), AutoRenewing: true, OrderID: "GPA.1"}
	purchase := Purchase{State: Active, Time: sentFrom.Add(now), Items: []LineItem{item}}
	for _, change := range changes {
		change(&purchase)
	}
	return purchase
}

// lostReply is a deferral that was sent ten days before the expiry.
func lostReply(days int64, changes ...func(*SentDeferral)) *SentDeferral {
	sent := &SentDeferral{
		Days: days, SentAt: sentFrom.Add(-10 * Day), ProductID: "premium", From: sentFrom, OrderID: "GPA.1", State: Active, Renewing: true,
	}
	for _, change := range changes {
		change(sent)
	}
	return sent
}

func inState(state State) func(*Purchase) {
	return func(p *Purchase) { p.State = state }
}

func TestWhatAReadProvesOfADeferral(t *testing.T) {
	const early, hour = -9 * Day, time.Hour
	var (
		renewed   = func(p *Purchase) { p.Items[0].OrderID = "GPA.1..0" }
		noOrder   = func(p *Purchase) { p.Items[0].OrderID = "" }
		stopped   = func(p *Purchase) { p.Items[0].AutoRenewing = false }
		test      = func(p *Purchase) { p.Test = true }
		itemEnded = func(p *Purchase) { p.Items[0].Ended = true }
		successor = func(p *Purchase) {
			p.Items = append(p.Items, LineItem{ProductID: "next", Expiry: sentFrom.Add(30 * Day)})
		}
		accepted    = func(a *SentDeferral) { a.Accepted = true }
		lastMinute  = func(a *SentDeferral) { a.SentAt = sentFrom.Add(-time.Minute) }
		lastDay     = func(a *SentDeferral) { a.SentAt = sentFrom.Add(-Day) }
		onV1        = func(a *SentDeferral) { a.ReadV1 = true }
		fromGrace   = func(a *SentDeferral) { a.State = InGracePeriod }
		fromStopped = func(a *SentDeferral) { a.State, a.Renewing = Canceled, false }
		withNext    = func(a *SentDeferral) { a.Others = map[string]time.Time{"next": sentFrom.Add(23 * Day)} }
		fromNoOrder = func(a *SentDeferral) { a.OrderID = "" }
	)
	for name, c := range map[string]struct {
		sent *SentDeferral
		read Purchase
		want Outcome
	}{
		"nothing moved":                    {lostReply(7), laterRead(early, 0), Unmoved},
		"accepted, and the read lags":      {lostReply(7, accepted), laterRead(early, 0), Unmoved},
		"accepted, whatever followed":      {lostReply(7, accepted), laterRead(90*Day, 97*Day, renewed), Landed},
		"moved by the days":                {lostReply(7), laterRead(early, 7*Day), Landed},
		"by the days and some hours":       {lostReply(7), laterRead(early, 7*Day+3*hour), Landed},
		"by the days, past the old expiry": {lostReply(7), laterRead(Day, 7*Day), Landed},

		"by the days, and since expired": {lostReply(7, fromStopped), laterRead(20*Day, 7*Day, stopped, inState(Expired)), Landed},

		"by the days, with no order ID":        {lostReply(7, fromNoOrder), laterRead(early, 7*Day, noOrder), Landed},
		"by a period":                          {lostReply(7), laterRead(hour, 30*Day, renewed), Missed},
		"by a period that equals the days":     {lostReply(7), laterRead(6*Day+hour, 7*Day, renewed), Missed},
		"the same, with no order ID":           {lostReply(7, fromNoOrder), laterRead(hour, 7*Day, noOrder), Unclear},
		"by the days and a period":             {lostReply(7), laterRead(8*Day, 37*Day, renewed), Unclear},
		"the same, charged early":              {lostReply(7), laterRead(7*Day-hour, 37*Day, renewed), Unclear},
		"by someone else's fewer days":         {lostReply(7), laterRead(early, 3*Day), Missed},
		"by more days":                         {lostReply(7), laterRead(early, 8*Day), Unclear},
		"by grace as long as the days":         {lostReply(7), laterRead(hour, 7*Day, inState(InGracePeriod)), Missed},
		"by grace, and then canceled":          {lostReply(7), laterRead(hour, 7*Day, stopped, inState(Canceled)), Unclear},
		"by silent grace as long as the days":  {lostReply(1), laterRead(hour, Day), Unclear},
		"sent in grace":                        {lostReply(7, fromGrace), laterRead(early, 7*Day), Unclear},
		"revoked":                              {lostReply(7), laterRead(early, early, inState(Expired)), Unclear},
		"revoked within the days":              {lostReply(7), laterRead(3*Day, 2*Day, inState(Expired)), Unclear},
		"its item refunded within the days":    {lostReply(7), laterRead(3*Day, 2*Day, stopped, itemEnded, successor), Unclear},
		"its item replaced on the old date":    {lostReply(7), laterRead(Day, 0, stopped, itemEnded, successor), Missed},
		"only another item moved":              {lostReply(7, withNext), laterRead(early, 0, successor), Unclear},
		"gone":                                 {lostReply(7), Purchase{State: Gone}, Unclear},
		"renewed during the apply":             {lostReply(7, lastMinute), laterRead(0, 31*Day, renewed), Missed},
		"a test purchase renewed":              {lostReply(7, lastMinute), laterRead(hour/4, hour/3, renewed, test), Missed},
		"paid up before the old expiry":        {lostReply(7, lastDay), laterRead(-hour, 30*Day, renewed), Unclear},
		"deferred in silent grace, and paid":   {lostReply(7, lastDay), laterRead(hour, 36*Day, renewed), Unclear},
		"which for one day is like a renewal":  {lostReply(1, lastDay), laterRead(hour, Day*7, renewed), Unclear},
		"and for two days like a longer month": {lostReply(2, lastDay), laterRead(hour, 31*Day, renewed), Unclear},
		"paid in silent grace, on v1":          {lostReply(6, lastDay, onV1), laterRead(-hour, 6*Day), Unclear},
	} {
		if got := c.sent.outcomeIn(c.read); got != c.want {
			t.Errorf("%s: got outcome %d, want %d", name, got, c.want)
		}
	}
}

func deferrers(t *testing.T) (a, b Deferrer) {
	t.Helper()
	client, err := NewClient(t.Context(), gapi.Config{Credentials: gapi.Credentials{AccessToken: "test"}}, "", false)
	if err != nil {
		t.Fatal(err)
	}
	reference := Reference{PackageName: "com.example.app", Token: "token"}
	return Deferrer{client, reference, "a"}, Deferrer{client, reference, "b"}
}

func TestAResourceDoesNotCountItsOwnEarlierDeferralAgain(t *testing.T) {
	deferrer, _ := deferrers(t)
	if got := deferrer.Judge(*lostReply(7), laterRead(-9*Day, 7*Day), sentFrom); got != Unclear {
		t.Errorf("got outcome %d, want Unclear", got)
	}
}

func TestOfTwoDeferralsFromOneExpiryOnlyOneHasLanded(t *testing.T) {
	a, b := deferrers(t)
	registry, sent, moved := a.Client.deferrals, *lostReply(7), laterRead(-9*Day, 7*Day)
	registry.recordSent(a, sent)
	if !registry.awaitsAnother(b, sentFrom) || registry.awaitsAnother(a, sentFrom) {
		t.Error("only the other resource must wait")
	}
	if first, second := a.Judge(sent, moved), b.Judge(sent, moved); first != Landed || second != Missed {
		t.Errorf("got outcomes %d and %d, want Landed and Missed", first, second)
	}
	if registry.awaitsAnother(b, sentFrom) {
		t.Error("a deferral that is confirmed still holds the other back")
	}
}
