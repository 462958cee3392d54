package listing

import (
	"context"
	"sync"
	"time"
)

const (
	// DirectReads is how many customers are read one by one before anyone waits for the list.
	// It is as many as Terraform works on at a time, so they take one round trip.
	DirectReads = 10
	// slowReply is how long readers wait for Google to give the next page. The list only saves
	// requests, so when Google is slow or failing they go on with direct reads.
	slowReply = 3 * time.Second
)

// Shared is the read of the list that all the single resources of a run share.
//
// Terraform asks about one resource at a time, and never says how many are coming. Take a plan of 1,000:
//
//  1. The first ten customers are read directly. Meanwhile two small requests show whether the list is worth splitting.
//  2. The eleventh sets off one list for each first letter, or else the plain list.
//  3. Readers wait while pages are on their way. Each is served when the list that has its customer has ended.
//  4. A list that does not end on its first page goes on only while that should save requests. See demand.
//     Once it has proved long, readers no longer wait for it, and read directly until it ends.
//
// Shared serves only rows that Google listed, and concludes nothing from a row's absence.
type Shared[R Row[R]] struct {
	source Source[R]

	mu     sync.Mutex
	demand demand
	// splitPays gets the answer of the two small requests.
	splitPays chan bool
	// paused holds the lists that have a further page that nobody has asked Google for yet.
	paused []*part[R]
	// inFlight counts the pages that are on their way.
	inFlight int
	// progress ends when a page arrives, or when slowReply has passed without one.
	progress    <-chan struct{}
	endProgress context.CancelFunc
	// customers holds those of the lists that have ended.
	customers index[R]
	// hasWholeList is true once Adopt has made further pages needless.
	hasWholeList bool
}

// part is a list that has not ended yet: that of one first letter, or the plain one.
type part[R any] struct {
	prefix   string
	nextPage NextPage[R]
	rows     []R
}

// NewShared does no I/O.
func NewShared[R Row[R]](source Source[R]) *Shared[R] {
	return &Shared[R]{source: source, demand: newDemand(), splitPays: make(chan bool, 1), customers: index[R]{}}
}

// LookUp finds a customer by domain or unique ID. If it does not, the caller should read them directly.
func (s *Shared[R]) LookUp(ctx context.Context, name string) (Customer[R], bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.demand.ask(name) && !s.hasWholeList {
		// The pages serve every reader, so they must outlive the one who set them off.
		s.advance(context.WithoutCancel(ctx))
	}
	for s.customers[name] == nil && s.inFlight > 0 && !s.hasWholeList && !s.demand.isLong() {
		if !s.awaitPage(ctx) {
			break
		}
	}
	if customer := s.customers[name]; customer != nil {
		return *customer, true
	}
	return Customer[R]{}, false
}

// Adopt takes over a whole list that was read for another purpose, as Sort left it. The rows must not be changed afterwards.
func (s *Shared[R]) Adopt(sorted []R, shifted bool) {
	customers := make(index[R], 2*len(sorted))
	customers.add(sorted, shifted)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.customers, s.hasWholeList, s.paused = customers, true, nil
}

// advance makes whichever requests have become due now that one more customer is asked for.
func (s *Shared[R]) advance(ctx context.Context) {
	switch s.demand.customers() {
	case DirectReads:
		go func() { s.splitPays <- splitPays(ctx, s.source) }()
	case DirectReads + 1:
		s.expectPage()
		go s.start(ctx)
	default:
		s.resume(ctx)
	}
}

// start asks for the first page of each list.
func (s *Shared[R]) start(ctx context.Context) {
	prefixes := []string{""}
	if <-s.splitPays {
		prefixes = firstLetters()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.pageArrived()
	if s.hasWholeList {
		return
	}
	for _, prefix := range prefixes {
		s.expectPage()
		go s.readPage(ctx, &part[R]{prefix: prefix, nextPage: s.source.Pages(prefix, PageSize)})
	}
}

// resume asks for the next page of the paused lists, as far as the demand calls for that.
func (s *Shared[R]) resume(ctx context.Context) {
	for len(s.paused) > 0 && s.demand.takePage() {
		s.expectPage()
		go s.readPage(ctx, s.paused[0])
		s.paused = s.paused[1:]
	}
}

func (s *Shared[R]) readPage(ctx context.Context, list *part[R]) {
	page, err := list.nextPage(ctx)
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.pageArrived()
	// A list that fails is dropped with no report. Its customers are read directly, which meets the failure if it lasts.
	if err != nil || s.hasWholeList || list.prefix != "" && !allStartWith(list.prefix, page.Rows) {
		return
	}
	for _, row := range page.Rows {
		s.demand.see(row.ListKey())
	}
	if list.rows = append(list.rows, page.Rows...); page.Last {
		s.customers.add(Sort(list.rows))
	} else {
		s.paused = append(s.paused, list)
	}
	s.resume(ctx)
}

func (s *Shared[R]) expectPage() {
	if s.inFlight++; s.inFlight == 1 {
		s.restartWait()
	}
}

func (s *Shared[R]) pageArrived() {
	s.inFlight--
	s.restartWait()
}

// restartWait wakes the readers, and gives Google slowReply from now for the next page.
func (s *Shared[R]) restartWait() {
	if s.endProgress != nil {
		s.endProgress()
	}
	progress, end := context.WithTimeout(context.Background(), slowReply)
	s.progress, s.endProgress = progress.Done(), end
}

// awaitPage releases the lock until a page arrives, and reports whether one did.
func (s *Shared[R]) awaitPage(ctx context.Context) bool {
	progress := s.progress
	s.mu.Unlock()
	select {
	case <-progress:
	case <-ctx.Done():
	}
	s.mu.Lock()
	return s.progress != progress && ctx.Err() == nil
}
