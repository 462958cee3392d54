package run

import (
	"strings"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// Warning words the one about a step, which ends in the line that googlesubs-review adds up.
func Warning[A any](step reconcile.Step[A], line tally.Line) reconcile.Obstacle {
	text := step.Explanation
	if len(step.Cautions) > 0 {
		// It must stay one paragraph.
		text = Paragraphs(text, tally.CautionPrefix+strings.Join(strings.Fields(strings.Join(step.CautionTexts(), " ")), " "))
	}
	return reconcile.Obstacle{Argument: step.Argument, Summary: step.Sentence(), Remedy: tally.Stamp(Paragraphs(text, line.String()))}
}

// AddTo records what one more resource adds to a subject, and returns the sum so far.
func (r *Run) AddTo(key string, costs tally.Costs) tally.Sum {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.sums == nil {
		r.sums = map[string]tally.Sum{}
	}
	r.sums[key] = r.sums[key].Add(costs)
	return r.sums[key]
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
