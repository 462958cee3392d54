package review

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/tally"
)

// Limits on the size of a page, in bytes.
const (
	// CommentLimit is under GitHub's 65,536 characters, with room for a few lines more.
	CommentLimit = 65_000
	NoLimit      = math.MaxInt
)

// Under a limit, no single text may use up the page. These are in characters.
const (
	maxName   = 500
	maxDetail = 4000
)

const (
	mark   = "**!**"
	legend = mark + " means look at this: it costs money, cannot be undone, decides whether a subscription ends, " +
		"undoes a change made outside Terraform, or has a caution.\n"
	savedLegend = mark + " means look at this. A saved plan does not say which writes cost money or cannot be undone, " +
		"so every write is marked, except plain suspensions.\n"
)

// page holds what the parts of one page share.
type page struct {
	Summary
	limit        int
	cautionTexts []string
	cautionOf    map[string]caution
}

// Markdown returns the summary as a page of at most limit bytes. It leaves out
// rows to fit, but never the totals or a caution: if the cautions alone are longer
// than the limit, so is the page.
func (s Summary) Markdown(limit int) string {
	if s.Problem != nil && !errors.Is(s.Problem, ErrPlanFailed) {
		return "## This plan cannot be reviewed\n\nDo not approve it: " + inline(clip(s.Problem.Error(), maxName)+".") + "\n"
	}
	p := page{Summary: s, limit: limit}
	p.cautionTexts, p.cautionOf = foldCautions(slices.Concat(s.Steps, s.Possible))
	failures, writes, possible := p.notices("Errors", "error", "errors", s.Errors), p.writes(), p.possible()
	sums, unconfirmed, warnings := p.warnings()
	waiting, deleted := p.waiting(), p.deletedRows()
	assemble := func() string {
		parts := []string{
			p.headline(), failures.String(), sums.String(), unconfirmed.String(), p.writesHeading(len(sums.rows)+len(unconfirmed.rows) > 0),
			p.totals(), p.legend(), p.cautions(), writes.String(), possible.String(), waiting.String(), p.details(),
			warnings.String(), deleted.String(), p.unwritten(), p.limitsOfSavedPlan(),
		}
		return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
	}
	byUrgency := []*section{failures, sums, unconfirmed, writes, possible, warnings, waiting, deleted}
	for _, part := range byUrgency {
		part.shown = len(part.rows)
	}
	if whole := assemble(); len(whole) <= limit {
		return whole
	}
	for _, part := range byUrgency {
		part.shown = 0
	}
	fit(limit-len(assemble()), byUrgency...)
	return assemble()
}

func (p page) clip(text string, length int) string {
	if p.limit == NoLimit {
		return text
	}
	return clip(text, length)
}

func (p page) headline() string {
	if p.Problem != nil {
		if len(p.Errors) > 1 {
			return fmt.Sprintf("## The plan failed\n\nIt cannot be applied: it has %d errors.\n", len(p.Errors))
		}
		return "## The plan failed\n\nIt cannot be applied: " + inline(p.clip(p.Errors[0].Summary, maxName)) + "\n"
	}
	sentences := []string{p.countWrites()}
	if len(p.Possible) > 0 {
		sentences = append(sentences, "The apply may make writes that the plan cannot show")
	}
	if len(p.Waiting) > 0 {
		sentences = append(sentences, counted(len(p.Waiting), "edit waits", "edits wait")+" for a later plan")
	}
	if p.Unwritten.Forgotten > 0 {
		subject := resourcesAndRows(p.Unwritten.Forgotten, p.Rows.Forgotten)
		sentences = append(sentences, subject+" only forgotten, which ends nothing at Google")
	}
	return "## " + strings.Join(sentences, ". ") + "\n"
}

func (p page) countWrites() string {
	switch {
	case len(p.Steps)+len(p.Possible) == 0:
		return "No writes to Google"
	case len(p.Steps) == 0:
		return "No certain write to Google"
	}
	// A marked write of a saved plan may have no counts of its own, so this counts down from the total.
	marked := p.Totals[tally.Writes]
	for _, step := range p.Steps {
		if !step.Marked() {
			marked -= step.Costs[tally.Writes]
		}
	}
	text := counted(p.Totals[tally.Writes], "write", "writes") + " to Google"
	if marked > 0 {
		text += ", of which " + counted(marked, "needs", "need") + " a close look"
	}
	return text
}

// resourcesAndRows gives the subject and the verb of a sentence. The rows are part of the total.
func resourcesAndRows(total, rows int) string {
	switch rows {
	case 0:
		return counted(total, "resource is", "resources are")
	case total:
		return counted(rows, "row is", "rows are")
	}
	return counted(total-rows, "resource", "resources") + " and " + counted(rows, "row", "rows") + " are"
}

// writesHeading is needed only if something other than the headline is above the writes.
func (p page) writesHeading(belowWarnings bool) string {
	switch {
	case len(p.Steps) == 0:
	case p.Problem != nil:
		return "### Writes\n\nThese are only the writes that Terraform planned before it stopped.\n"
	case belowWarnings:
		return "### Writes\n"
	}
	return ""
}

func (p page) totals() string {
	var names, amounts []string
	for i, name := range tally.Names {
		if p.Totals[i] != 0 {
			names, amounts = append(names, name), append(amounts, fmt.Sprint(p.Totals[i]))
		}
	}
	if len(names) == 0 {
		return ""
	}
	head, rows := table([][]string{names, amounts})
	return head + rows[0]
}

func (p page) row(step Step) []string {
	cells := []string{"", inline(p.clip(step.Summary, maxName)), p.where(step.Address, step.Rows)}
	if step.Marked() {
		cells[0] = mark
	}
	for _, text := range step.Cautions {
		cells[1] += fmt.Sprintf(" (caution %d)", p.cautionOf[text].number)
	}
	return cells
}

func (p page) where(address, rows string) string {
	resource := code(p.clip(address, maxName))
	rows = inline(p.clip(rows, maxName))
	switch {
	case address == "":
		return "(no longer in the configuration)"
	case rows == "":
		return resource
	case p.isOneOfSeveral(address):
		return rows + " of " + resource
	}
	return rows
}

func (p page) isOneOfSeveral(address string) bool { return len(p.ofType[typeOf(address)]) > 1 }

func (p page) writes() *section {
	cells := [][]string{{"", "Write", "Where"}}
	for _, step := range p.Steps {
		cells = append(cells, p.row(step))
	}
	head, rows := table(cells)
	return &section{head: head, rows: rows, one: "row", many: "rows"}
}

func (p page) possible() *section {
	cells := [][]string{{"", "Possible write", "Where", "May count"}}
	for _, step := range p.Possible {
		cells = append(cells, append(p.row(step), strings.Join(counterNames(step.Costs), ", ")))
	}
	head, rows := table(cells)
	const intro = "### Not known until apply\n\nThese are not in the totals. They depend on unknown values, or on what the apply finds.\n\n"
	return &section{head: intro + head, rows: rows, one: "row", many: "rows"}
}

func (p page) waiting() *section {
	cells := [][]string{{"Due", "Edit", "Where"}}
	for _, edit := range p.Waiting {
		due := edit.Due.String()
		if strings.Contains(due, ":") {
			due = code(due) // GitHub would look for an emoji between the colons of a time.
		}
		cells = append(cells, []string{due, inline(p.clip(edit.Summary, maxName)), p.where(edit.Address, edit.Rows)})
	}
	head, rows := table(cells)
	const intro = "### Waiting edits\n\nThis plan does not send these, and they are not in the totals. " +
		"The first plan after each is due has it as a write.\n\n"
	return &section{head: intro + head, rows: rows, one: "waiting edit", many: "waiting edits"}
}

func (p page) legend() string {
	switch {
	case !slices.ContainsFunc(p.Steps, Step.Marked) && !slices.ContainsFunc(p.Possible, Step.Marked):
		return ""
	case p.Saved:
		return savedLegend
	}
	return legend
}

func counterNames(costs tally.Costs) []string {
	names := []string{}
	for i, name := range tally.Names {
		if costs[i] != 0 {
			names = append(names, name)
		}
	}
	return names
}
