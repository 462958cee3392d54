package decode

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// MaxSeparators is above the widest sheet, since Excel can save all its blank columns.
const MaxSeparators = 100_000

var (
	// separatorHint is a first line that tells Excel the separator.
	separatorHint = regexp.MustCompile(`(?i)^"?sep=([,;\t|])"?[,;\t ]*\n`)
	markup        = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table)`)
	// paddedQuote is a closing quote with spaces after it, as in columns lined up by hand.
	paddedQuote = regexp.MustCompile(`" +([,;\t|]|$)`)
)

// readDelimited reads a CSV or TSV file. The separator is the one under which it has a header.
func (d Decoder) readDelimited(text string) (Table, error) {
	if markup.MatchString(text) {
		return Table{}, errors.New("it is a web page or XML; open it in a spreadsheet and " + SaveAs)
	}
	separators := ",;\t|"
	if hint := separatorHint.FindStringSubmatch(text); hint != nil {
		// The hint can outlast a change of separator, so it is only tried first.
		separators, text = hint[1]+separators, text[len(hint[0])-1:]
	}
	for _, separator := range separators {
		// Under the wrong separator, a quote can seem out of place.
		if found, _ := d.hasHeader(d.records(text, separator)); found {
			return d.ReadRecords(text, separator)
		}
	}
	rows := d.records(text, LikeliestSeparator(text))
	if _, err := d.hasHeader(rows); err != nil {
		return Table{}, err
	}
	for r, err := range rows {
		if err == nil && !r.Blank() {
			return Table{Rows: []Row{r}}, nil
		}
	}
	return Table{}, nil
}

// LikeliestSeparator guesses the separator of a file whose header does not tell it.
func LikeliestSeparator(text string) rune {
	likeliest := ','
	for _, separator := range ";\t" {
		if strings.Count(text, string(separator)) > strings.Count(text, string(likeliest)) {
			likeliest = separator
		}
	}
	return likeliest
}

// ReadRecords reads text whose separator is known.
func (d Decoder) ReadRecords(text string, separator rune) (Table, error) {
	t := Table{Separator: separator, Unfinished: !strings.HasSuffix(strings.TrimRight(text, " "), "\n")}
	for r, err := range d.records(text, separator) {
		if err == nil {
			err = t.add(r)
		}
		if err != nil {
			return Table{}, err
		}
	}
	return t, nil
}

func newCSVReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = separator, -1, true
	// To the reader a tab is white space too, so trimming would drop a TSV's blank cells.
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

// records numbers rows as a spreadsheet does: an empty line counts, and a line break inside a cell does not.
func (d Decoder) records(text string, separator rune) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		// The reader takes some forty bytes for each cell of a line before it returns any.
		for line := range strings.Lines(text) {
			if strings.Count(line, string(separator)) > MaxSeparators {
				yield(Row{}, ErrTooWide)
				return
			}
		}
		reader := newCSVReader(text, separator)
		for number := 1; ; number++ {
			start := reader.InputOffset()
			texts, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			source := text[start:reader.InputOffset()]
			record := strings.TrimLeft(source, "\n")
			number += len(source) - len(record)
			if err != nil {
				texts, err = readLoosely(strings.TrimSuffix(record, "\n"), separator)
			}
			if err != nil {
				err = badQuote(number, record, d.MayBeSecret(text, record))
			}
			if !yield(newRow(number, texts), err) || err != nil {
				return
			}
		}
	}
}

func badQuote(number int, record string, secret bool) error {
	shown := ": " + Quote(record)
	if secret {
		shown = ""
	}
	return fmt.Errorf("row %d has a quote that is not closed, or text after a closing quote%s; "+
		`put quotes around the whole cell, and write a quote inside it as ""`, number, shown)
}

// readLoosely reads a line with a lone quote, such as 27" screen, if that cannot
// move a cell. The reader's own LazyQuotes lets an open quote swallow the rows below.
func readLoosely(line string, separator rune) ([]string, error) {
	if strings.Contains(line, "\n") {
		return nil, csv.ErrQuote
	}
	// One more separator gives one more blank cell, unless a quote is still open.
	reader := newCSVReader(paddedQuote.ReplaceAllString(line, `"$1`)+string(separator), separator)
	reader.LazyQuotes = true
	texts, err := reader.Read()
	if err != nil {
		return nil, err
	}
	swallowed := func(text string) bool { return strings.ContainsRune(text, separator) && strings.Contains(text, `"`) }
	if texts[len(texts)-1] != "" || slices.ContainsFunc(texts, swallowed) {
		return nil, csv.ErrQuote
	}
	return texts[:len(texts)-1], nil
}
