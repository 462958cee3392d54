package listing_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/listing"
	"terraform-provider-googlesubs/internal/tfcli"
)

// The waits are on the fake clock, so they count round trips and time no code.
func TestWhatARunCosts(t *testing.T) {
	for _, test := range []struct {
		names         string
		managed, size int
		requests      int
		wait          float64
	}{
		{"spread", 9, 1000, 9, 0.25},
		{"alike", 5, 20_000, 5, 0.25},
		{"spread", 20, 1000, 50, 0.75},
		{"spread", 21, 50, 13, 1},
		{"spread", 1000, 1000, 50, 1},
		{"spread", 5000, 5000, 300, 6},
		{"spread", 300, 20_000, 360, 9},
		{"spread", 2000, 2000, 60, 1.5},
		{"alike", 1000, 1000, 40, 6.3},
		{"alike", 300, 20_000, 330, 9},
	} {
		t.Run(fmt.Sprintf("%d of %d %s", test.managed, test.size, test.names), func(t *testing.T) {
			t.Parallel()
			simulate(t, books[test.names](test.size), func(s *simulation) {
				cost := s.run(test.managed, 10, byID)
				s.Log(cost)
				if cost.requests > test.requests || cost.wait.Seconds() > test.wait {
					s.Errorf("%s, want at most %d requests and %v s", cost, test.requests, test.wait)
				}
			})
		})
	}
}

func TestFiftyOfAThousandAreNoSlowerThanDirectReads(t *testing.T) {
	simulate(t, tfcli.SpreadBook(1000), func(s *simulation) {
		shared := s.run(50, 10, byID)
		s.start()
		s.readCustomer = func(ctx context.Context, name string) (reseller.Account, error) {
			return s.client.ReadAccount(ctx, name)
		}
		direct := s.run(50, 10, byID)
		s.Logf("shared: %s; direct: %s", shared, direct)
		if shared.requests > direct.requests || shared.wait > direct.wait {
			s.Errorf("the shared read took %s, and direct reads %s", shared, direct)
		}
	})
}

// Whether a list goes on depends on which customers are asked for first, so one order would prove little.
func TestWhatAnyOrderOfReadersCosts(t *testing.T) {
	simulate(t, tfcli.Book(1000), func(s *simulation) {
		for range 20 {
			s.start()
			if cost := s.run(100, 10, byDomain); cost.requests > 40 {
				s.Error(cost)
			}
		}
	})
}

// Customers who all come first in the list make it look short, however long it is.
func TestReadersDoNotWaitOutALongList(t *testing.T) {
	simulate(t, tfcli.Book(5000), func(s *simulation) {
		s.customers = s.customers[:100]
		// Direct reads would take 100 requests and two seconds, and the whole list 30 seconds.
		if cost := s.run(100, 10, byID); cost.requests > 135 || cost.wait > 12*time.Second {
			s.Error(cost)
		}
	})
}

func TestReadersDoNotWaitOutASlowList(t *testing.T) {
	simulate(t, tfcli.SpreadBook(300), func(s *simulation) {
		s.load(`{"switches": {"latency_per_row": "100ms"}, "faults": [{"kind": "refuse", "match": "customerNamePrefix", "status": 400}]}`)
		// A page takes ten seconds, and a direct read 0.3.
		if cost := s.run(30, 10, byID); cost.wait > 5*time.Second {
			s.Error(cost)
		}
	})
}

func TestParallelismDoesNotChangeTheRequests(t *testing.T) {
	for _, parallelism := range []int{1, 100} {
		simulate(t, tfcli.SpreadBook(500), func(s *simulation) {
			if cost := s.run(500, parallelism, byDomain); cost.requests > 50 {
				s.Errorf("%d at a time: %s", parallelism, cost)
			}
		})
	}
}

// run checks every answer. The limits show that requests which do not help soon stop.
func TestAnswersAreRightWhateverTheListDoes(t *testing.T) {
	const size, letters, pages = 300, 36, 3
	// Before any list come the direct reads, and the two requests that show whether to split it.
	const before = listing.DirectReads + 2
	refused := func(match string) string {
		return fmt.Sprintf(`{"faults": [{"kind": "refuse", "match": %q, "status": 400, "times": -1}]}`, match)
	}
	for name, test := range map[string]struct {
		scenarios []string
		requests  int
	}{
		"prefix ignored":           {[]string{`{"switches": {"name_prefix": "ignored"}}`}, before + pages},
		"prefix of something else": {[]string{`{"switches": {"name_prefix": "organization"}}`}, before + pages},
		"prefix refused":           {[]string{refused("customerNamePrefix")}, before + pages},
		"every page refused":       {[]string{refused("alt=json&maxResults"), refused("customerNamePrefix")}, size + 3},
		"later pages refused":      {[]string{refused("pageToken")}, size + 4},
		"shifting":                 {[]string{`{"switches": {"list_shifts": true, "list_order": "scattered"}}`}, before + letters},
		"rows lost": {
			[]string{`{"faults": [{"kind": "shift", "match": "pageToken", "rows": 60, "times": -1}]}`}, before + pages + 2*60,
		},
		// A direct read then takes a second request, for the customer's other name.
		"no domains": {[]string{`{"switches": {"omit_customer_domain": true, "list_order": "newest"}}`}, 2*size + pages},
	} {
		for names, book := range books {
			t.Run(name+", "+names, func(t *testing.T) {
				t.Parallel()
				simulate(t, book(size), func(s *simulation) {
					for _, naming := range []naming{byDomain, byID} {
						for _, scenario := range test.scenarios {
							s.load(scenario)
						}
						s.start()
						if cost := s.run(size, 10, naming); cost.requests > test.requests {
							s.Errorf("%s: %+v, want at most %d requests", naming, cost, test.requests)
						}
					}
				})
			})
		}
	}
}

func TestPartialSaysWhetherTheListShifted(t *testing.T) {
	const shift = `{"faults": [{"kind": "shift", "match": "pageToken", "rows": -2}]}`
	for scenario, partial := range map[string]bool{`{}`: false, shift: true} {
		simulate(t, tfcli.Book(150), func(s *simulation) {
			s.load(scenario)
			for _, customer := range s.customers[151-listing.DirectReads:] {
				if account, requests := s.read(customer.Domain, businessStandard); account.Partial || requests != 1 {
					s.Errorf("%s: a direct read took %d requests, and gave %+v", scenario, requests, account)
				}
			}
			s.read(s.customers[1].Domain, businessStandard) // This is the last direct read, and sets off the two small requests.
			if account, _ := s.read(s.customers[0].Domain, businessStandard); account.Partial != partial {
				s.Errorf("%s: got %+v", scenario, account)
			}
		})
	}
}

func TestADomainThatCustomersShareIsNotServed(t *testing.T) {
	shared := listing.NewShared[reseller.Subscription](nil)
	var rows []reseller.Subscription
	for _, id := range []string{"C1", "C2", "C3"} {
		rows = append(rows, reseller.Subscription{CustomerID: id, CustomerDomain: "team.example", SKU: businessStandard})
	}
	shared.Adopt(rows, false)
	for name, want := range map[string]bool{"team.example": false, "C2": true} {
		if customer, found := shared.LookUp(t.Context(), name); found != want {
			t.Errorf("%s: got %+v", name, customer)
		}
	}
}

func TestWhatTheListCannotSettleIsReadDirectly(t *testing.T) {
	simulate(t, tfcli.Book(150), func(s *simulation) {
		s.load(`{"subscriptions": [{"customer": "customer00099.example", "sku_id": 1010020028, "id": "twin"},
			{"customer": "customer00080.example", "sku_id": 1010020028, "removed": true}]}`)
		for _, customer := range s.customers[:listing.DirectReads+1] {
			s.read(customer.Domain, businessStandard)
		}
		s.load(`{"customers": [{"domain": "created.example"}], "subscriptions": [
			{"customer": "created.example", "sku_id": 1010020028}, {"customer": "customer00050.example", "sku_id": 1010020027}]}`)
		readBefore, listed := s.customers[0], s.customers[60]
		s.suspend(readBefore)
		s.suspend(listed)
		for _, test := range []struct {
			customer, sku  string
			rows, requests int
		}{
			{"customer00070.example", businessStandard, 1, 0},
			{"customer00099.example", businessStandard, 2, 1},
			{"created.example", businessStandard, 1, 1},
			// With no row to give the customer's ID, that takes a request too.
			{"customer00080.example", businessStandard, 0, 2},
			{"customer00050.example", "1010020027", 1, 1},
			{readBefore.Domain, businessStandard, 1, 1},
			{listed.ID, businessStandard, 1, 1},
			// A write rules out the direct read that followed it, too.
			{listed.ID, businessStandard, 1, 1},
			{listed.Domain, businessStandard, 1, 1},
		} {
			if account, requests := s.read(test.customer, test.sku); len(account.Of(test.sku)) != test.rows || requests != test.requests {
				s.Errorf("%+v: took %d requests, and gave %+v", test, requests, account)
			}
		}
	})
}

func TestAWholeListServesEveryReader(t *testing.T) {
	simulate(t, tfcli.SpreadBook(250), func(s *simulation) {
		if _, _, err := s.client.List(s.Context(), reseller.Filter{}); err != nil {
			s.Fatal(err)
		}
		if cost := s.run(250, 10, byID); cost.requests != 0 {
			s.Errorf("%+v", cost)
		}
	})
}

func TestAReaderWhoGivesUpLeavesThePagesToTheOthers(t *testing.T) {
	simulate(t, tfcli.Book(250), func(s *simulation) {
		for _, customer := range s.customers[:listing.DirectReads] {
			s.read(customer.Domain, businessStandard)
		}
		const patience = 100 * time.Millisecond
		ctx, cancel := context.WithTimeout(s.Context(), patience)
		defer cancel()
		started := time.Now()
		_, err := s.client.ReadSharedAccount(ctx, s.customers[100].Domain, businessStandard)
		if err == nil || time.Since(started) != patience {
			s.Errorf("after %s, got the error %v", time.Since(started), err)
		}
		time.Sleep(time.Minute)
		if _, requests := s.read(s.customers[200].Domain, businessStandard); requests != 0 {
			s.Errorf("the next reader took %d requests", requests)
		}
	})
}

var books = map[string]func(int) emulator.World{"alike": tfcli.Book, "spread": tfcli.SpreadBook}
