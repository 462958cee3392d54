package listing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/listing"
	"terraform-provider-googlesubs/internal/tfcli"
)

// unnamed expects nobody, as a book does that is started from a header.
const unnamed naming = "with nobody expected"

// expecting names all the customers, by domain or by ID.
func (s *simulation) expecting(naming naming) (names []string) {
	if naming == unnamed {
		return nil
	}
	for _, customer := range s.customers {
		names = append(names, naming.of(customer))
	}
	return names
}

// listAll checks that each subscription of the emulator comes once.
func (s *simulation) listAll(expected []string) ([]reseller.Subscription, runCost) {
	s.Helper()
	s.start()
	s.google.ClearCalls()
	started := time.Now()
	rows, err := s.client.ListAll(s.Context(), expected)
	if err != nil {
		s.Fatal(err)
	}
	var got, want []string
	for _, row := range rows {
		got = append(got, row.ID)
	}
	for _, held := range s.google.World().Subscriptions {
		want = append(want, held.ID)
	}
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		s.Errorf("got %d rows, which are not the %d that there are", len(got), len(want))
	}
	return rows, runCost{requests: len(s.google.Calls()), wait: time.Since(started)}
}

// The waits are on the fake clock, so they count round trips and time no code.
func TestWhatListingEverythingCosts(t *testing.T) {
	for _, test := range []struct {
		names      string
		size       int
		naming     naming
		requests   int
		wait       float64
		lateDomain string
	}{
		{"spread", 100, byDomain, 1, 0.6, ""},
		{"spread", 1000, byDomain, 45, 2, ""},
		{"spread", 1000, unnamed, 45, 2, ""},
		{"spread", 20_000, byDomain, 250, 12, ""},
		{"spread", 20_000, unnamed, 250, 14, ""},
		{"spread", 3000, byDomain, 170, 5, "müller.example"},
		{"alike", 1000, byDomain, 60, 6, ""},
		{"alike", 20_000, byDomain, 700, 14, ""},
	} {
		t.Run(fmt.Sprint(test.size, " ", test.names, " ", test.naming, " ", test.lateDomain), func(t *testing.T) {
			t.Parallel()
			simulate(t, books[test.names](test.size), func(s *simulation) {
				if test.lateDomain != "" {
					s.load(aLateCustomer(test.lateDomain, "A late customer"))
				}
				_, cost := s.listAll(s.expecting(test.naming))
				s.Log(cost)
				if cost.requests > test.requests || cost.wait.Seconds() > test.wait || s.mostAtOnce() > listing.ListsInFlight+1 {
					s.Errorf("%s with %d at once, want at most %d requests and %v s", cost, s.mostAtOnce(), test.requests, test.wait)
				}
			})
		})
	}
}

// aLateCustomer is a customer who is not on the first page.
func aLateCustomer(domain, organization string) string {
	return fmt.Sprintf(`{"customers": [{"domain": %q, "postal_address": {"organization_name": %q}}],
"subscriptions": [{"customer": %[1]q, "sku_id": 1010020028}, {"customer": %[1]q, "sku_id": "Google-Vault"}]}`, domain, organization)
}

func TestNothingIsMissedWhateverThePrefixDoes(t *testing.T) {
	const size = 800
	// Each company's name starts as its domain does, so no row is seen under a wrong letter.
	world := tfcli.SpreadBook(size)
	for i, customer := range world.Customers {
		world.Customers[i].PostalAddress.OrganizationName = strings.ToUpper(customer.Domain[:1]) + " Ltd"
	}
	world.Customers[listing.PageSize+1].ID = "C0second"
	for name, test := range map[string]struct {
		scenarios []string
		// more is expected beside the world's customers.
		more  []string
		plain bool
		// onlyIfExpected is true where nothing but a name can show that a row is missing.
		onlyIfExpected bool
	}{
		"a digit, and punycode":   {scenarios: []string{aLateCustomer("4u.example", "Four"), aLateCustomer("xn--lan-9la.example", "Élan")}},
		"names that are nobody's": {more: []string{"gone.example", "C0gone", "élan.example", ""}},
		"prefix ignored":          {scenarios: []string{`{"switches": {"name_prefix": "ignored"}}`}, plain: true},
		"prefix of the company": {
			scenarios: []string{`{"switches": {"name_prefix": "organization"}}`, aLateCustomer("elan.example", "Élan")}, plain: true,
		},
		"prefix refused": {
			scenarios: []string{`{"faults": [{"kind": "refuse", "match": "customerNamePrefix=q&", "status": 400}]}`}, plain: true,
		},
		"prefix unavailable": {
			scenarios: []string{`{"faults": [{"kind": "refuse", "match": "customerNamePrefix=s&", "status": 503, "times": -1}]}`}, plain: true,
		},
		"no domains":         {scenarios: []string{`{"switches": {"omit_customer_domain": true}}`}, plain: true},
		"an accent in a row": {scenarios: []string{aLateCustomer("müller.example", "M"), aLateCustomer("łódź.example", "Ł")}},
		"an accent in a name": {
			scenarios: []string{aLateCustomer("élan.example", "É"), aLateCustomer("örn.example", "Ö")}, more: []string{"élan.example"},
		},
		"another script in a row": {scenarios: []string{aLateCustomer("a例.example", "A"), aLateCustomer("例.example", "例")}, plain: true},
		"another script in a name": {
			scenarios: []string{aLateCustomer("пример.example", "П"), aLateCustomer("例.example", "例")},
			more:      []string{"пример.example"}, plain: true,
		},
		"another script on page two": {
			scenarios: []string{`{"customers": [{"id": "C0second", "domain": "例.example"}]}`}, plain: true,
		},
		"rows lost between pages": {
			scenarios: []string{`{"switches": {"name_prefix": "ignored"}, ` +
				`"faults": [{"kind": "shift", "match": "pageToken", "rows": 5, "times": -1}]}`},
			plain: true, onlyIfExpected: true,
		},
	} {
		for _, naming := range []naming{byDomain, unnamed} {
			if naming == unnamed && test.onlyIfExpected {
				continue
			}
			t.Run(name+", "+string(naming), func(t *testing.T) {
				t.Parallel()
				simulate(t, world, func(s *simulation) {
					for _, scenario := range test.scenarios {
						s.load(scenario)
					}
					rows, _ := s.listAll(append(s.expecting(naming), test.more...))
					if slices.ContainsFunc(rows, func(row reseller.Subscription) bool {
						return naming == byDomain && row.CustomerDomain == "" || row.ReadAt.IsZero()
					}) {
						s.Error("a row lacks its domain or its time")
					}
					if plain := s.plainPages() >= size/listing.PageSize; plain != test.plain {
						s.Errorf("the plain list was read to its end: %t", plain)
					}
				})
			})
		}
	}
}

func (s *simulation) plainPages() (pages int) {
	for _, call := range s.google.Calls() {
		if tfcli.IsListing(call) && !strings.Contains(call.URL, "customerNamePrefix") {
			pages++
		}
	}
	return pages
}

func TestAListThatFailsGivesNoRows(t *testing.T) {
	simulate(t, tfcli.SpreadBook(250), func(s *simulation) {
		s.load(`{"faults": [{"kind": "refuse", "match": "pageToken", "status": 503, "times": -1}]}`)
		if rows, err := s.client.ListAll(s.Context(), s.expecting(byDomain)); err == nil || rows != nil {
			s.Errorf("got %d rows and %v", len(rows), err)
		}
	})
}
