package customer

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/tally"
)

const (
	goodToken   = "5EC2E7"
	foreignAcme = `{"customers": [{"id": "C0acme", "domain": "acme.example", "foreign": true, "transfer_token": "` + goodToken + `"}]}`
	anEdition   = `{"subscriptions": [{"customer": "C0acme", "sku_id": "1010020028", "plan": "ANNUAL_MONTHLY_PAY",
		"seats": 20, "minimum_transfer_seats": 25,
		"renewal_type": "AUTO_RENEW_MONTHLY_PAY", "deal_code": "DEAL", "purchase_order_id": "THEIRS"}]}`
	twoAddOns = `{"subscriptions": [{"customer": "C0acme", "sku_id": "Google-Vault", "seats": 30, "licensed_seats": 12},
		{"customer": "C0acme", "sku_id": "1010050001"}]}`

	allIn  = "batch insert insert insert"
	allOut = "batch delete delete delete"
)

func (r *rig) win(fields reseller.Fields) *Target {
	if fields == nil {
		fields = reseller.Fields{reseller.FieldDomain: "acme.example"}
	}
	return r.target(Goal{Fields: fields, TransferToken: goodToken, AllowCommitment: true}, reconcile.Create)
}

func (r *rig) lose() *Target {
	target := r.target(Goal{Fields: reseller.Fields{reseller.FieldDomain: "acme.example"}, Removal: reseller.TransferToDirect},
		reconcile.Destroy)
	target.CustomerID = "C0acme"
	return target
}

// holds checks how many subscriptions are the reseller's.
func (r *rig) holds(want int) {
	r.Helper()
	world := r.google.World()
	ours := slices.DeleteFunc(world.Subscriptions, func(s emulator.Subscription) bool { return s.Foreign || world.Customers[0].Foreign })
	if len(ours) != want {
		r.Errorf("the reseller has %d subscriptions, want %d", len(ours), want)
	}
}

// labelled gives each SKU in a message its name.
var labelled = strings.NewReplacer(
	businessStandard, catalog.Label(businessStandard), "1010050001", catalog.Label("1010050001"),
	"Google-Vault", catalog.Label("Google-Vault"),
).Replace

const gone = "is gone"

func TestATransferInIsRightWhateverGoogleDoes(t *testing.T) {
	for _, insert := range []string{"optional", "required", "refused"} {
		for flags := range 1 << 5 {
			switches := fmt.Sprintf(
				`"transfer_customer_insert": %q, "foreign_until_transfer": %t, "transfer_seats_as_string": %t, "used_token_lists_nothing": %t, `+
					`"omit_customer_domain": %t, "read_lag": %d`, insert, flags&1 > 0, flags&2 > 0, flags&4 > 0, flags&8 > 0, flags&16/4)
			withCustomers(t, switches, []string{foreignAcme, anEdition, twoAddOns, switched(switches)}, func(r *rig) {
				r.apply(r.win(detailed(nil)))
				sent := "customers.insert " + allIn
				if insert == "refused" {
					sent += " customers.patch"
				}
				r.sent(sent)
				r.holds(3)

				r.start()
				if usedTokenListsNothing := flags&4 > 0; usedTokenListsNothing {
					r.apply(r.win(detailed(nil)))
				} else {
					r.apply(r.win(detailed(nil)), "is yours already")
				}
				r.sent("")
			})
		}
	}
}

func TestWhatATransferOrders(t *testing.T) {
	withCustomers(t, "", []string{foreignAcme, anEdition, twoAddOns}, func(r *rig) {
		r.apply(r.win(nil))
		writes := r.sent(allIn)
		for i, want := range map[int]string{
			1: `{"customerId":"C0acme","plan":{"planName":"ANNUAL_MONTHLY_PAY"},` +
				`"renewalSettings":{"renewalType":"AUTO_RENEW_MONTHLY_PAY"},"seats":{"numberOfSeats":25},"skuId":"1010020028"}`,
			3: `{"customerId":"C0acme","plan":{"planName":"FLEXIBLE"},"seats":{"maximumNumberOfSeats":30},"skuId":"Google-Vault"}`,
		} {
			if writes[i].Body != want || !strings.HasSuffix(writes[i].URL, "/C0acme/subscriptions?customerAuthToken="+goodToken) {
				r.Errorf("part %d is %s %s, want %s", i, writes[i].URL, writes[i].Body, want)
			}
		}
	})
}

func TestTheWarningOfATransferIn(t *testing.T) {
	legacy := `{"subscriptions": [{"customer": "C0acme", "sku_id": "1010020028", "transfer_sku_id": "1010020025",
		"reported_renewal_type": "AUTO_RENEW"}]}`
	withCustomers(t, "", []string{foreignAcme, anEdition, legacy, twoAddOns}, func(r *rig) {
		target := r.win(nil)
		customer, err := target.Read(r.Context())
		if err != nil {
			r.Fatal(err)
		}
		move := target.Plan(customer).Steps[0]
		for _, part := range []string{
			"Business Plus (1010020025): ANNUAL_MONTHLY_PAY, 25 seats", "minimum is 25",
			"have 1010020028 now", "discount", "renewal type, AUTO_RENEW,",
			"Vault (Google-Vault): FLEXIBLE, 30 seats",
		} {
			if !strings.Contains(move.Explanation+strings.Join(move.CautionTexts(), " "), part) {
				r.Errorf("%q is missing from %q", part, move.Explanation+strings.Join(move.CautionTexts(), " "))
			}
		}
		want := tally.Costs{tally.Writes: 1, tally.Transfers: 1, tally.AnnualTerms: 1, tally.AnnualSeats: 25}
		if move.Costs != want || !slices.Equal(move.Parts, []string{businessPlus, "1010050001", "Google-Vault"}) {
			r.Errorf("it costs %v and covers %q", move.Costs, move.Parts)
		}
	})
}

func TestATransferInThatIsNotSent(t *testing.T) {
	for name, test := range map[string]struct {
		world  []string
		change func(*rig, *Target)
		told   []string
	}{
		"a wrong token": {nil, func(_ *rig, t *Target) { t.Goal.TransferToken = "WRONG" }, []string{"error", reseller.TokenRefused}},
		"an expired token": {
			nil, func(r *rig, _ *Target) { r.google.Advance(15 * 24 * time.Hour) },
			[]string{"error", reseller.TokenRefused, "expired"},
		},
		"no token":   {nil, func(_ *rig, t *Target) { t.Goal.TransferToken = "" }, []string{"error", "not yours", "transfer_token"}},
		"no consent": {nil, func(_ *rig, t *Target) { t.Goal.AllowCommitment = false }, []string{"error", "allow_commitment"}},
		"test_only":  {nil, func(r *rig, _ *Target) { r.guards.TestOnly = true }, []string{"error", "test_only"}},
		"drift":      {nil, func(_ *rig, t *Target) { t.Intent.Origin = reconcile.Update }, []string{"not yours", "state rm"}},
		"an import":  {nil, func(_ *rig, t *Target) { t.Intent.Origin = reconcile.Import }, []string{"error", "never transfers"}},
		"a misspelt domain": {
			nil, func(_ *rig, t *Target) {
				t.Goal.Fields[reseller.FieldDomain], t.Goal.CreateIfMissing = "acne.example", true
			},
			[]string{"error", "nobody is created"},
		},
		"a bad detail": {
			nil, func(_ *rig, t *Target) { t.Goal.Fields[reseller.FieldAlternateEmail] = "it@acme.example" }, []string{"error", "own domain"},
		},
		"no reseller access": {
			[]string{faulty(`"kind": "refuse", "method": "subscriptions.list", "status": 403, "times": -1`)},
			nil,
			[]string{"error", "no reseller access"},
		},
		"nothing offered": {
			[]string{`{"subscriptions": [{"customer": "C0acme", "sku_id": "1010020028", "removed": true}]}`},
			nil,
			[]string{"error", "offers no subscription"},
		},
		"one SKU twice": {
			[]string{`{"subscriptions": [{"customer": "C0acme", "sku_id": "1010020028", "id": "77"}]}`},
			nil,
			[]string{"error", "twice"},
		},
		"ours, with nothing moved and the token expired": {
			[]string{
				ourAcme,
				`{"customers": [{"id": "C0acme", "foreign": false}],
					"subscriptions": [{"customer": "C0acme", "sku_id": "1010020028", "foreign": true}]}`,
			},
			func(r *rig, t *Target) {
				r.google.Advance(15 * 24 * time.Hour)
				t.Goal.Fields = reseller.Fields{reseller.FieldDomain: "acme.example"}
			},
			[]string{"error", "holds no subscription", reseller.TokenRefused, "remove transfer_token"},
		},
		"suspended by their reseller": {
			[]string{`{"subscriptions": [{"customer": "C0acme", "sku_id": "1010020028",
				"suspension_reasons": ["PENDING_TOS_ACCEPTANCE", "RESELLER_INITIATED"]}]}`},
			nil,
			[]string{"error", "1010020028 is suspended with RESELLER_INITIATED"},
		},
	} {
		withCustomers(t, name, append([]string{foreignAcme, anEdition}, test.world...), func(r *rig) {
			target := r.win(detailed(nil))
			if test.change != nil {
				test.change(r, target)
			}
			r.apply(target, test.told...)
			r.sent("")
		})
	}
}

func TestATransferThatNeedsTheCustomersDetailsSaysSo(t *testing.T) {
	withCustomers(t, "", []string{foreignAcme, anEdition, twoAddOns, switched(`"transfer_customer_insert": "required"`)}, func(r *rig) {
		r.apply(r.win(nil), "error", "Nothing has moved", "also set alternate_email, postal_address.contact_name")
		r.sent(allIn)
		r.load(faulty(`"kind": "refuse", "method": "customers.insert", "status": 400, "message": "Invalid postal code"`))
		r.apply(r.win(detailed(nil)), "error", "Nothing has moved", "Invalid postal code")
		r.apply(r.win(detailed(nil)))
		r.holds(3)
	})
}

func TestANewTokenFinishesATransferThatOnlyRegistered(t *testing.T) {
	withCustomers(t, "", []string{foreignAcme, anEdition, twoAddOns, faulty(`"kind": "refuse", "method": "batch", "status": 400`)},
		func(r *rig) {
			r.apply(r.win(detailed(nil)), "error", "Nothing has moved")
			r.google.Advance(15 * 24 * time.Hour)
			r.start()
			r.apply(r.win(detailed(nil)), "error", reseller.TokenRefused)
			r.load(`{"customers": [{"id": "C0acme", "transfer_token": "AB12", "transfer_token_expiry": "now+14d"}]}`)
			target := r.win(detailed(nil))
			target.Goal.TransferToken = "AB12"
			r.apply(target)
			r.sent(allIn)
		})
}

func TestWhatAFailedTransferWasToBringIsNotOrdered(t *testing.T) {
	withCustomers(t, "", []string{foreignAcme, anEdition, twoAddOns, faulty(`"kind": "refuse", "method": "batch", "status": 400`)},
		func(r *rig) {
			target := r.win(detailed(nil))
			customer, err := target.Read(r.Context())
			if err != nil {
				r.Fatal(err)
			}
			target.Announce(target.Plan(customer))
			r.apply(target, "error", "Nothing has moved")
			if _, told := converge(r, r.order(businessStandard, applyingCreate)); !strings.Contains(told, "would buy a second one") {
				r.Errorf("told %q", told)
			}
			r.sent("customers.insert batch")
		})
}

func TestATransferOfASuspendedSubscriptionBesideOthers(t *testing.T) {
	const endedTrial = `{"subscriptions": [{"customer": "C0acme", "sku_id": "1010050001", "suspension_reasons": ["TRIAL_ENDED"]}]}`
	withCustomers(t, "a batch takes it", []string{foreignAcme, anEdition, twoAddOns, endedTrial}, func(r *rig) {
		r.apply(r.win(nil))
		r.sent(allIn)
	})
	withCustomers(t, "a batch does not", []string{foreignAcme, anEdition, twoAddOns, endedTrial, switched(`"batch_needs_active": true`)},
		func(r *rig) {
			target := r.win(nil)
			customer, err := target.Read(r.Context())
			if plan := target.Plan(customer); err != nil || plan.Blocked() ||
				!strings.Contains(fmt.Sprint(plan.Obstacles), "1010050001, which may be left behind") {
				r.Errorf("the plan says %v, %v", plan.Obstacles, err)
			}
			r.apply(target, "error", labelled("Not moved: 1010050001."))
			r.start()
			r.apply(r.win(nil))
			r.sent("insert")
			r.holds(3)
		})
}

func TestABatchThatFailsInPart(t *testing.T) {
	const second = `"skip": 1, "kind": "refuse", "message": "No.", "status": `
	for _, test := range []struct {
		partial, status string
		in, out         string
		moved           int
	}{
		{
			"kept", "400", labelled("Moved: 1010020028, Google-Vault. Not moved: 1010050001."),
			labelled("Moved: 1010050001, 1010020028. Not moved: Google-Vault."), 2,
		},
		{"kept", "503", labelled("Not moved: 1010050001."), labelled("Not moved: Google-Vault."), 2},
		{"kept", "429", labelled("Not moved: 1010050001."), labelled("Not moved: Google-Vault."), 2},
		{
			"stopped", "400", labelled("Moved: 1010020028. Not moved: 1010050001, Google-Vault."),
			labelled("Moved: 1010050001. Not moved: Google-Vault, 1010020028."), 1,
		},
		{"undone", "400", "Nothing has moved", "Nothing has moved", 0},
		{"undone_silently", "400", "Moved: nothing.", "Moved: nothing.", 0},
	} {
		name, switches := test.partial+" "+test.status, switched(`"read_lag": 2, "partial_batch": "`+test.partial+`"`)
		withCustomers(t, "in, "+name,
			[]string{
				foreignAcme, anEdition, twoAddOns, switches,
				faulty(`"method": "subscriptions.insert", ` + second + test.status),
			}, func(r *rig) {
				r.apply(r.win(nil), "error", test.in, "1010050001: POST", "No.")
				r.holds(test.moved)
				r.start()
				r.apply(r.win(nil))
				r.sent([]string{allIn, "batch insert insert", "insert"}[test.moved])
				r.holds(3)
			})
		withCustomers(t, "out, "+name,
			[]string{ourAcme, anEdition, twoAddOns, switches, faulty(`"method": "subscriptions.delete", ` + second + test.status)}, func(r *rig) {
				r.apply(r.lose(), "error", test.out, "Google-Vault: POST", "No.")
				r.holds(3 - test.moved)
				r.start()
				r.apply(r.lose(), gone)
				r.sent([]string{allOut, "batch delete delete", "delete"}[test.moved])
				r.holds(0)
			})
	}
}

func TestABatchIsSentOnceUnderEveryFault(t *testing.T) {
	for fault, test := range map[string]struct {
		// Neither kind of batch reaches its parts, and only of a refused one can reads bear that out.
		lost, refused bool
	}{
		`"kind": "refuse", "status": 503`:    {lost: true},
		`"kind": "html", "status": 200`:      {lost: true},
		`"kind": "empty"`:                    {lost: true},
		`"kind": "quota"`:                    {refused: true},
		`"kind": "fail_after"`:               {},
		`"kind": "drop"`:                     {},
		`"kind": "truncate"`:                 {},
		`"kind": "late", "delay": "1m"`:      {},
		`"kind": "lag", "reads": 12`:         {},
		`"kind": "empty", "carry_out": true`: {},
	} {
		check := func(r *rig, target *Target, all string, told ...string) {
			r.Helper()
			if test.lost {
				r.apply(target, "error", "It was not sent again")
				r.sent("batch")
				return
			}
			if test.refused {
				r.apply(new(*target), "error", "Reads show no effect", "before you apply it again")
				r.sent("batch")
				r.google.ClearCalls()
			}
			r.apply(target, told...)
			r.sent(all)
		}
		withCustomers(t, "in, "+fault, []string{foreignAcme, anEdition, twoAddOns, faulty(`"method": "batch", ` + fault)}, func(r *rig) {
			check(r, r.win(nil), allIn)
		})
		withCustomers(t, "out, "+fault, []string{ourAcme, anEdition, twoAddOns, faulty(`"method": "batch", ` + fault)}, func(r *rig) {
			check(r, r.lose(), allOut, gone)
		})
		world := []string{
			foreignAcme, anEdition, switched(`"transfer_customer_insert": "required", "foreign_until_transfer": true`),
			faulty(`"method": "customers.insert", ` + fault),
		}
		withCustomers(t, "registering, "+fault, world, func(r *rig) {
			r.apply(r.win(detailed(nil)))
			r.holds(1)
		})
	}
}

func TestATransferOut(t *testing.T) {
	for name, test := range map[string]struct {
		world []string
		told  []string
		sent  string
	}{
		"one subscription": {[]string{anEdition}, []string{gone}, "delete"},
		"none":             {nil, []string{"holds no subscription"}, ""},
		"left already":     {[]string{anEdition, foreignAcme}, []string{gone}, ""},
		"access is off": {
			[]string{anEdition, `{"customers": [{"id": "C0acme", "access_disabled": true}]}`},
			[]string{"error", "still be billed"},
			"",
		},
		"no administrator": {
			[]string{anEdition, twoAddOns, `{"customers": [{"id": "C0acme", "no_administrator": true}]}`},
			[]string{"error", "has an administrator"},
			allOut,
		},
	} {
		withCustomers(t, name, append([]string{ourAcme}, test.world...), func(r *rig) {
			r.apply(r.lose(), test.told...)
			r.sent(test.sent)
		})
	}
	withCustomers(t, "guards", []string{ourAcme, anEdition, twoAddOns}, func(r *rig) {
		r.guards.TestOnly = true
		r.apply(r.lose(), "error", "test_only")
		r.guards.TestOnly, r.config.ReadOnly = false, true
		r.start()
		r.apply(r.lose(), "error", "read-only")
		r.sent("")
	})
}

func TestVariantsReachEveryStepForACustomer(t *testing.T) {
	every := []reconcile.Argument{
		reseller.FieldDomain, reseller.FieldType, reseller.FieldPrimaryAdmin,
		ArgCreateIfMissing, ArgTransferToken, ArgAllowCommitment,
	}
	var calls []Call
	var costs tally.Costs
	for _, origin := range []reconcile.Origin{reconcile.Create, reconcile.Destroy} {
		target := Target{
			Goal:   Goal{Fields: reseller.Fields{reseller.FieldDomain: notKnown}, Removal: reseller.TransferToDirect},
			Intent: reconcile.Intent{Origin: origin, Unknown: slices.Concat(every, patchableFields)},
		}
		for _, step := range reconcile.Foresee(target.Variants(nil)).All() {
			calls, costs = append(calls, step.Action.Call), costs.Plus(step.Costs)
		}
	}
	for call := range TransferOut + 1 {
		if !slices.Contains(calls, call) {
			t.Errorf("no variant takes call %d", call)
		}
	}
	if costs[tally.AnnualTerms] == 0 {
		t.Error("no variant starts an annual term")
	}
}
