// Package xlsx reads the cells of a workbook as a spreadsheet shows them.
//
// It does not leave that to excelize, whose reader takes a cell that it cannot read for a blank one
// and damaged XML for the end of the sheet, and changes digits that stand in quotes in a format.
// Here, whatever cannot be read is an error.
package xlsx

import (
	"encoding/xml"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

// Any error but these means that the workbook is damaged.
var (
	ErrTooLarge    = errors.New("the workbook is too large")
	ErrNotWorkbook = errors.New("the archive is not a workbook")
)

// Workbook is an opened .xlsx file.
type Workbook struct {
	Sheets []Sheet

	parts   Archive
	strings []string
	// formats are by the number of a cell's style.
	formats []*Format
	library *library
	// zeroIsPlaceholder is true in a workbook from a program that writes 0 for every formula.
	zeroIsPlaceholder bool
}

// Sheet is one of a workbook's tabs.
type Sheet struct {
	Name   string
	Hidden bool

	part string
}

type workbookXML struct {
	XMLName    xml.Name
	Properties struct {
		Date1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
	Calculation struct {
		OnLoad string `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
}

func isTrue(text string) bool { return text == "1" || strings.EqualFold(text, "true") }

// Open reads all of a workbook but its sheets. The limit is on its size once unzipped.
func Open(data []byte, maxBytes uint64) (*Workbook, error) {
	parts, err := OpenArchive(data, maxBytes)
	if err != nil {
		return nil, err
	}
	main, err := parts.Main()
	if err != nil {
		return nil, err
	}
	if main == "" || strings.HasSuffix(main, ".bin") {
		return nil, ErrNotWorkbook
	}
	listed, err := decode[workbookXML](parts, main)
	if err != nil {
		return nil, err
	} else if listed.XMLName.Local != "workbook" {
		return nil, ErrNotWorkbook
	}
	links, err := parts.Links(main)
	if err != nil {
		return nil, err
	}

	w := &Workbook{
		parts: parts, zeroIsPlaceholder: isTrue(listed.Calculation.OnLoad),
		library: &library{from1904: isTrue(listed.Properties.Date1904)},
	}
	targets := map[string]string{}
	for _, l := range links {
		targets[l.ID] = l.Target
	}
	for _, s := range listed.Sheets {
		hidden := s.State != "" && s.State != "visible"
		w.Sheets = append(w.Sheets, Sheet{Name: Unescape(s.Name), Hidden: hidden, part: targets[s.Link]})
	}
	return w, errors.Join(
		w.loadStrings(parts.find(links, "sharedStrings", "/xl/sharedstrings.xml")),
		w.loadFormats(parts.Styles(links)),
	)
}

// richText leaves out the phonetic guides, which a cell does not show.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return Unescape(t.Plain + strings.Join(t.Runs, "")) }

// escapes stand for what XML cannot hold, such as _x000D_ for a carriage return.
var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

// Unescape undoes the codes with which a workbook writes what XML cannot hold.
func Unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for digits := range strings.FieldsFuncSeq(run, func(r rune) bool { return r == '_' || r == 'x' }) {
			unit, _ := strconv.ParseUint(digits, 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

func (w *Workbook) loadStrings(part string) error {
	if part == "" {
		return nil
	}
	shared, err := decode[struct {
		Items []richText `xml:"si"`
	}](w.parts, part)
	for _, item := range shared.Items {
		w.strings = append(w.strings, item.String())
	}
	return err
}

type stylesXML struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (w *Workbook) loadFormats(part string) error {
	if part == "" {
		return nil
	}
	listed, err := decode[stylesXML](w.parts, part)
	byID := map[int]*Format{}
	for _, custom := range listed.Formats {
		byID[custom.ID] = parseFormat(custom.Code)
	}
	for _, style := range listed.Styles {
		if _, known := byID[style.Format]; !known {
			byID[style.Format] = builtInFormat(style.Format)
		}
		if format := byID[style.Format]; format != nil {
			format.from1904 = w.library.from1904
		}
		w.formats = append(w.formats, byID[style.Format])
	}
	return err
}
