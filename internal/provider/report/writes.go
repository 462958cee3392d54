package report

import (
	"strings"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// Planned words the warning about a planned write, which ends in the line that googlesubs-review adds up.
func Planned(write reconcile.Write, line tally.Line) reconcile.Obstacle {
	paragraphs := []string{write.Explanation}
	for _, caution := range write.Cautions {
		// The review finds a caution by the start of its paragraph, so it must stay one paragraph.
		paragraphs = append(paragraphs, tally.CautionPrefix+strings.Join(strings.Fields(caution.Text), " "))
	}
	return reconcile.Obstacle{
		Argument: write.Argument,
		Summary:  tally.PlannedPrefix + write.Sentence(),
		Remedy:   tally.Stamp(Paragraphs(append(paragraphs, line.String())...)),
	}
}

// Paragraphs joins the texts that are not blank.
func Paragraphs(texts ...string) string {
	var kept []string
	for _, text := range texts {
		text = strings.TrimSpace(text)
		if text != "" {
			kept = append(kept, text)
		}
	}
	return strings.Join(kept, "\n\n")
}
