package edit

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// The types of a cell, as its attribute t names them.
const (
	numberCell = ""
	flagCell   = "b"
	textCell   = "inlineStr"
)

var (
	// plainDigits are the same as a number and as text: no leading zero, and too few to be shown as 1.2E+11.
	plainDigits = regexp.MustCompile(`^[1-9]\d{0,10}$`)
	// needsCode matches what a workbook writes as _xHHHH_: what XML cannot hold, and the start of such a code.
	needsCode = regexp.MustCompile(`[\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}]|_x[[:xdigit:]]{4}`)
)

// sheet changes the cells of the book's sheet.
type sheet struct {
	workbook
	grid
	*speller
	formulas formulas
	extent   extent
	// bookRows are the rows that hold a subscription, whether or not it can be read.
	bookRows []int
	// outlyingColumns lie beyond an empty column, but have a formula that belongs to the book's rows.
	outlyingColumns []int
	// blocks are the ranges whose cells cannot be changed one by one, under each row that they cover.
	blocks map[int][]block
	// lastFilled holds, for each column, the book's last cell with a value.
	lastFilled map[int]*element

	// These record what the changes have done so far.
	lostFormula bool
	notCarried  []NotCarried
	shortRanges map[xlsx.Area]bool
}

type block struct {
	xlsx.Area
	reason Reason
}

// content is what a cell stores. It is blank if it has no value.
type content struct{ kind, value string }

func openSheet(data []byte, book roster.Book) (*sheet, error) {
	w, err := openWorkbook(data, book.Layout.Sheet)
	if err != nil {
		return nil, err
	}
	g, err := newGrid(w.bookSheet)
	if err != nil {
		return nil, err
	}
	s := &sheet{
		workbook: w, grid: g, speller: newSpeller(book), formulas: newFormulas(g), bookRows: rowsOf(book),
		blocks: map[int][]block{}, lastFilled: map[int]*element{}, shortRanges: map[xlsx.Area]bool{},
	}
	s.offered = s.choicesIn
	s.extent = s.findExtent()
	for _, merged := range s.root.all("mergeCells", "mergeCell") {
		s.addBlock(rangeOf(merged), Merged)
	}
	for at, cell := range g.all {
		if formula := cell.first("f"); isBlockFormula(formula) {
			s.addBlock(rangeOf(formula), Formula)
		}
		if book.Layout.HeaderRow < at.row && at.row <= book.Layout.LastRow && stored(cell).value != "" {
			s.lastFilled[at.column] = cell
		}
	}
	return s, nil
}

func rowsOf(book roster.Book) (rows []int) {
	for _, subscription := range book.Subscriptions {
		rows = append(rows, subscription.Row)
	}
	for _, problem := range book.Problems {
		if problem.Row > book.Layout.HeaderRow && problem.Customer != "" {
			rows = append(rows, problem.Row)
		}
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}

// isBlockFormula is true of a formula that only the first cell of its range holds, such as an array formula.
func isBlockFormula(formula *element) bool {
	return formula.get("t") == "array" || formula.get("t") == "dataTable"
}

func (s *sheet) addBlock(a xlsx.Area, reason Reason) {
	for row := a.Top; row <= a.Bottom; row++ {
		s.blocks[row] = append(s.blocks[row], block{a, reason})
	}
}

func (s *sheet) notCarry(what string, reason Reason) {
	s.notCarried = append(s.notCarried, NotCarried{what, reason})
}

// choicesIn gives the words that a column's drop-down list offers.
func (s *sheet) choicesIn(column int) []string {
	for _, rule := range s.root.all("dataValidations", "dataValidation") {
		list, isSpelledOut := strings.CutPrefix(rule.first("formula1").value(), `"`)
		applies := slices.ContainsFunc(xlsx.References(rule.get("sqref")), func(r xlsx.Reference) bool {
			return r.Contains(s.extent.Top+1, column)
		})
		if rule.get("type") == "list" && isSpelledOut && applies {
			return strings.Split(strings.TrimSuffix(list, `"`), ",")
		}
	}
	return nil
}

// stored gives what a cell holds. It does not look text up, so for text the value only shows that the cell is not blank.
func stored(cell *element) content {
	if cell.first("is") != nil {
		return content{textCell, "text"}
	}
	value := cell.first("v")
	switch kind := cell.get("t"); {
	case value == nil:
		return content{}
	case kind == "" || kind == "n":
		return content{numberCell, value.text}
	case kind == flagCell:
		return content{flagCell, value.text}
	}
	return content{textCell, value.text}
}

// model is the cell whose type a new value takes, so that filters and lookups find it with the rest.
func (s *sheet) model(change Change) *element {
	if cell := s.cell(change.Row, change.Column); stored(cell).value != "" && !s.isNew(change.Row) {
		return cell
	}
	return s.lastFilled[change.Column]
}

func (s *sheet) contentFor(change Change) content {
	value, model := change.Value, s.model(change)
	switch value.kind {
	case blank:
		return content{}
	case wholeNumber:
		return content{numberCell, value.text}
	case date:
		if s.styles.list != nil {
			from1904 := isTrue(s.main.root.first("workbookPr").get("date1904"))
			return content{numberCell, strconv.Itoa(int(xlsx.Serial(value.date, from1904)))}
		}
	case flag:
		digit := "0"
		if value.flag {
			digit = "1"
		}
		if model == nil && len(s.examplesIn(change.Column)) == 0 {
			return content{flagCell, digit}
		}
		if kind := stored(model).kind; model != nil && kind != textCell {
			return content{kind, digit}
		}
	case freeText:
		if plainDigits.MatchString(value.text) && model != nil && stored(model).kind == numberCell && s.showsDigits(change) {
			return content{numberCell, value.text}
		}
	case choice:
	}
	// A workbook never runs text as a formula. But reading takes off an apostrophe that guards one, so the text's own is doubled.
	text := s.spell(change)
	if strings.HasPrefix(text, "'") {
		text = cells.Guard(text)
	}
	return content{textCell, text}
}

// showsDigits is false if a number's format would add to it, as in PO-007.
func (s *sheet) showsDigits(change Change) bool {
	cell := s.cell(change.Row, change.Column)
	return s.styles.showsDigits(cell.get("s")) && s.styles.showsDigits(s.model(change).get("s"))
}

func (s *sheet) isNew(row int) bool { return row > s.extent.Bottom }

func (s *sheet) holds(change Change, wanted content) bool {
	cell := s.cell(change.Row, change.Column)
	switch {
	case s.isNew(change.Row):
		return wanted == content{} && (!isFilled(cell) || s.extent.inOtherTable(change.Row, change.Column))
	case wanted.kind == textCell:
		return s.book.Text(change.Row, change.Column) == wanted.value
	}
	return stored(cell) == wanted && (change.Value.kind != date || s.styles.showsDate(cell.get("s")))
}

// obstacle lets a value replace a formula only in a new row, where the formula was merely prepared.
func (s *sheet) obstacle(change Change) Reason {
	at := place{change.Row, change.Column}
	if reason := s.blocked(at); reason != "" {
		return reason
	}
	switch {
	case s.isNew(at.row) && s.extent.inOtherTable(at.row, at.column):
		return NoRoom
	case !s.isNew(at.row) && s.cell(at.row, at.column).first("f") != nil && !s.formulas.isTypedFlag(at):
		return Formula
	}
	return ""
}

func (s *sheet) blocked(at place) Reason {
	for _, b := range s.blocks[at.row] {
		isOwnFormula := b.reason == Formula && b.Top == b.Bottom && b.Left == b.Right
		if b.Contains(at.row, at.column) && !isOwnFormula {
			return b.reason
		}
	}
	return ""
}

// isLastPrepared is true of a cell below the book that the next row does not repeat.
func (s *sheet) isLastPrepared(at place) bool {
	isTotals := s.extent.totalsRow > s.extent.Bottom && at.row >= s.extent.totalsRow
	if !isFilled(s.cell(at.row, at.column)) || isTotals || s.extent.inOtherTable(at.row, at.column) || s.blocked(at) != "" {
		return false
	}
	if formula := s.formulas.text(at); formula != "" {
		return xlsx.Shift(formula, 1, 0) != s.formulas.text(place{at.row + 1, at.column})
	}
	return s.book.Text(at.row, at.column) != s.book.Text(at.row+1, at.column)
}

func (s *sheet) write(change Change, c content) {
	at := place{change.Row, change.Column}
	cell := s.makeCell(at.row, at.column)
	if style := cell.get("s"); change.Value.kind == date && c.kind == numberCell && !s.styles.showsDate(style) {
		cell.set("s", s.styles.withFormat(style, s.dateFormat(at.column)))
		s.setWidth(at.column, dateWidth)
	}
	if s.isRecordColumn(at.column) && c.value != "" {
		cell.set("s", s.styles.clipped(cell.get("s")))
	}
	wasTypedFlag := s.formulas.isTypedFlag(at)
	s.store(at, c)
	if wasTypedFlag && change.Value.kind == flag {
		cell.insert(0, "f").text = strings.ToUpper(strconv.FormatBool(change.Value.flag)) + "()"
	}
}

func (s *sheet) store(at place, c content) {
	cell := s.empty(at)
	cell.set("t", c.kind)
	switch {
	case c.kind == textCell:
		t := cell.add("is").add("t")
		t.attributes = []xml.Attr{{Name: xml.Name{Space: "xml", Local: "space"}, Value: "preserve"}}
		t.text = escapeCell(inDialect(s.book.Layout, c.value))
	case c.value != "":
		cell.add("v").text = c.value
	}
}

// empty takes a cell's value and formula away, and leaves its style.
func (s *sheet) empty(at place) *element {
	cell := s.makeCell(at.row, at.column)
	if cell.first("f") != nil {
		s.formulas.unshare(at)
		s.lostFormula = true
	}
	cell.children, cell.text = nil, ""
	// The last two point at a picture, a linked value or a kind of formula, which was part of the old content.
	for _, name := range []string{"t", "vm", "cm"} {
		cell.set(name, "")
	}
	return cell
}

func (s *sheet) dateFormat(column int) string {
	if style := s.lastFilled[column].get("s"); s.styles.showsDate(style) {
		return s.styles.format(style)
	}
	return shortDate
}

func escapeCell(text string) string {
	return escape(needsCode.ReplaceAllStringFunc(text, func(match string) string {
		runes := []rune(match)
		return fmt.Sprintf("_x%04X_%s", runes[0], string(runes[1:]))
	}))
}
