package tally

import "strings"

// PlannedPrefix opens the summary of a write's warning. Terraform prints a plan's warnings
// again during the apply, where they must not read as a report of what was sent.
const PlannedPrefix = "Planned: "

// cautionStart comes before each caution in an element of the writes attribute.
const cautionStart = " " + CautionPrefix

// Sentence returns one element of the writes attribute. The summary has no full stop, and each caution has its own:
//
//	Switches a.example to Business Plus. Caution: It ends the trial. Caution: It is billed at once.
func Sentence(summary string, cautions []string) string {
	parts := append([]string{summary + "."}, cautions...)
	return strings.Join(parts, cautionStart)
}

// ParseSentence takes apart what Sentence made. If a customer's own text holds " Caution: ", the
// rest of the summary is read as a caution. That only draws attention to it, and nothing is lost.
func ParseSentence(element string) (summary string, cautions []string) {
	summary, rest, found := strings.Cut(element, cautionStart)
	if found {
		cautions = strings.Split(rest, cautionStart)
	}
	return strings.TrimSuffix(summary, "."), cautions
}
