package reseller

import (
	"cmp"
	"math"
	"net/http"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	defaultPageSize = 20
	maxPageSize     = 100
	pageTokenPrefix = "row-"
)

// page is the part of a list that a request asks for.
type page struct {
	start, size int
	// shift is how many rows late it starts, as when rows before it have come or gone.
	shift int
}

func (s *Service) listSubscriptions(r *api.Request) api.Reply {
	query := r.URL.Query()
	size, sizeErr := strconv.Atoi(cmp.Or(query.Get("maxResults"), strconv.Itoa(defaultPageSize)))
	start, tokenErr := strconv.Atoi(strings.TrimPrefix(cmp.Or(query.Get("pageToken"), "0"), pageTokenPrefix))
	if sizeErr != nil || size < 1 || size > maxPageSize || tokenErr != nil || start < 0 {
		return api.Invalid("maxResults or pageToken is not valid.")
	}
	wanted := page{min(start, math.MaxInt32/2), size, s.shift(r, start/size)}
	if s.isTransfer(r.Request, query.Get("customerId"), r.Now) {
		return s.listTransferable(r, wanted)
	}
	rows, found := s.candidateRows(r)
	if !found.OK() {
		return found
	}
	// One row past the page tells whether another page follows.
	rows = s.firstMatches(rows, query.Get("customerNamePrefix"), wanted.start+size+1, r.Now)
	return respondWithPage(wanted, rows, func(listed row) subscriptionOnWire {
		return listed.subscription.at(r.Now, s.Switches).wire(s.accounts[listed.holder].Customer, s.Switches)
	})
}

func respondWithPage[Row, OnWire any](wanted page, rows []Row, wire func(Row) OnWire) api.Reply {
	start := min(wanted.start, len(rows))
	end := min(start+wanted.size, len(rows))
	body := subscriptionsOnWire[OnWire]{Kind: "reseller#subscriptions"}
	if end < len(rows) {
		body.NextPageToken = pageTokenPrefix + strconv.Itoa(end)
	}
	for _, listed := range rows[min(max(start+wanted.shift, 0), end):end] {
		body.Subscriptions = append(body.Subscriptions, wire(listed))
	}
	answer := api.Respond(http.StatusOK, body)
	answer.Rows = len(body.Subscriptions)
	return answer
}

func (s *Service) shift(r *api.Request, pageNumber int) int {
	switch {
	case r.Shift != 0:
		return r.Shift
	case !s.Switches.ListShifts || pageNumber == 0:
		return 0
	case pageNumber%2 == 0:
		return -1
	}
	return 1
}

// candidateRows returns the rows of the customer that a list names, or of the whole book.
func (s *Service) candidateRows(r *api.Request) ([]row, api.Reply) {
	name := r.URL.Query().Get("customerId")
	if name == "" {
		return s.book(), api.NoContent
	}
	holder, found := s.findHolder(r, name)
	return s.appendRows(nil, holder), found
}
