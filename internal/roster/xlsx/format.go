package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// maxFormatLength is Excel's own limit, in bytes at their widest.
const maxFormatLength = 4 * 255

// Format is a number format, such as 00000 or "PO-"000.
type Format struct {
	// Code is the format as a spreadsheet's dialog has it.
	Code string

	// numbers are the sections for a positive number, a negative one and zero, unless they have conditions.
	numbers []section
	// text is the section for text, if there is one.
	text            *section
	isDate, isShare bool
	// isUnknown is true if Code only describes the format.
	isUnknown bool
	// from1904 is true in a workbook that counts its days from that year.
	from1904 bool
}

// IsDateOrShare reports whether the format shows a number as a date, a time or a percentage.
func (f *Format) IsDateOrShare() bool { return f != nil && (f.isDate || f.isShare) }

// section is a part of a format between semicolons.
type section struct {
	tokens []token
	// operator and operand are a condition, such as [<=99999].
	operator string
	operand  float64
}

type token struct {
	kind kind
	text string
}

type kind int

const (
	literal kind = iota
	// digit is 0, # or ?.
	digit
	point
	comma
	percent
	// general and textMark stand for the number and the text as they are.
	general
	textMark
	exponent
	date
	// unsupported is the rest, such as a fraction or numerals of another script.
	unsupported
)

var (
	tokenPattern = regexp.MustCompile(`(?is)"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[+-]|am/pm|a/p|.`)
	datePattern  = regexp.MustCompile(`(?i)^([ymdhs]|am/pm|a/p|\[(h+|m+|s+)\])$`)
	condition    = regexp.MustCompile(`^\[(<=|>=|<>|<|>|=) *(-?[\d.]+)\]$`)
	color        = regexp.MustCompile(`(?i)^\[(black|blue|cyan|green|magenta|red|white|yellow|color ?\d+)\]$`)
	// currency has a sign, and a language. A longer number for that chooses other numerals too.
	currency = regexp.MustCompile(`(?i)^\[\$([^-]*)(-[0-9a-f]{1,6}|-[a-z]+-[a-z-]+)?\]$`)
	// unclear is what spreadsheets differ on: a letter or a digit that is not in quotes, an open quote, and a slash.
	unclear = regexp.MustCompile(`^([A-Za-z1-9"]|\\?/)$`)

	marks = map[string]kind{
		"0": digit, "#": digit, "?": digit, ".": point, ",": comma, "%": percent, "general": general, "@": textMark,
		"e+": exponent, "e-": exponent,
	}
)

// builtIn has the formats that a workbook names only by number. A short date follows the
// computer's language, so it is given in a form that cannot be misread.
var builtIn = map[int]string{
	1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??",
	14: "yyyy-mm-dd", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "hh:mm", 21: "hh:mm:ss",
	22: "yyyy-mm-dd hh:mm",
	37: "#,##0 ;(#,##0)", 38: "#,##0 ;[Red](#,##0)", 39: "#,##0.00 ;(#,##0.00)", 40: "#,##0.00 ;[Red](#,##0.00)",
	41: `_(* #,##0_);_(* \(#,##0\);_(* "-"_);_(@_)`, 42: `_("$"* #,##0_);_("$"* \(#,##0\);_("$"* "-"_);_(@_)`,
	43: `_(* #,##0.00_);_(* \(#,##0.00\);_(* "-"??_);_(@_)`, 44: `_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)`,
	45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0", 48: "##0.0E+0", 49: "@",
}

func builtInFormat(id int) *Format {
	isAsianDate := 27 <= id && id <= 36 || 50 <= id && id <= 58 || 71 <= id && id <= 81
	switch code, known := builtIn[id]; {
	case id == 0:
		return nil
	case known:
		return parseFormat(code)
	case isAsianDate:
		return parseFormat(builtIn[14])
	}
	return unknownFormat(fmt.Sprintf("built-in format %d", id))
}

func unknownFormat(description string) *Format { return &Format{Code: description, isUnknown: true} }

// parseFormat gives nil for the format that changes nothing.
func parseFormat(code string) *Format {
	if code == "" || strings.EqualFold(code, "general") {
		return nil
	} else if len(code) > maxFormatLength {
		return unknownFormat(code)
	}
	sections := []section{{}}
	for _, text := range tokenPattern.FindAllString(code, -1) {
		current := &sections[len(sections)-1]
		if text == ";" {
			sections = append(sections, section{})
		} else if match := condition.FindStringSubmatch(text); match != nil {
			current.operator = match[1]
			current.operand, _ = strconv.ParseFloat(match[2], 64)
		} else {
			current.tokens = append(current.tokens, parseToken(text))
		}
	}
	f := &Format{Code: code, numbers: sections, isDate: sections[0].has(date), isShare: sections[0].has(percent)}
	if last := len(sections) - 1; last >= 3 || sections[last].has(textMark) {
		f.numbers, f.text = sections[:last], &sections[last]
	}
	return f
}

func parseToken(text string) token {
	if kind, ok := marks[strings.ToLower(text)]; ok {
		return token{kind, text}
	} else if match := currency.FindStringSubmatch(text); match != nil {
		return token{literal, match[1]}
	}
	switch {
	case datePattern.MatchString(text):
		return token{date, text}
	case color.MatchString(text), text[0] == '*':
		return token{literal, ""}
	case unclear.MatchString(text), text[0] == '[':
		return token{unsupported, text}
	case text[0] == '"':
		return token{literal, text[1 : len(text)-1]}
	case text[0] == '\\':
		return token{literal, text[1:]}
	case text[0] == '_':
		return token{literal, " "}
	}
	return token{literal, text}
}

func (s section) has(wanted kind) bool {
	return slices.ContainsFunc(s.tokens, func(t token) bool { return t.kind == wanted })
}

// fill writes the section with a value in place of its one kind of mark.
func (s section) fill(mark kind, value string) (string, bool) {
	var shown strings.Builder
	filled := false
	for _, t := range s.tokens {
		switch {
		case t.kind == literal:
			shown.WriteString(t.text)
		case t.kind != mark || filled:
			return "", false
		default:
			shown.WriteString(value)
			filled = true
		}
	}
	return shown.String(), true
}

func (f *Format) showText(text string) (string, bool) {
	if f.text == nil {
		return text, true
	}
	shown, ok := f.text.fill(textMark, text)
	return shown, ok && f.text.has(textMark)
}

func (f *Format) showNumber(number float64) (string, bool) {
	if f.isUnknown || f.isDate {
		return "", false
	} else if len(f.numbers) == 0 {
		return plainDigits(number), len(f.text.tokens) == 1
	}
	s, signed, ok := f.sectionFor(number)
	var shown string
	switch {
	case !ok || s.has(unsupported) || s.has(date):
		return "", false
	case s.has(exponent):
		return plainDigits(number), !slices.ContainsFunc(s.tokens, func(t token) bool { return t.kind == literal && t.text != "" })
	case s.has(digit):
		shown, ok = s.showDigits(math.Abs(number))
	default:
		shown, ok = s.fill(general, plainDigits(math.Abs(number)))
	}
	if signed && number < 0 && strings.ContainsAny(shown, "123456789") {
		shown = "-" + shown
	}
	return shown, ok
}

// sectionFor also says whether the section leaves the minus sign to be added.
func (f *Format) sectionFor(number float64) (s section, signed, ok bool) {
	if slices.ContainsFunc(f.numbers, func(s section) bool { return s.operator != "" }) {
		i := slices.IndexFunc(f.numbers, func(s section) bool { return s.takes(number) })
		// Spreadsheets differ on the sign, and on a second of three sections that has no condition.
		isClear := number >= 0 && (len(f.numbers) < 3 || i == 0 || f.numbers[1].operator != "")
		return f.numbers[max(i, 0)], false, i >= 0 && isClear
	}
	switch {
	case number < 0 && len(f.numbers) > 1:
		return f.numbers[1], false, true
	case number == 0 && len(f.numbers) > 2:
		return f.numbers[2], false, true
	}
	return f.numbers[0], true, true
}

func (s section) takes(number float64) bool {
	return s.operator == "" ||
		number < s.operand && strings.Contains(s.operator, "<") ||
		number > s.operand && strings.Contains(s.operator, ">") ||
		number == s.operand && strings.Contains(s.operator, "=")
}
