package play

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// edits are what a scenario may do to a purchase, alone or together.
var edits = []string{
	`"acknowledged": true`, `"payment_fails": true`, `"payment_fails": false`, `"test": true`, `"prepaid": true`, `"period": "2d"`,
	`"state": "ACTIVE"`, `"state": "CANCELED"`, `"state": "PAUSED"`, `"state": "IN_GRACE_PERIOD"`, `"state": "ON_HOLD"`, `"state": "PENDING"`,
	`"state": "EXPIRED", "refund": "PRORATED"`, `"pause_for": "9d"`, `"grace_period": "0s"`,
	`"hold_period": "3d"`, `"next_product_id": "gold"`,
	`"installments": 2, "pending_cancellation": true`, `"renewals": 2`, `"expiry_time": "now+1d"`,
}

func TestOneJumpOfTheClockEqualsManySteps(t *testing.T) {
	const hugeLimit = 1 << 20
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		now, jumping, stepping := time.Date(2026, time.December, 21, 0, 0, 0, 0, time.UTC), New(), New()
		switches := Switches{SilentGrace: random.IntN(2) == 0}
		for _, s := range []*Service{&jumping, &stepping} {
			s.Switches = switches
			s.Listen(now)
		}
		var story []string
		for range 6 {
			fields := []string{edits[random.IntN(len(edits))], edits[random.IntN(len(edits))], edits[random.IntN(2)]}
			entry := []byte(`{"token": "t", "package_name": "a", "product_id": "p", ` + strings.Join(fields, ", ") + "}")
			days := 1 + random.IntN(50)
			story = append(story, fmt.Sprint(fields, days))
			for _, s := range []*Service{&jumping, &stepping} {
				if err := s.MergePurchase(entry, now); err != nil {
					t.Fatalf("%v: %v", story, err)
				}
			}
			var stepped []Notification
			for range days {
				now = now.Add(api.Day)
				taken, _ := stepping.TakeNotifications(now, hugeLimit)
				stepped = append(stepped, taken...)
			}
			jumped, _ := jumping.TakeNotifications(now, hugeLimit)
			if a, b := describe(t, &jumping, now), describe(t, &stepping, now); a != b || !reflect.DeepEqual(jumped, stepped) {
				t.Fatalf("%v:\na jump gives %s\n%v\nsteps give %s\n%v", story, a, jumped, b, stepped)
			}
			checkOrders(t, &jumping, now, story)
		}
	}
}

func describe(t *testing.T, s *Service, now time.Time) string {
	t.Helper()
	purchases, orders := s.Entries(now)
	encoded, err := json.Marshal(struct {
		Purchases []Purchase
		Orders    []Order
	}{purchases, orders})
	if err != nil {
		t.Fatal(err)
	}
	return string(encoded)
}

// checkOrders wants one order for the purchase, one for each renewal, and one more if a renewal is unpaid.
func checkOrders(t *testing.T, s *Service, now time.Time, story []string) {
	t.Helper()
	p, _ := s.purchase("t", now)
	want := 1
	if p.paid() {
		want += p.Renewals
	}
	if p.declined() {
		want++
	}
	for i, order := range p.orders {
		if len(p.orders) != want || order.OrderID != p.orderID(i) || order.charged() != (p.paid() && i <= p.Renewals) {
			t.Fatalf("%v: the orders do not fit the purchase: %s", story, describe(t, s, now))
		}
	}
}
