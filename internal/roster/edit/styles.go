package edit

import (
	"regexp"
	"slices"
	"strconv"
)

// shortDate is the built-in number format that shows a date as the computer's region writes it.
const shortDate = "14"

var (
	// literals are the parts of a number format that are no placeholders: text, colours and padding.
	literals        = regexp.MustCompile(`"[^"]*"|\[[^]]*]|[\\_*].`)
	datePlaceholder = regexp.MustCompile(`[dDyY]`)
)

// styles are a workbook's cell styles. A cell names one by its index.
type styles struct {
	// list is nil in a workbook that has no styles.
	list         *element
	fonts, fills []*element
	// These hold IDs of number formats: those that show a date, and those that show a whole number as it is.
	dateFormats, plainFormats map[string]bool
	// derived remembers the styles that were added.
	derived map[derivation]string
}

func newStyles(root *element) styles {
	s := styles{
		fonts:        root.all("fonts", "font"),
		fills:        root.all("fills", "fill"),
		list:         root.first("cellXfs"),
		dateFormats:  map[string]bool{shortDate: true, "15": true, "16": true, "17": true, "22": true},
		plainFormats: map[string]bool{"": true, "0": true, "1": true},
		derived:      map[derivation]string{},
	}
	if s.list.first("xf") == nil {
		s.list = nil
	}
	for _, format := range root.all("numFmts", "numFmt") {
		id, code := format.get("numFmtId"), format.get("formatCode")
		s.dateFormats[id] = datePlaceholder.MatchString(literals.ReplaceAllString(code, ""))
		s.plainFormats[id] = code == "General" || code == "0"
	}
	return s
}

func (s styles) at(style string) *element {
	if s.list == nil {
		return nil
	}
	if i := number(style); i >= 0 && i < len(s.list.children) {
		return s.list.children[i]
	}
	return s.list.children[0]
}

func (s styles) format(style string) string { return s.at(style).get("numFmtId") }

func (s styles) showsDate(style string) bool { return s.dateFormats[s.format(style)] }

func (s styles) showsDigits(style string) bool { return s.plainFormats[s.format(style)] }

func (s styles) font(style string) *element { return item(s.fonts, s.at(style).get("fontId")) }

func item(list []*element, index string) *element {
	if i := number(index); 0 <= i && i < len(list) {
		return list[i]
	}
	return nil
}

// isOn reads a font's property, which LibreOffice writes even when it is off.
func isOn(property *element) bool {
	return property != nil && !slices.Contains([]string{"0", "false", "none"}, property.get("val"))
}

func (s styles) isStruck(style string) bool { return isOn(s.font(style).first("strike")) }

// marks counts the ways in which a style makes a cell stand out.
func (s styles) marks(style string) int {
	font, fill := s.font(style), item(s.fills, s.at(style).get("fillId"))
	color, plainColor := font.first("color"), s.font("0").first("color")
	isColored := color != nil && color.get("rgb") != "FF000000" &&
		(color.get("rgb") != plainColor.get("rgb") || color.get("theme") != plainColor.get("theme"))
	pattern := fill.first("patternFill").get("patternType")
	isFilled := pattern != "" && pattern != "none" || fill.first("gradientFill") != nil
	return count(isOn(font.first("b")), isOn(font.first("i")), isOn(font.first("u")), isOn(font.first("strike")), isColored, isFilled)
}

// derivation is a style that differs from another in one attribute.
type derivation struct{ style, attribute, value string }

func (s styles) withFormat(style, format string) string {
	return s.derive(derivation{style, "numFmtId", format}, "applyNumberFormat")
}

func (s styles) withFontAndFillOf(style, other string) string {
	style = s.derive(derivation{style, "fontId", s.at(other).get("fontId")}, "applyFont")
	return s.derive(derivation{style, "fillId", s.at(other).get("fillId")}, "applyFill")
}

// clipped gives a style in which long text ends at the cell's edge, instead of running over its neighbours or making its row tall.
func (s styles) clipped(style string) string {
	const fill = "fill"
	if s.list == nil || s.at(style).first("alignment").get("horizontal") == fill {
		return style
	}
	d := derivation{style, "alignment", fill}
	if s.derived[d] == "" {
		twin := s.addTwin(d, "applyAlignment")
		twin.remove(func(child *element) bool { return child.name.Local == "alignment" })
		twin.insert(0, "alignment").set("horizontal", fill)
	}
	return s.derived[d]
}

// derive adds a style. switchedOnBy names the attribute without which a spreadsheet would ignore the difference.
func (s styles) derive(d derivation, switchedOnBy string) string {
	if s.at(d.style).get(d.attribute) == d.value {
		return d.style
	}
	if s.derived[d] == "" {
		s.addTwin(d, switchedOnBy).set(d.attribute, d.value)
	}
	return s.derived[d]
}

func (s styles) addTwin(d derivation, switchedOnBy string) *element {
	twin := *s.at(d.style)
	twin.attributes, twin.children = slices.Clone(twin.attributes), slices.Clone(twin.children)
	twin.set(switchedOnBy, "1")
	s.derived[d] = strconv.Itoa(len(s.list.children))
	s.list.children = append(s.list.children, &twin)
	s.list.set("count", strconv.Itoa(len(s.list.children)))
	return &twin
}
