package review

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/tally"
)

const targetingCaution = "This plan is limited by -target or -exclude, so the check for a renamed resource could not be made. " +
	"If the resource was only renamed, this ends what you mean to keep. Plan again with no such option."

// cautionDestroys is for a plan that was made with -target. The provider is then not shown
// the new name of a renamed resource, and is not told of -target, so it cannot warn of that itself.
func (s *Summary) cautionDestroys() {
	for _, steps := range [][]Step{s.Steps, s.Possible} {
		for i := range steps {
			if steps[i].Destroy {
				steps[i].Cautions = append(steps[i].Cautions, targetingCaution)
			}
		}
	}
}

// addSums replaces the provider's warnings about writes that add up. Each of those
// knows only the resources that its own process had seen by then.
func (s *Summary) addSums() {
	sums := map[string]tally.Sum{}
	for _, step := range s.Steps {
		for _, name := range tally.Labelled(step.Detail, tally.PartPrefix) {
			sums[name] = sums[name].Add(step.Costs)
		}
	}
	s.Warnings = slices.DeleteFunc(s.Warnings, isSum)
	for _, name := range slices.Sorted(maps.Keys(sums)) {
		if sums[name].Resources > 1 {
			s.Warnings = append(s.Warnings, Notice{Summary: sums[name].Describe(name), Detail: tally.SumAdvice})
		}
	}
}

func isSum(warning Notice) bool { return strings.HasPrefix(warning.Detail, tally.SumAdvice) }

// isUnconfirmed looks at the detail too, where a book lists such writes among other things.
// Releases before 0.3.0 called them unsettled.
func isUnconfirmed(warning Notice) bool {
	text := warning.Summary + "\n" + warning.Detail
	return strings.Contains(text, tally.UnconfirmedWords) || strings.Contains(text, "write is unsettled")
}

// caution is one text, however many writes have it.
type caution struct {
	number, writes int
}

// foldCautions numbers the distinct cautions in the order of the rows.
func foldCautions(steps []Step) (texts []string, byText map[string]caution) {
	byText = map[string]caution{}
	for _, step := range steps {
		for _, text := range step.Cautions {
			folded, seen := byText[text]
			if !seen {
				texts = append(texts, text)
				folded.number = len(texts)
			}
			folded.writes++
			byText[text] = folded
		}
	}
	return texts, byText
}

// cautions is never clipped or cut.
func (p page) cautions() string {
	var list strings.Builder
	for _, text := range p.cautionTexts {
		folded := p.cautionOf[text]
		fmt.Fprintf(&list, "- **Caution %d**", folded.number)
		if folded.writes > 1 {
			fmt.Fprintf(&list, ", on %d writes", folded.writes)
		}
		list.WriteString(": " + inline(text) + "\n")
	}
	return list.String()
}

// warnings sets apart the two kinds that stand above the writes. Their headings stay
// even if there is no room for all their rows.
func (p page) warnings() (sums, unconfirmed, others *section) {
	var ofSums, ofUnconfirmed, rest []Notice
	for _, warning := range p.Warnings {
		switch {
		case isSum(warning):
			ofSums = append(ofSums, warning)
		case isUnconfirmed(warning):
			ofUnconfirmed = append(ofUnconfirmed, warning)
		default:
			rest = append(rest, warning)
		}
	}
	return p.notices("Writes that add up", "sum", "sums", ofSums),
		p.notices("Earlier writes that are unconfirmed", "unconfirmed write", "unconfirmed writes", ofUnconfirmed),
		p.notices("Warnings", "warning", "warnings", rest)
}
