package edit

import (
	"strings"
	"unicode"
)

// record is a row of a text file, as it is written there.
type record struct {
	fields []field
	// end is its line end, which the file's last record may lack.
	end string
}

func (r record) isEmptyLine() bool { return len(r.fields) == 1 && r.fields[0].body == "" }

// field is a cell as it is written. Its body has the quotes, if there are any.
type field struct{ lead, body, trail string }

// splitRecords keeps every character. encoding/csv cannot do that, since it does not tell how a cell was quoted or a line ended.
// It relies on package roster to have refused a file whose quotes leave room for doubt.
func splitRecords(text, separator string) []record {
	var records []record
	for text != "" {
		var r record
		for more := true; more; {
			length := fieldLength(text, separator)
			r.fields = append(r.fields, newField(text[:length]))
			text, more = strings.CutPrefix(text[length:], separator)
		}
		r.end = text[:min(len(text), 1)]
		if strings.HasPrefix(text, "\r\n") {
			r.end = "\r\n"
		}
		records, text = append(records, r), text[len(r.end):]
	}
	return records
}

func fieldLength(text, separator string) int {
	ends := separator + "\r\n"
	length := strings.IndexAny(text, ends)
	if length < 0 {
		length = len(text)
	}
	start := text[:length]
	// The reader passes over spaces before an opening quote, except between tabs.
	if separator != "\t" {
		start = strings.TrimLeftFunc(start, unicode.IsSpace)
	}
	if !strings.HasPrefix(start, `"`) {
		return length
	}
	rest := text[length-len(start)+1:]
	for {
		_, rest, _ = strings.Cut(rest, `"`)
		if after, doubled := strings.CutPrefix(rest, `"`); doubled {
			rest = after
			continue
		}
		rest = strings.TrimLeft(rest, " ")
		if rest == "" || strings.ContainsAny(rest[:1], ends) {
			return len(text) - len(rest)
		}
	}
}

func newField(source string) field {
	rest := strings.TrimLeft(source, " ")
	body := strings.TrimRight(rest, " ")
	return field{source[:len(source)-len(rest)], body, rest[len(body):]}
}

func (f field) quoted() bool {
	return len(f.body) >= 2 && f.body[0] == '"' && f.body[len(f.body)-1] == '"'
}

// inner is the body without the quotes around it.
func (f field) inner() string {
	if f.quoted() {
		return f.body[1 : len(f.body)-1]
	}
	return f.body
}

// hasLooseQuotes is true of a cell that breaks the rules of CSV, such as 27" screen.
func (f field) hasLooseQuotes() bool {
	if f.quoted() {
		return f.trail != "" || strings.Contains(strings.ReplaceAll(f.inner(), `""`, ""), `"`)
	}
	return strings.Contains(f.body, `"`)
}

func joinRecords(records []record, separator string) string {
	var text strings.Builder
	for _, r := range records {
		for i, f := range r.fields {
			if i > 0 {
				text.WriteString(separator)
			}
			text.WriteString(f.lead + f.body + f.trail)
		}
		text.WriteString(r.end)
	}
	return text.String()
}
