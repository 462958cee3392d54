package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ToUTF8 reads what Windows editors and shells save. JSON opens with an ASCII
// character, so without a byte-order mark a zero byte gives UTF-16 away.
func ToUTF8(data []byte) ([]byte, error) {
	var unmarked transform.Transformer = transform.Nop
	switch bytes.IndexByte(data[:min(2, len(data))], 0) {
	case 0:
		unmarked = utf.UTF16(utf.BigEndian, utf.IgnoreBOM).NewDecoder()
	case 1:
		unmarked = utf.UTF16(utf.LittleEndian, utf.IgnoreBOM).NewDecoder()
	}
	data, _, err := transform.Bytes(utf.BOMOverride(unmarked), data)
	if err == nil && !utf8.Valid(data) {
		err = errors.New("the scenario is neither UTF-8 nor UTF-16; save it as UTF-8")
	}
	return data, err
}

// embeddedName is the Go name that encoding/json puts before a field of an embedded struct.
var embeddedName = regexp.MustCompile(`[A-Z]\w*\.`)

// DecodeEntry is DecodeStrictly with errors in a user's words.
func DecodeEntry[T any](data []byte, into *T) error {
	err := DecodeStrictly(data, into)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf(
			"%s cannot be a JSON %s; write %s",
			cmp.Or(embeddedName.ReplaceAllString(mismatch.Field, ""), "it"),
			mismatch.Value,
			jsonForm(mismatch.Type),
		)
	}
	if err != nil {
		return nameField[T](data, err)
	}
	return nil
}

// nameField says which field holds a bad time, duration or amount. encoding/json
// does not, so each field is decoded alone until one fails in the same way.
func nameField[T any](data []byte, err error) error {
	if problem, own := strings.CutPrefix(err.Error(), "json: "); own {
		return errors.New(problem)
	}
	var given map[string]json.RawMessage
	_ = json.Unmarshal(data, &given) // What is not an object has no fields.
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if again := DecodeStrictly(fmt.Appendf(nil, "{%q: %s}", name, given[name]), new(T)); again != nil && again.Error() == err.Error() {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return err
}

func jsonForm(wanted reflect.Type) string {
	switch kind := wanted.Kind(); {
	case kind == reflect.String || wanted == reflect.TypeFor[Duration]() || wanted == reflect.TypeFor[*Duration]():
		return "text in quotes"
	case kind == reflect.Bool:
		return "true or false, without quotes"
	case kind == reflect.Slice:
		return "a list in [ ]"
	case kind == reflect.Struct:
		return "an object in { }"
	}
	return "a whole number, without quotes"
}

// Trim drops the spaces and invisible characters that come with pasted text.
func Trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// Upper tidies the value of an enum.
func Upper(text string) string { return strings.ToUpper(Trim(text)) }

// TidyList tidies each item, and drops those that were blank or null.
func TidyList(items []string, tidy func(string) string) []string {
	var kept []string
	for _, item := range items {
		if item = tidy(item); item != "" {
			kept = append(kept, item)
		}
	}
	return kept
}

// OneOf checks a field that may also be left out.
func OneOf[T comparable](field string, value T, allowed ...T) error {
	var absent T
	if value == absent || slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("%s is %v, and must be one of %v", field, value, allowed)
}
