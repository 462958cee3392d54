package edit

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-googlesubs/internal/roster"
)

// flagWords pairs each yes that the reader takes with its no. Where two pairs share a word, the likelier comes first.
var flagWords = [][2]string{
	{"true", "false"},
	{"yes", "no"},
	{"y", "n"},
	{"1", "0"},
	{"1.0", "0.0"},
	{"1.00", "0.00"},
	{"on", "off"},
	{"☑", "☐"},
	{"✓", "☐"},
	{"✔", "☐"},
	{"wahr", "falsch"},
	{"ja", "nein"},
	{"ja", "nee"},
	{"ja", "nej"},
	{"vrai", "faux"},
	{"oui", "non"},
	{"verdadero", "falso"},
	{"verdadeiro", "falso"},
	{"vero", "falso"},
	{"sí", "no"},
	{"si", "no"},
	{"sì", "no"},
	{"sim", "não"},
	{"waar", "onwaar"},
	{"sant", "falskt"},
	{"sand", "falsk"},
	{"prawda", "fałsz"},
}

// speller writes values as text, the way that their columns do. It looks at each column once.
type speller struct {
	book        roster.Book
	examples    map[int][]example
	dateLayouts map[int][]string
	words       map[wordInColumn]string
	// offered gives the words of a column's drop-down list. It is nil for a text file.
	offered func(column int) []string
}

// example is a spelling that a column uses. Its plan is what the reader made of it, in a column of plans.
type example struct{ text, plan string }

type wordInColumn struct {
	value  Value
	column int
}

func newSpeller(book roster.Book) *speller {
	return &speller{book: book, examples: map[int][]example{}, dateLayouts: map[int][]string{}, words: map[wordInColumn]string{}}
}

func (s *speller) spell(change Change) string {
	switch change.Value.kind {
	case date:
		if _, known := s.dateLayouts[change.Column]; !known {
			s.dateLayouts[change.Column] = dateLayoutsOf(s.examplesIn(change.Column))
		}
		return spellDate(change.Value.date, s.book.Text(change.Row, change.Column), s.dateLayouts[change.Column])
	case flag:
		return s.spellOnce(change, spellFlag)
	case choice:
		return s.spellOnce(change, spellChoice)
	case blank, freeText, wholeNumber:
	}
	return change.Value.text
}

func (s *speller) spellOnce(change Change, spell func(Value, []example) string) string {
	key := wordInColumn{change.Value, change.Column}
	if _, known := s.words[key]; !known {
		s.words[key] = spell(change.Value, s.examplesIn(change.Column))
	}
	return s.words[key]
}

// examplesIn lists a column's spellings, the most used first, and then those that it only offers.
func (s *speller) examplesIn(column int) []example {
	if examples, known := s.examples[column]; known {
		return examples
	}
	holdsPlans := slices.ContainsFunc([]string{"plan", "plan.planName"}, func(name string) bool {
		index, ok := s.book.Layout.Column(name)
		return ok && index == column
	})
	var examples []example
	uses := map[string]int{}
	for _, row := range s.book.Subscriptions {
		e := example{text: s.book.Text(row.Row, column)}
		if holdsPlans {
			e.plan = row.Plan
		}
		if e.text != "" && uses[e.text] == 0 {
			examples = append(examples, e)
		}
		uses[e.text]++
	}
	slices.SortStableFunc(examples, func(a, b example) int { return cmp.Compare(uses[b.text], uses[a.text]) })
	if s.offered != nil {
		for _, word := range s.offered(column) {
			examples = append(examples, example{text: strings.TrimSpace(word)})
		}
	}
	s.examples[column] = examples
	return examples
}

func spellFlag(value Value, examples []example) string {
	wanted, opposite := 1, 0
	if value.flag {
		wanted, opposite = 0, 1
	}
	pairOf := func(e example, side int) int {
		return slices.IndexFunc(flagWords, func(pair [2]string) bool { return strings.EqualFold(pair[side], e.text) })
	}
	for _, e := range examples {
		if pairOf(e, wanted) >= 0 {
			return e.text
		}
	}
	for _, e := range examples {
		if i := pairOf(e, opposite); i >= 0 {
			return inCaseOf(e.text, flagWords[i][wanted])
		}
	}
	return value.text
}

func spellChoice(value Value, examples []example) string {
	for _, e := range examples {
		if e.plan == value.text || strings.EqualFold(letters(e.text), letters(value.text)) {
			return e.text
		}
	}
	// Only an example of several words shows what stands between them.
	i := slices.IndexFunc(examples, func(e example) bool { return letters(e.text) != "" && strings.ContainsAny(e.text, " _") })
	if i < 0 {
		i = slices.IndexFunc(examples, func(e example) bool { return letters(e.text) != "" })
	}
	if i < 0 {
		return value.text
	}
	model, word := examples[i].text, value.text
	isMixedCase := model != strings.ToLower(model) && model != strings.ToUpper(model)
	if strings.Contains(model, " ") || isMixedCase && !strings.Contains(model, "_") {
		word = strings.ReplaceAll(word, "_", " ")
	}
	return inCaseOf(model, word)
}

func letters(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }), "")
}

// inCaseOf writes text as the model is written: in lower case, in UPPER CASE, As A Title or As a sentence.
func inCaseOf(model, text string) string {
	switch model {
	case strings.ToLower(model):
		return strings.ToLower(text)
	case strings.ToUpper(model):
		return strings.ToUpper(text)
	}
	isTitle := strings.ContainsFunc(string([]rune(model)[1:]), unicode.IsUpper)
	runes := []rune(strings.ToLower(text))
	for i, r := range runes {
		if i == 0 || isTitle && !unicode.IsLetter(runes[i-1]) {
			runes[i] = unicode.ToUpper(r)
		}
	}
	return string(runes)
}

// inDialect doubles backslashes in an export of GAM's, where the reader halves them.
func inDialect(layout roster.Layout, text string) string {
	if layout.FromGAM {
		return strings.ReplaceAll(text, `\`, `\\`)
	}
	return text
}
