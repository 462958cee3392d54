package decode

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	// otherCodePage matches what Western text does not hold, and text in another code page does
	// when it is read as Windows-1252: unassigned bytes, long runs of accents, or a sign inside a word.
	otherCodePage = regexp.MustCompile(`[\x{fffd}\x{80}-\x{9f}ƒŸ]|[\x{a1}-\x{ff}]{4}|\pL[³¹¿£¥¯ˆ‡‰†]\pL|\p{Ll}[ŠŽŒ]`)
)

// Encoding is how a text file is stored. The zero value is UTF-8 with no mark.
type Encoding struct {
	Charset Charset
	// BOM is true if the file starts with a byte-order mark.
	BOM bool
}

// Charset is a way to store letters as bytes.
type Charset int

// The charsets that are read.
const (
	UTF8 Charset = iota
	UTF16LE
	UTF16BE
	UTF32LE
	UTF32BE
	Windows1252
)

const byteOrderMark = "\ufeff"

var charsets = [...]struct {
	name  string
	codec encoding.Encoding
}{
	UTF8:        {"UTF-8", unicode.UTF8},
	UTF16LE:     {"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	UTF16BE:     {"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	UTF32LE:     {"UTF-32LE", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	UTF32BE:     {"UTF-32BE", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	Windows1252: {"Windows-1252", charmap.Windows1252},
}

func (c Charset) String() string { return charsets[c].name }

// Encode undoes Text. It fails if the charset lacks one of the letters.
func (e Encoding) Encode(text string) ([]byte, error) {
	if e.BOM {
		text = byteOrderMark + text
	}
	return charsets[e.Charset].codec.NewEncoder().Bytes([]byte(text))
}

// PlainText gives a text file in UTF-8, with \n for each line end.
func PlainText(data []byte) (string, error) {
	text, _, err := Text(data)
	// A second mark is left where a tool added its own, and Ctrl-Z ends a file that DOS tools have joined.
	return lineEnds.Replace(strings.TrimSuffix(strings.TrimPrefix(text, byteOrderMark), "\x1a")), err
}

// Text turns a text file into UTF-8. It takes off the byte-order mark, and leaves the line ends as they are.
func Text(data []byte) (text string, found Encoding, err error) {
	text = string(data)
	found.Charset = unicodeCharset(data)
	switch {
	case found.Charset != UTF8:
		text, err = charsets[found.Charset].codec.NewDecoder().String(text)
	case !utf8.ValidString(text):
		found.Charset = Windows1252
		text, err = decodeWindows1252(text)
	}
	text, found.BOM = strings.CutPrefix(text, byteOrderMark)
	return text, found, err
}

// unicodeCharset finds UTF-16 or UTF-32 by its mark, or else by the zero bytes of its ASCII letters.
func unicodeCharset(data []byte) Charset {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return UTF32LE
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return UTF32BE
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return UTF16LE
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return UTF16BE
	}
	start := data[:min(len(data), 1024)]
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1]-zeros[0] > len(start)/4:
		return UTF16LE
	case zeros[0]-zeros[1] > len(start)/4:
		return UTF16BE
	}
	return UTF8
}

// decodeWindows1252 refuses what it can tell is something else: no code page is
// marked, and a garbled name could be sent to Google.
func decodeWindows1252(text string) (string, error) {
	const advice = `save the file as "CSV UTF-8" or .xlsx`
	var firstInvalid, invalid, multibyte int
	for i, r := range text {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd"):
			invalid++
			if invalid == 1 {
				firstInvalid = i
			}
		case r >= utf8.RuneSelf:
			multibyte++
		}
	}
	// Two Windows-1252 characters can be valid UTF-8 by chance, but seldom.
	if multibyte*10 >= invalid {
		return "", fmt.Errorf("line %d is not UTF-8: the file mixes two encodings, or is in an Asian code page; "+
			"check the letters in that line, and %s", lineAt(text, firstInvalid), advice)
	}
	decoded, err := charmap.Windows1252.NewDecoder().String(text)
	if err != nil {
		return "", err
	}
	if match := otherCodePage.FindStringIndex(decoded); match != nil {
		return "", fmt.Errorf("line %d is not UTF-8, UTF-16 or Windows-1252; %s", lineAt(decoded, match[0]), advice)
	}
	return decoded, nil
}

func lineAt(text string, offset int) int {
	return 1 + strings.Count(lineEnds.Replace(text[:offset]), "\n")
}
