package edit

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestWhatCanBeReadCanBeEdited(t *testing.T) {
	declaring := func(charset, part string) string {
		return strings.Replace(part, `<?xml version="1.0"?>`, `<?xml version="1.0" encoding="`+charset+`"?>`, 1)
	}
	for name, change := range map[string]func(map[string]string){
		"a part in UTF-16": func(p map[string]string) {
			p[sheetPart], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(declaring("UTF-16", p[sheetPart]))
		},
		"a part in Latin-1": func(p map[string]string) {
			p[sheetPart], _ = charmap.ISO8859_1.NewEncoder().String(declaring("ISO-8859-1", p[sheetPart]))
		},
		"a byte-order mark":      func(p map[string]string) { p[sheetPart] = "\ufeff" + p[sheetPart] },
		"a code in a sheet name": func(p map[string]string) { p[mainPart] = strings.Replace(p[mainPart], `"Book"`, `"My_x0020_book"`, 1) },
		"a damaged table":        func(p map[string]string) { p[tablePart] = "<table" },
		"a prefix on a row": func(p map[string]string) {
			p[sheetPart] = strings.Replace(p[sheetPart], `<row r="2"`, `<row xmlns:r="x"`, 1)
		},
		"spaces in a number": func(p map[string]string) {
			p[sheetPart] = strings.Replace(p[sheetPart], `<row r="2"`, `<row r=" 2 "`, 1)
		},
		"other elements between": func(p map[string]string) {
			p[sheetPart] = strings.Replace(p[sheetPart], `<row r="2">`, `<x/><row><x/>`, 1)
		},
	} {
		t.Run(name, func(t *testing.T) {
			before := parts(row(2, `<c><v>5</v></c><c/>`+inline("Zoë")), "")
			change(before)
			changes := append(newRow(3, Text("n.example"), Text("1010020025")), Change{2, 2, Number(9)}, Change{2, 5, Text("é")})
			after := read(t, apply(t, zipped(t, before), changes))
			equal(t, after.Text(2, 2)+after.Text(2, 4)+after.Text(2, 5)+after.Text(3, 0), "9Zoëén.example")
		})
	}
}

func TestAFoldersCompressedEntryIsKept(t *testing.T) {
	// archive/zip cannot write such an entry, so an empty file is given a folder's name afterwards.
	before := parts(row(2, ""), "")
	before["folder_"] = ""
	edited := apply(t, strings.ReplaceAll(zipped(t, before), "folder_", "folder/"), []Change{{2, 2, Number(9)}})
	equal(t, read(t, edited).Text(2, 2), "9")
	reader, err := zip.NewReader(bytes.NewReader([]byte(edited)), int64(len(edited)))
	equal(t, err, nil)
	equal(t, reader.File[2].Name, "folder/")
}
