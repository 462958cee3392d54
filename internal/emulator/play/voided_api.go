package play

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	voidedWindow   = 30 * api.Day
	voidedPageSize = 1000
)

// voidedPage is what a page token stands for. The times are epoch milliseconds.
type voidedPage struct{ start, end, skip int64 }

func (p voidedPage) token() string {
	return base64.RawURLEncoding.EncodeToString(fmt.Append(nil, p.start, p.end, p.skip))
}

func (s *Service) listVoided(r *api.Request) api.Reply {
	packageName, query := r.PathValue("packageName"), r.URL.Query()
	size, sizeErr := number(query, "maxResults", 0)
	kind, kindErr := number(query, "type", 0)
	byQuantity, byQuantityErr := strconv.ParseBool(cmp.Or(query.Get("includeQuantityBasedPartialRefund"), "false"))
	page, answer := s.voidedPage(query, r.Now)
	switch {
	case !s.packages[packageName]:
		return s.refuse(unknownApp)
	case sizeErr != nil || kindErr != nil || kind > 1:
		return api.Invalid("maxResults or type is not valid.")
	case byQuantityErr != nil:
		return api.Invalid("includeQuantityBasedPartialRefund must be true or false.")
	case !answer.OK():
		return answer
	case kind == 0:
		// That asks for one-time products alone, and the emulator sells none.
		return api.EmptyObject
	}
	rows := s.voidedRows(packageName, page, byQuantity, r.Now)
	rows = rows[min(page.skip, int64(len(rows))):]
	size = min(cmp.Or(size, voidedPageSize), int64(cmp.Or(s.Switches.VoidedPageSize, voidedPageSize)))
	var next string
	if int64(len(rows)) > size {
		rows, next = rows[:size], voidedPage{page.start, page.end, page.skip + size}.token()
	}
	if s.Switches.VoidedCodesAsStrings {
		return voidedReply(rows, next, strconv.Itoa)
	}
	return voidedReply(rows, next, func(code int) int { return code })
}

func (s *Service) voidedPage(query url.Values, now time.Time) (voidedPage, api.Reply) {
	var page voidedPage
	if token := query.Get("token"); token != "" {
		text, _ := base64.RawURLEncoding.DecodeString(token) // A token that does not decode fails the scan below.
		if _, err := fmt.Sscan(string(text), &page.start, &page.end, &page.skip); err != nil || page.skip < 0 {
			return page, api.Invalid("The page token is not valid.")
		}
		return page, api.NoContent
	}
	oldest, newest := now.Add(-voidedWindow).UnixMilli(), now.UnixMilli()
	start, startErr := number(query, "startTime", oldest)
	end, endErr := number(query, "endTime", newest)
	switch {
	case startErr != nil || endErr != nil || start > end:
		return page, api.Invalid("startTime and endTime must be milliseconds since the epoch, the earlier first.")
	case start < oldest && !s.Switches.ClampVoidedTimes:
		return page, api.Invalid("startTime cannot be older than 30 days.")
	case end > newest && !s.Switches.ClampVoidedTimes:
		return page, api.Invalid("endTime cannot be later than the current time.")
	}
	return voidedPage{start: max(start, oldest), end: min(end, newest)}, api.NoContent
}

// number reads a parameter that cannot be negative.
func number(query url.Values, name string, absent int64) (int64, error) {
	if query.Get(name) == "" {
		return absent, nil
	}
	value, err := strconv.ParseUint(query.Get(name), 10, 63)
	return int64(value), err
}

// voidedRow is a voided order, or a quantity of one.
type voidedRow struct {
	Order
	quantity int
}

func (o Order) voidedRows(byQuantity bool) []voidedRow {
	var rows []voidedRow
	if byQuantity {
		for _, refund := range o.QuantityRefunds {
			row := voidedRow{o, refund.VoidedQuantity}
			row.VoidedTime, row.VoidedSource, row.VoidedReason = refund.VoidedTime, byUser, reasonOther
			rows = append(rows, row)
		}
	}
	if o.voided() {
		rows = append(rows, voidedRow{Order: o})
	}
	return rows
}

// voidedRows returns them oldest first.
func (s *Service) voidedRows(packageName string, page voidedPage, byQuantity bool, now time.Time) []voidedRow {
	var rows []voidedRow
	for _, p := range s.purchases {
		if p.PackageName != packageName {
			continue
		}
		for _, order := range p.at(now, s.Switches).orders {
			rows = append(rows, order.voidedRows(byQuantity)...)
		}
	}
	rows = slices.DeleteFunc(rows, func(row voidedRow) bool {
		return row.VoidedTime.Millis() < page.start || row.VoidedTime.Millis() > page.end
	})
	slices.SortStableFunc(rows, func(a, b voidedRow) int {
		return cmp.Or(a.VoidedTime.Compare(b.VoidedTime.Time), cmp.Compare(a.OrderID, b.OrderID))
	})
	return rows
}

func voidedReply[Code int | string](rows []voidedRow, nextPage string, encode func(int) Code) api.Reply {
	var result voidedOnWire[Code]
	result.TokenPagination.NextPageToken = nextPage
	for _, row := range rows {
		result.VoidedPurchases = append(result.VoidedPurchases, voidedPurchase[Code]{
			"androidpublisher#voidedPurchase", row.Token, row.OrderID, row.CreateTime.Millis(), row.VoidedTime.Millis(),
			encode(slices.Index(voidedSources, row.VoidedSource)), encode(slices.Index(voidedReasons, row.VoidedReason)), row.quantity,
		})
	}
	answer := api.Respond(http.StatusOK, result)
	answer.Rows = len(rows)
	return answer
}
