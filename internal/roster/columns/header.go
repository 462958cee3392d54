package columns

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/decode"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// HeaderNeeded describes a header for a message.
const HeaderNeeded = "a header with a customer column (customer or domain) and a SKU column (sku_id or sku)"

// IsHeader is true of a row that names a customer's column and a SKU's.
func (c *Catalog) IsHeader(r decode.Row) bool {
	var hasCustomer, hasSKU bool
	for _, cell := range r.Cells {
		f := c.fieldNamed(cell.Text)
		hasCustomer, hasSKU = hasCustomer || slices.Contains(c.CustomerNames, f), hasSKU || slices.Contains(c.SKUNames, f)
	}
	return hasCustomer && hasSKU
}

// Header says what each column of a table means.
type Header struct {
	decode.Row
	// Index is the column that each field is read from.
	Index map[Field]int
	// Others are the columns that googlesubs_roster passes on as they are.
	Others []Other
	// OwnNames is true if the header says customer and sku_id. Such a file is written for this
	// provider, so a column by another name is its author's own, and must not start to buy seats.
	OwnNames bool
	// FromConsole is true for the export of the Partner Sales Console.
	FromConsole bool
	// FromGAM is true for what gam print resoldsubscriptions writes.
	FromGAM bool
	// BookColumns is empty unless the file is read as a book.
	BookColumns []BookColumn
	// RecordColumn is the pull's own column, also in a file that is not read as a book. It is -1 if there is none.
	RecordColumn int
	// Problems and Warnings are sentences about the header itself.
	Problems, Warnings []string

	catalog *Catalog
}

// Other is a column that is no argument. Its Key is its header in snake case, made unique.
type Other struct {
	Index int
	Key   string
}

// RosterHeader reads the header of a file for googlesubs_roster. The rows below show which columns with no header are in use.
func (c *Catalog) RosterHeader(r decode.Row, below []decode.Row) Header {
	h := Header{Row: r, catalog: c}
	h.assignFields()
	h.keepOthers(below)
	h.warnOfNearMisses()
	return h
}

// BookHeader reads the header of a book, which may have these columns too.
func (c *Catalog) BookHeader(r decode.Row, more []BookColumn) Header {
	h := Header{Row: r, catalog: c, BookColumns: slices.Concat(fixedBookColumns, more)}
	h.assignFields()
	h.assignBookColumns()
	h.warnOfNearMisses()
	return h
}

func (h *Header) problem(format string, args ...any) {
	h.Problems = append(h.Problems, fmt.Sprintf(format, args...))
}

func (h *Header) warn(format string, args ...any) {
	h.Warnings = append(h.Warnings, fmt.Sprintf(format, args...))
}

func (h *Header) assignFields() {
	h.Index = map[Field]int{}
	has := func(key string) bool {
		return slices.ContainsFunc(h.Cells, func(c decode.Cell) bool { return cells.SnakeCase(c.Text) == key })
	}
	hasExactly := func(f Field) bool {
		return slices.ContainsFunc(h.Cells, func(c decode.Cell) bool { return h.catalog.match(f, c.Text) == exact })
	}
	h.OwnNames = hasExactly(Customer) && hasExactly(SKUID)
	h.FromConsole = !h.OwnNames && has("payment_plan") && (has("subscription_status") || has(string(CloudIdentityID)))
	h.FromGAM = isGAMs(h.Row)
	h.RecordColumn = slices.IndexFunc(h.Cells, func(c decode.Cell) bool { return cells.Squash(c.Text) == cells.Squash(string(PullRecord)) })

	// The closest name goes first, wherever its column stands.
	for _, match := range []match{exact, respelled, otherName} {
		for i, c := range h.Cells {
			if f := h.catalog.fieldNamed(c.Text); f != "" && h.catalog.match(f, c.Text) == match {
				h.assign(i, f)
			}
		}
	}
}

// Source finds the column that a goal is already read from.
func (h *Header) Source(goal Field) (index int, ok bool) {
	if index, ok = h.Index[goal]; ok {
		return index, true
	}
	for _, d := range h.catalog.definitions {
		if index, ok = h.Index[d.Field]; ok && d.StandsFor == goal {
			return index, true
		}
	}
	return 0, false
}

func (h *Header) assign(index int, f Field) {
	goal := h.catalog.goal(f)
	rival, taken := h.Index[f]
	if goal == f {
		rival, taken = h.Source(f)
	} else if !taken {
		rival, taken = h.Index[goal]
	}
	isGoal := slices.Contains(h.catalog.Goals, goal)
	match := h.catalog.match(f, h.Cells[index].Text)
	setAside := h.OwnNames && match == otherName
	outranked := taken && (setAside || h.catalog.match(goal, h.Cells[rival].Text) < match)
	switch {
	case taken && h.isFact(f):
	case taken && !outranked && (isGoal || !h.OwnNames || goal == Customer || goal == SKUID):
		h.problem("%s and %s both mean %s; rename or delete one", h.Describe(rival), h.Describe(index), goal)
	case outranked && (isGoal || goal == SKUID):
		h.warn("%s is not read, because %s gives %s; rename or delete it", h.Describe(index), h.Describe(rival), goal)
	case taken:
	case isGoal && setAside:
		h.warn("%s is not read: beside customer and sku_id, only the name %s is. Rename it to that, or to something unlike it",
			h.Describe(index), goal)
	default:
		h.Index[f] = index
	}
}

func (h *Header) warnOfNearMisses() {
	var wanted []Definition
	_, creates := h.Index[CreateIfMissing]
	for _, d := range h.catalog.definitions {
		if d.Role == GoalRole || d.Role == DetailRole && creates {
			wanted = append(wanted, d)
		}
	}
	for _, column := range h.BookColumns {
		if len(column.Lookalikes) > 0 {
			wanted = append(wanted, Definition{Field: Field(column.Name), Lookalikes: column.Lookalikes})
		}
	}
	for i, c := range h.Cells {
		if c.Uncalculated {
			h.problem("column %s: %v", xlsx.ColumnLetters(i), cells.ErrUncalculated)
		}
		if c.Text == "" || h.catalog.fieldNamed(c.Text) != "" || slices.Contains(slices.Collect(maps.Values(h.Index)), i) {
			continue
		}
		for _, d := range wanted {
			f := d.Field
			_, taken := h.Source(f)
			// Beside the column itself, "Plan notes" is no near miss, but "suspend" still is.
			if f.resembles(c.Text, d.Lookalikes) && (!taken || cells.IsNear(cells.Squash(c.Text), cells.Squash(string(f)))) {
				h.warn("%s is not read, but looks like %s. Rename it to that, or to something unlike it", h.Describe(i), f)
				break
			}
		}
	}
}

// keepOthers gives every column that is no argument a key of its own.
func (h *Header) keepOthers(below []decode.Row) {
	arguments := map[int]bool{}
	for f, index := range h.Index {
		arguments[index] = slices.Contains(h.catalog.Goals, h.catalog.goal(f))
	}
	arguments[h.CustomerColumn()], arguments[h.Index[h.FirstOf(h.catalog.SKUNames)]] = true, true
	filled := make([]bool, len(h.Cells))
	for _, r := range below {
		for i, c := range r.Cells {
			if !c.Blank() {
				filled = append(filled, make([]bool, max(i+1-len(filled), 0))...)
				filled[i] = true
			}
		}
	}
	uses := map[string]int{}
	for i := range filled {
		key := cells.SnakeCase(h.At(i).Text)
		if arguments[i] || key == "" && !filled[i] || key == string(PullRecord) {
			continue
		}
		key = cmp.Or(key, "column_"+strings.ToLower(xlsx.ColumnLetters(i)))
		for name := key; uses[key] > 0; key = fmt.Sprintf("%s_%d", name, uses[name]) {
			uses[name]++
		}
		uses[key]++
		h.Others = append(h.Others, Other{i, key})
	}
}

// CustomerNames lists the fields that can name the customer, best first.
func (h *Header) CustomerNames() []Field {
	if h.OwnNames {
		return []Field{Customer, Domain}
	}
	return h.catalog.CustomerNames
}

// FirstOf is the first of the fields that has a column. A header has one for the customer and one for the SKU.
func (h *Header) FirstOf(fields []Field) Field {
	for _, f := range fields {
		if _, ok := h.Index[f]; ok {
			return f
		}
	}
	return ""
}

// CustomerColumn is the column that names the customer. If several do, it is the one that is tried first.
func (h *Header) CustomerColumn() int { return h.Index[h.FirstOf(h.CustomerNames())] }

// Describe gives "column C (Licences)" for 2.
func (h *Header) Describe(index int) string {
	if text := h.At(index).Text; text != "" {
		quoted := decode.Quote(text)
		return fmt.Sprintf("column %s (%s)", xlsx.ColumnLetters(index), quoted[1:len(quoted)-1])
	}
	return "column " + xlsx.ColumnLetters(index)
}

// IsRepeatedBy is true of the second header in two exports that were joined.
func (h *Header) IsRepeatedBy(r decode.Row) bool {
	return slices.EqualFunc(h.Cells, r.Cells, func(a, b decode.Cell) bool { return strings.EqualFold(a.Text, b.Text) })
}
