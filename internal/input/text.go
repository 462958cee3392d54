// Package input reads values the way people type, paste and save them.
package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Trim removes what file() and spreadsheets leave around a value: white space,
// byte-order marks and zero-width characters.
func Trim(text string) string {
	return strings.TrimFunc(text, invisible)
}

func invisible(r rune) bool {
	return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)
}

// Identifier trims a value that becomes part of a URL, and refuses what
// escaping cannot make safe. Its errors never quote the value, which may be a
// secret.
func Identifier(text string, maxLength int) (string, error) {
	text = Trim(text)
	switch {
	case text == "":
		return "", errors.New("it is empty")
	case len(text) > maxLength:
		return "", fmt.Errorf("it has %d characters, and the limit is %d", len(text), maxLength)
	case strings.Trim(text, ".") == "":
		return "", errors.New("it is only dots")
	case strings.ContainsFunc(text, func(r rune) bool { return invisible(r) || unicode.IsControl(r) }):
		return "", errors.New("it has a space, a line break or an invisible character inside it; give one value, on one line")
	}
	return text, nil
}

// Limited trims free text and refuses more than maxLength characters.
func Limited(text string, maxLength int) (string, error) {
	text = Trim(text)
	if length := utf8.RuneCountInString(text); length > maxLength {
		return "", fmt.Errorf("it has %d characters, and Google takes at most %d", length, maxLength)
	}
	return text, nil
}

// Enum finds the allowed value that text names, in any letter case.
func Enum[T ~string](text string, allowed ...T) (T, error) {
	text = Trim(text)
	if i := slices.IndexFunc(allowed, func(value T) bool { return strings.EqualFold(text, string(value)) }); i >= 0 {
		return allowed[i], nil
	}
	names := make([]string, len(allowed))
	for i, value := range allowed {
		names[i] = string(value)
	}
	return "", fmt.Errorf("%q is not one of %s", text, strings.Join(names, ", "))
}

// DecodeJSONFile turns a JSON file that was saved as UTF-8 or UTF-16, with or
// without a byte-order mark, into plain UTF-8.
func DecodeJSONFile(data []byte) ([]byte, error) {
	// JSON opens with an ASCII character, so a zero byte gives away unmarked UTF-16.
	unmarked := utf.UTF8
	switch {
	case len(data) < 2:
	case data[0] == 0:
		unmarked = utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	case data[1] == 0:
		unmarked = utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	}
	decoded, _, err := transform.Bytes(utf.BOMOverride(unmarked.NewDecoder()), data)
	return decoded, err
}
