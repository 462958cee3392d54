package edit

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/roster"
	"terraform-provider-googlesubs/internal/roster/xlsx"
)

// workbook is the parts of an .xlsx file that a change of cells can touch.
type workbook struct {
	archive archive
	// main is the part that lists the sheets and the names.
	main namedPart
	// bookSheet is the sheet that holds the book, and position its place among the sheets.
	bookSheet *element
	position  int
	tables    []*element
	styles    styles
}

func changeWorkbook(data []byte, book roster.Book, changes []Change) (Result, error) {
	s, err := openSheet(data, book)
	if err != nil {
		return Result{}, err
	}
	result := Result{Data: data}
	room := s.lastRowWithRoom()
	added := slices.DeleteFunc(newRows(book, changes), func(row int) bool { return row > room })
	isChanged := len(added) > 0
	if isChanged {
		s.addRows(added)
	}
	for _, change := range withPreparedCleared(book, changes, added, s.isLastPrepared) {
		content := s.contentFor(change)
		switch reason := s.obstacle(change); {
		case s.holds(change, content):
		case change.Row > room:
			result.Kept = append(result.Kept, Kept{change, NoRoom})
		case reason != "":
			result.Kept = append(result.Kept, Kept{change, reason})
		default:
			s.write(change, content)
			isChanged = true
		}
	}
	if !isChanged {
		return result, nil
	}
	s.askToRecalculate()
	if s.lostFormula {
		// Excel calls a workbook damaged if this list names a cell that has no formula. It makes the list again when it is missing.
		s.archive.removeAll(s.main.name, "calcChain")
	}
	result.NotCarried = s.notCarried
	result.Data, err = s.archive.bytes()
	return result, err
}

func openWorkbook(data []byte, sheetName string) (w workbook, err error) {
	w.archive, err = openArchive(data)
	if err != nil {
		return w, err
	}
	// The first error makes the parts that follow missing, so it is enough to look at the end.
	var errs []error
	open := func(name string) *element {
		root, err := w.archive.open(name)
		errs = append(errs, err)
		return root
	}
	main, mainErr := w.archive.Main()
	links, linksErr := w.archive.Links(main)
	w.main, w.styles = namedPart{root: open(main), name: main}, newStyles(open(w.archive.Styles(links)))
	for position, listed := range w.main.root.all("sheets", "sheet") {
		i := slices.IndexFunc(links, func(l xlsx.Link) bool { return l.ID == listed.get("id") })
		if i < 0 || xlsx.Unescape(listed.get("name")) != sheetName {
			continue
		}
		w.bookSheet, w.position = open(links[i].Target), position
		for _, table := range w.archive.openAll(links[i].Target, "table") {
			w.tables = append(w.tables, table.root)
		}
	}
	if err := errors.Join(mainErr, linksErr, errors.Join(errs...)); err != nil {
		return w, err
	}
	if w.bookSheet.first("sheetData") == nil {
		return w, errors.New("the book's sheet is missing")
	}
	return w, nil
}

func (w workbook) openSheets() []namedPart { return w.archive.openAll(w.main.name, "worksheet") }

func (w workbook) sheetName(linkID string) string {
	for _, listed := range w.main.root.all("sheets", "sheet") {
		if listed.get("id") == linkID {
			return xlsx.Unescape(listed.get("name"))
		}
	}
	return ""
}

// HasFormulas reports whether data, the file that book was read from, is a workbook with a formula on any sheet.
func HasFormulas(data []byte, book roster.Book) bool {
	if book.Layout.Separator != 0 {
		return false
	}
	opened, err := openArchive(data)
	return err == nil && opened.HasFormulas()
}

// askToRecalculate has Excel work formulas out again when it opens the workbook. Until then they keep their
// old results. LibreOffice goes by its own setting, whatever the file asks.
func (w workbook) askToRecalculate() {
	// Excel recalculates a workbook whose calcId is older than its own, or missing. Setting fullCalcOnLoad
	// would be plainer, but the next plan would then take a result of 0 for one that was never calculated.
	if calculation := w.main.root.first("calcPr"); calculation != nil {
		calculation.set("calcId", "0")
	}
}

// number reads an attribute that is 0 if it is left out.
func number(text string) int {
	n, _ := strconv.Atoi(strings.TrimSpace(text))
	return n
}
