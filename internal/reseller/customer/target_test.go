package customer

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

const (
	businessStandard, businessPlus = "1010020028", "1010020025"

	ourAcme   = `{"customers": [{"id": "C0acme", "domain": "acme.example"}]}`
	firstTeam = `{"customers": [{"id": "C0first", "domain": "acme.example", "customer_type": "team"}]}`
)

func newCustomer(more reseller.Fields) Goal {
	return Goal{Fields: detailed(more), CreateIfMissing: true}
}

func newTeam(admin string) Goal {
	return newCustomer(reseller.Fields{
		reseller.FieldType:         reseller.TeamCustomer,
		reseller.FieldPrimaryAdmin: admin + "@acme.example", reseller.FieldAlternateEmail: "",
	})
}

func (r *rig) order(sku string, intent reconcile.Intent) *subscription.Target {
	goal := subscription.Goal{
		Customer: "acme.example", SKU: sku, Plan: catalog.AnnualMonthlyPay,
		Seats: 5, CreateIfMissing: true, AllowCommitment: true,
	}
	return &subscription.Target{Client: r.client, Goal: goal, Intent: intent}
}

var applyingCreate = reconcile.Intent{Origin: reconcile.Create, Applying: true}

func TestWWWIsRefusedOnlyForANewCustomer(t *testing.T) {
	goal := newCustomer(reseller.Fields{reseller.FieldDomain: "www.acme.example"})
	withCustomers(t, "new", []string{switched(`"www_domain": "kept"`)}, func(r *rig) {
		r.apply(r.target(goal, reconcile.Create), "error", `domain = "acme.example"`)
		r.sent("")
	})
	withCustomers(t, "existing", []string{`{"customers": [{"domain": "www.acme.example"}]}`}, func(r *rig) {
		r.apply(r.target(goal, reconcile.Create))
		r.sent("customers.patch")
	})
}

func TestAnOrderWaitsForANewCustomer(t *testing.T) {
	for name, test := range map[string]struct {
		scenario string
		goal     Goal
		sent     string
	}{
		"reads lag": {switched(`"new_customer_lag": 2, "new_customer_subscription_lag": 5`), newCustomer(nil), "insert"},
		"a lost reply": {
			`{"switches": {"new_customer_lag": 2, "new_customer_subscription_lag": 2}, "faults": [{"kind": "drop", "method": "customers.insert"}]}`,
			newCustomer(nil), "insert",
		},
		"the list is 403": {
			faulty(`"kind": "refuse", "method": "subscriptions.list", "match": "customerId", "status": 403, "times": 2`),
			newCustomer(nil), "insert",
		},
		"a team": {
			switched(`"teams_need_id": true, "new_customer_lag": 2, "omit_customer_field": "primary_admin_email"`),
			newTeam("lead"), "insert",
		},
	} {
		withCustomers(t, name, []string{test.scenario}, func(r *rig) {
			r.apply(r.target(test.goal, reconcile.Create))
			if held, told := converge(r, r.order("1010060003", applyingCreate)); told != "" || len(held.Subscriptions) != 1 {
				r.Errorf("holds %+v, told %q", held, told)
			}
			r.sent("customers.insert " + test.sent)
		})
	}
	withCustomers(t, "the order lags", []string{faulty(`"kind": "refuse", "method": "subscriptions.insert", "status": 404`)}, func(r *rig) {
		r.apply(r.target(newCustomer(nil), reconcile.Create))
		if _, told := converge(r, r.order("1010060003", applyingCreate)); !strings.Contains(told, "does not show the new customer yet") ||
			!strings.Contains(told, "before you apply it again") {
			r.Errorf("told %q", told)
		}
		r.sent("customers.insert insert")
		r.start()
		if held, told := converge(r, r.order("1010060003", applyingCreate)); told != "" || len(held.Subscriptions) != 1 {
			r.Errorf("holds %+v, told %q", held, told)
		}
		r.sent("insert")
	})
}

func TestOnlyThePlanOfACreateCountsOnAnExpectedCustomer(t *testing.T) {
	withCustomers(t, "", nil, func(r *rig) {
		planned := r.target(newCustomer(nil), reconcile.Create)
		planned.Announce(planned.Plan(State{Customer: reseller.Customer{Relation: reseller.Unknown}}))
		for _, test := range []struct {
			intent reconcile.Intent
			want   reseller.Relation
		}{
			{reconcile.Intent{Origin: reconcile.Create}, reseller.Managed},
			{applyingCreate, reseller.Unknown},
			{reconcile.Intent{Origin: reconcile.Update}, reseller.Unknown},
			{reconcile.Intent{Origin: reconcile.Import}, reseller.Unknown},
		} {
			if got, err := r.order(businessPlus, test.intent).ReadShared(r.Context()); err != nil || got.Relation != test.want {
				r.Errorf("%+v: got %s and %v, want %s", test.intent, got.Relation, err, test.want)
			}
		}
		closed := r.order("1010060001", reconcile.Intent{Origin: reconcile.Create})
		closed.Goal.Plan = catalog.Flexible
		expected, _ := closed.ReadShared(r.Context())
		if obstacles := closed.Plan(expected).Obstacles; !strings.Contains(fmt.Sprint(obstacles), "closed to new customers") {
			r.Errorf("an order of Essentials meets %v", obstacles)
		}
		if _, told := converge(r, r.order(businessPlus, applyingCreate)); !strings.Contains(told, "no such customer") {
			r.Errorf("told %q", told)
		}
		r.sent("")
	})
}

func TestTheCustomersTypeIsReadOnlyBeforeAnOrder(t *testing.T) {
	withCustomers(t, "", []string{firstTeam, `{"subscriptions": [{"customer": "C0first", "sku_id": "1010060001"}]}`}, func(r *rig) {
		for _, test := range []struct {
			sku      string
			origin   reconcile.Origin
			want     string
			requests int
		}{
			{businessPlus, reconcile.Create, reseller.TeamCustomer, 2},
			{businessPlus, reconcile.Update, "", 1},
			{"1010060001", reconcile.Create, "", 1},
		} {
			r.start()
			got, err := r.order(test.sku, reconcile.Intent{Origin: test.origin}).ReadShared(r.Context())
			if requests := len(r.google.Calls()); err != nil || got.CustomerType != test.want || requests != test.requests {
				r.Errorf("%+v: got %q and %v, in %d requests", test, got.CustomerType, err, requests)
			}
		}
	})
}

func TestTeams(t *testing.T) {
	withCustomers(t, "two in one run", nil, func(r *rig) {
		first, second := r.apply(r.target(newTeam("one"), reconcile.Create)), r.apply(r.target(newTeam("two"), reconcile.Create))
		if first.ID == second.ID || second.Fields[reseller.FieldPrimaryAdmin] != "two@acme.example" {
			r.Errorf("got %+v and %+v", first, second)
		}
		if _, told := converge(r, r.order("1010060003", applyingCreate)); !strings.Contains(told, "use the unique ID") {
			r.Errorf("an order by domain: told %q", told)
		}
		r.sent("customers.insert customers.insert")
	})
	for _, wording := range []string{"multiple_teams", "email_verified"} {
		withCustomers(t, "no team is asked for, "+wording, []string{firstTeam, switched(`"teams_refusal": "` + wording + `"`)}, func(r *rig) {
			r.apply(r.target(newCustomer(nil), reconcile.Create), "error", "the domain has teams", "terraform import")
			r.sent("")
		})
	}
	for name, world := range map[string]string{"the first": "{}", "another": firstTeam} {
		for _, fault := range []string{"drop", "fail_after", "truncate", "late", "empty"} {
			withCustomers(t, name+", "+fault, []string{world, faulty(`"method": "customers.insert", "kind": "` + fault + `"`)}, func(r *rig) {
				r.apply(r.target(newTeam("lead"), reconcile.Create), "error", "not sent again", "terraform import")
				r.sent("customers.insert")
			})
		}
	}
}

// again is the next run's target, which has only what private state keeps.
func (r *rig) again(goal Goal, last State) *Target {
	r.Helper()
	var stored State
	data, err := json.Marshal(last)
	if err == nil {
		err = json.Unmarshal(data, &stored)
	}
	if err != nil {
		r.Fatal(err)
	}
	r.start()
	target := r.target(goal, reconcile.Update)
	target.CustomerID, target.Spellings = stored.ID, stored.Spellings
	return target
}

func TestSpellings(t *testing.T) {
	goal := newCustomer(
		reseller.Fields{reseller.FieldRegion: "New York", reseller.FieldLocality: "Albany", reseller.FieldPhoneNumber: "+16505550100"})
	for name, test := range map[string]struct {
		world []string
		sent  string
	}{
		"a create":             {nil, "customers.insert"},
		"a create, reply lost": {[]string{faulty(`"kind": "drop", "method": "customers.insert"`)}, "customers.insert"},
		"a patch":              {[]string{ourAcme}, "customers.patch"},
		"a patch, reply lost":  {[]string{ourAcme, faulty(`"kind": "drop", "method": "customers.patch"`)}, "customers.patch customers.patch"},
		"a patch, reads lag":   {[]string{ourAcme, switched(`"read_lag": 3`)}, "customers.patch"},
		"Google's spelling is in": {
			[]string{ourAcme, `{"customers": [{"id": "C0acme", "postal_address": {"region": "NY"}}]}`},
			"customers.patch",
		},
	} {
		withCustomers(t, name, append(test.world, switched(`"respell_customers": true, "omit_customer_field": "locality"`)), func(r *rig) {
			last := r.apply(r.target(goal, reconcile.Create), `region spelt "NY"`, "with no postal_address.locality")
			r.sent(test.sent)
			last = r.apply(r.again(goal, last))
			r.sent("")

			r.load(`{"customers": [{"id": "` + last.ID + `", "postal_address": {"region": "TX"}}]}`)
			last = r.apply(r.again(goal, last))
			r.sent("customers.patch")

			r.apply(r.again(newCustomer(reseller.Fields{reseller.FieldRegion: "Texas", reseller.FieldLocality: "Austin"}), last),
				`spelt "TX"`, `"Austin"`)
			r.sent("customers.patch")
		})
	}
}

func TestASpellingThatOnlyReadsShow(t *testing.T) {
	for before, sent := range map[string]string{"TX": "customers.patch", "NY": "customers.patch customers.patch"} {
		world := `{"customers": [{"id": "C0acme", "domain": "acme.example", "postal_address": {"region": "` + before + `"}}]}`
		withCustomers(t, before, []string{world}, func(r *rig) {
			network, stop := emulatortest.Network(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
				reply := httptest.NewRecorder()
				r.google.ServeHTTP(reply, request)
				body := reply.Body.String()
				if request.Method == http.MethodGet {
					body = strings.ReplaceAll(body, "New York", "NY")
				}
				_, _ = w.Write([]byte(body))
			}))
			defer stop()
			r.config.Network = network
			r.start()
			r.apply(r.target(newCustomer(reseller.Fields{reseller.FieldRegion: "New York"}), reconcile.Create), `spelt "NY"`)
			r.sent(sent)
		})
	}
}

func TestADroppedPhoneNumberIsAnError(t *testing.T) {
	for name, world := range map[string]string{
		"a create":             "{}",
		"a create, reply lost": faulty(`"kind": "drop", "method": "customers.insert"`),
		"a first number":       ourAcme,
		"another number":       `{"customers": [{"domain": "acme.example", "phone_number": "+16505550100"}]}`,
	} {
		withCustomers(t, name, []string{world}, func(r *rig) {
			last := r.apply(r.target(newCustomer(reseller.Fields{reseller.FieldPhoneNumber: "+9995550100"}), reconcile.Create),
				"error", "phone number that Google does not take")
			if len(last.Spellings) > 0 {
				r.Errorf("remembered %v", last.Spellings)
			}
		})
	}
}
