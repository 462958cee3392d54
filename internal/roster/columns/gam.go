package columns

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/roster/decode"
)

// isGAMs is true of a header with the three IDs that gam print resoldsubscriptions always writes.
func isGAMs(head decode.Row) bool {
	for _, name := range []string{"customerId", "skuId", "subscriptionId"} {
		if indexOf(head, name) < 0 {
			return false
		}
	}
	return true
}

func indexOf(r decode.Row, text string) int {
	return slices.IndexFunc(r.Cells, func(c decode.Cell) bool { return c.Text == text })
}

// UndoGAM gives the cells of an export as Google has them.
func (h *Header) UndoGAM(rows []decode.Row) error {
	if i := indexOf(h.Row, "JSON"); i >= 0 {
		return fmt.Errorf("GAM's option formatjson has put the seats and plans into %s; export it again without formatjson", h.Describe(i))
	}
	for _, r := range rows {
		for i := range r.Cells {
			r.Cells[i].Text = strings.ReplaceAll(r.Cells[i].Text, `\\`, `\`)
		}
	}
	return nil
}
