package listing_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reseller"
)

// workPerResource stands for Terraform's own work, which is bound by the CPU:
// readers take turns at it.
const workPerResource = 7 * time.Millisecond

const businessStandard = "1010020028"

// naming is how a reader names its customer.
type naming string

const (
	byDomain naming = "by domain"
	byID     naming = "by ID"
)

func (n naming) of(customer emulator.Customer) string {
	if n == byDomain {
		return customer.Domain
	}
	return customer.ID
}

// simulation plays Terraform's readers against the emulator, on a fake clock and
// with the benchmark's latency.
type simulation struct {
	*testing.T
	google    *emulator.Emulator
	network   http.RoundTripper
	client    *reseller.Client
	customers []emulator.Customer
	random    *rand.Rand
	// readCustomer is what each reader of a run calls.
	readCustomer func(ctx context.Context, name string) (reseller.Account, error)

	mu                           sync.Mutex
	pagesAtOnce, mostPagesAtOnce int
}

// runCost is what a run takes beyond Terraform's own work.
type runCost struct {
	requests int
	wait     time.Duration
}

func (c runCost) String() string {
	return fmt.Sprintf("%d requests and %s of waiting", c.requests, c.wait)
}

func simulate(t *testing.T, world emulator.World, play func(*simulation)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		s := &simulation{T: t, google: emulator.New(), random: rand.New(rand.NewPCG(1, 2))}
		if err := s.google.LoadWorld(world); err != nil {
			t.Fatal(err)
		}
		s.load(`{"switches": {"latency": "200ms", "latency_per_row": "4ms"}}`)
		s.customers = s.google.World().Customers
		network, stop := emulatortest.Network(s)
		defer stop()
		s.network = network
		s.start()
		play(s)
		time.Sleep(time.Hour) // A list may still be on its way.
	})
}

func (s *simulation) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if query := r.URL.Query(); query.Has("maxResults") && !query.Has("customerId") {
		s.countPages(1)
		defer s.countPages(-1)
	}
	s.google.ServeHTTP(w, r)
}

func (s *simulation) countPages(change int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.pagesAtOnce += change
	s.mostPagesAtOnce = max(s.mostPagesAtOnce, s.pagesAtOnce)
}

func (s *simulation) mostAtOnce() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.mostPagesAtOnce
}

func (s *simulation) load(scenario string) {
	s.Helper()
	if err := s.google.Load(strings.NewReader(scenario)); err != nil {
		s.Fatal(err)
	}
}

// start begins a run of Terraform, which knows nothing of the one before.
func (s *simulation) start() {
	s.Helper()
	var err error
	if s.client, err = reseller.NewClient(s.Context(), gapi.Config{
		Credentials: gapi.Credentials{AccessToken: "x"}, EmulatorHost: emulatortest.Host, Network: s.network, RequestTimeout: time.Minute,
	}, ""); err != nil {
		s.Fatal(err)
	}
	s.readCustomer = func(ctx context.Context, name string) (reseller.Account, error) {
		return s.client.ReadSharedAccount(ctx, name, businessStandard)
	}
}

// read is one shared read, with the number of requests that arrived during it.
func (s *simulation) read(customer, sku string) (reseller.Account, int) {
	s.Helper()
	before := len(s.google.Calls())
	account, err := s.client.ReadSharedAccount(s.Context(), customer, sku)
	if err != nil {
		s.Fatal(err)
	}
	return account, len(s.google.Calls()) - before
}

// run reads some of the customers in no particular order, as Terraform does, and
// checks every answer.
func (s *simulation) run(managed, parallelism int, naming naming) runCost {
	s.Helper()
	s.google.ClearCalls()
	started, cpu := time.Now(), make(chan struct{}, 1)
	var readers errgroup.Group
	readers.SetLimit(parallelism)
	for _, i := range s.random.Perm(len(s.customers))[:managed] {
		readers.Go(func() error {
			cpu <- struct{}{}
			time.Sleep(workPerResource)
			<-cpu
			return s.checkRead(s.customers[i], naming)
		})
	}
	if err := readers.Wait(); err != nil {
		s.Fatal(err)
	}
	wait := time.Since(started) - time.Duration(managed)*workPerResource
	cost := runCost{requests: len(s.google.Calls()), wait: wait}
	time.Sleep(time.Hour) // The provider would exit now. Here its list goes on.
	return cost
}

func (s *simulation) checkRead(customer emulator.Customer, naming naming) error {
	account, err := s.readCustomer(s.Context(), naming.of(customer))
	rows := account.Of(businessStandard)
	isTheCustomer := account.Domain == customer.Domain && account.CustomerID == customer.ID
	if err == nil && (!isTheCustomer || len(rows) != 1 || rows[0].CustomerID != customer.ID) {
		s.Errorf("%s %s: got %+v", customer.Domain, naming, account)
	}
	return err
}

func (s *simulation) suspend(customer emulator.Customer) {
	s.Helper()
	held, err := s.client.ReadAccount(s.Context(), customer.ID)
	if err == nil {
		err = s.client.Suspend(s.Context(), customer.ID, held.Subscriptions[0].ID)
	}
	if err != nil {
		s.Fatal(err)
	}
}
