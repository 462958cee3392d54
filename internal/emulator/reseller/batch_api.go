package reseller

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"

	"terraform-provider-googlesubs/internal/emulator/api"
)

var anotherPartFailed = api.Refuse(http.StatusBadRequest, "failedPrecondition", "Another part of this transfer failed.")

// batch is the batch in hand. Its transfers are judged together.
type batch struct {
	// moving holds, by customer, the SKUs that it transfers in and the IDs that it transfers to Google.
	moving map[string][]string
	// before holds the customers that it has changed, as they were, and calls the parts that did it.
	before map[string]account
	calls  map[string][]*api.Call
}

// moves reports whether the batch, if there is one, transfers any of the named.
func (b *batch) moves(customerID string, names ...string) bool {
	return b != nil && slices.ContainsFunc(names, func(name string) bool { return slices.Contains(b.moving[customerID], name) })
}

// record notes a part's write, and returns the customer as they were before the whole batch.
func (b *batch) record(call *api.Call, id string, before account) account {
	if _, changed := b.before[id]; !changed {
		b.before[id] = before
	}
	b.calls[id] = append(b.calls[id], call)
	return b.before[id]
}

func (s *Service) serveBatch(r *api.Request) api.Reply {
	parts, err := readParts(r)
	if err != nil {
		return api.Invalid("The batch is not valid: " + err.Error() + ".")
	}
	s.batch = &batch{moving: map[string][]string{}, before: map[string]account{}, calls: map[string][]*api.Call{}}
	defer func() { s.batch = nil }()
	r.Call.Write = slices.ContainsFunc(parts, func(p *part) bool { return p.request.Method != http.MethodGet })
	for _, p := range parts {
		s.noteTransfer(p, r)
	}

	failed := map[string]bool{}
	for _, p := range parts {
		if failed[p.transfers] && s.Switches.PartialBatch == "stopped" {
			p.answer = anotherPartFailed
			continue
		}
		p.answer = r.Serve(p.request)
		if !p.answer.OK() && p.transfers != "" {
			failed[p.transfers] = true
		}
	}
	if s.Switches.PartialBatch == "undone" || s.Switches.PartialBatch == "undone_silently" {
		s.undoTransfers(r, parts, failed)
	}
	return respondWithParts(parts)
}

// noteTransfer enters a part in the batch if it transfers a subscription.
func (s *Service) noteTransfer(p *part, r *api.Request) {
	var name string
	switch {
	case api.NewRoute("", insertCall, nil).Match(p.request) && s.isTransfer(p.request, p.request.PathValue("customerId"), r.Now):
		var order struct {
			SKU SKU `json:"skuId"`
		}
		_ = json.Unmarshal(p.body, &order) // The part's own handler refuses a bad body.
		name = string(order.SKU)
	case api.NewRoute("", deleteCall, nil).Match(p.request) && p.request.URL.Query().Get("deletionType") == deleteTransfer:
		name = p.request.PathValue("subscriptionId")
	default:
		return
	}
	holder := s.account(p.request.PathValue("customerId"), r.Now)
	p.transfers = cmp.Or(holder.ID, p.request.PathValue("customerId"))
	s.batch.moving[p.transfers] = append(s.batch.moving[p.transfers], name)
}

// undoTransfers puts back each customer whose transfer failed in part.
func (s *Service) undoTransfers(r *api.Request, parts []*part, failed map[string]bool) {
	r.Call.Changed = false
	for id, calls := range s.batch.calls {
		if !failed[id] || s.batch.before[id].ID == "" {
			r.Call.Changed = true
			continue
		}
		s.putAccount(s.batch.before[id])
		for _, call := range calls {
			call.Changed = false
		}
	}
	for _, p := range parts {
		if failed[p.transfers] && p.answer.OK() && s.Switches.PartialBatch == "undone" {
			p.answer = anotherPartFailed
		}
	}
}
