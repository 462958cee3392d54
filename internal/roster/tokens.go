package roster

import (
	"errors"
	"fmt"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

var errSameAsToken = errors.New("it is the same as a transfer token; clear one of the two")

// parseReference reads text that a plan prints, and that Google keeps.
func (r *reader) parseReference(c decode.Cell) (string, error) {
	if r.purpose == asBook && r.secrets.IsToken(c.Text) {
		return "", errSameAsToken
	}
	return cells.ParseText(c)
}

// shareTokens gives each of a customer's rows the token that stands in one of them.
func (r *reader) shareTokens(entries []entry) {
	holders := map[string]Subscription{}
	for _, e := range entries {
		if e.TransferToken == "" {
			continue
		}
		if first, found := holders[e.owner()]; !found {
			holders[e.owner()] = e.Subscription
		} else if first.TransferToken != e.TransferToken {
			r.refuse(e.row, columns.TransferToken, fmt.Errorf("it differs from this customer's token in row %d; keep only the newer one", first.Row))
		}
	}
	for i := range entries {
		entries[i].TransferToken = holders[entries[i].owner()].TransferToken
	}
}
