package emulator

import (
	"cmp"
	"hash/crc32"
	"net/http"
	"slices"
	"strconv"
	"strings"
)

const (
	defaultPageSize = 20
	maxPageSize     = 100
	pageTokenPrefix = "row-"
)

// row points at a listed subscription. A large book is not copied for each page.
type row struct {
	holder       string
	subscription *Subscription
}

func (e *Emulator) listSubscriptions(r *request) reply {
	query := r.URL.Query()
	size, sizeErr := strconv.Atoi(cmp.Or(query.Get("maxResults"), strconv.Itoa(defaultPageSize)))
	start, tokenErr := strconv.Atoi(strings.TrimPrefix(cmp.Or(query.Get("pageToken"), "0"), pageTokenPrefix))
	if sizeErr != nil || size < 1 || size > maxPageSize || tokenErr != nil || start < 0 {
		return invalid("maxResults or pageToken is not valid.")
	}
	rows, found := e.matchingRows(r)
	if !found.ok() {
		return found
	}

	start = min(start, len(rows))
	end := min(start+size, len(rows))
	page := subscriptionsOnWire{Kind: "reseller#subscriptions"}
	if end < len(rows) {
		page.NextPageToken = pageTokenPrefix + strconv.Itoa(end)
	}
	for _, listed := range rows[min(max(start+e.shift(r, start/size), 0), end):end] {
		current := listed.subscription.at(r.now, e.state.switches)
		page.Subscriptions = append(page.Subscriptions, current.wire(e.state.accounts[listed.holder].Customer, e.state.switches))
	}
	answer := respond(http.StatusOK, page)
	answer.rows = len(page.Subscriptions)
	return answer
}

// shift is how many rows late a page starts, as when rows before it have come or gone.
func (e *Emulator) shift(r *request, page int) int {
	switch {
	case r.fault.Kind == Shift:
		return cmp.Or(r.fault.Rows, 1)
	case !e.state.switches.ListShifts || page == 0:
		return 0
	case page%2 == 0:
		return -1
	}
	return 1
}

func (e *Emulator) matchingRows(r *request) ([]row, reply) {
	query, switches := r.URL.Query(), e.state.switches
	prefix := strings.ToLower(query.Get("customerNamePrefix"))
	var rows []row
	add := func(holder account) {
		if holder.Foreign || !strings.HasPrefix(holder.Domain, prefix) {
			return
		}
		for i := range holder.subscriptions {
			if held := &holder.subscriptions[i]; !held.at(r.now, switches).Removed {
				rows = append(rows, row{holder.ID, held})
			}
		}
	}
	if name := query.Get("customerId"); name != "" {
		holder, found := e.findAccount(r, name)
		add(holder)
		return rows, found
	}
	for _, id := range e.state.customerIDs {
		add(e.state.accounts[id])
	}
	switch switches.ListOrder {
	case "newest":
		slices.Reverse(rows)
	case "scattered":
		place := func(listed row) uint32 { return crc32.ChecksumIEEE([]byte(listed.subscription.ID)) }
		slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(place(a), place(b)) })
	}
	return rows, noContent
}
