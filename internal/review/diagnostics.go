package review

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/tally"
)

// targetingSummary is that of Terraform's own warning. OpenTofu gives it for -exclude too.
const targetingSummary = "Resource targeting is in effect"

// sumUpStream finds a plan's writes in its warnings.
func sumUpStream(from *stream) (Summary, error) {
	summary := Summary{books: map[string]bool{}}
	if err := summary.addDiagnostics(from); err != nil {
		return Summary{}, fromNewerProvider(err)
	}
	if slices.ContainsFunc(summary.Warnings, func(warning Notice) bool { return warning.Summary == targetingSummary }) {
		summary.cautionDestroys()
	}
	summary.addForcedReplacements(from.changes)
	summary.addSums()
	summary.finish(from.changeList)
	return summary, nil
}

// addDiagnostics reads counts only from warnings that this provider can have given,
// since a check block or another provider can print any text.
func (s *Summary) addDiagnostics(from *stream) error {
	var steps, unaddressed []Step
	var extraTimes []int
	destroys := destroyedAddresses(from.changes)
	for _, d := range from.diagnostics {
		notice := noticeOf(d)
		if d.isError() {
			s.Errors = append(s.Errors, notice)
			continue
		}
		// A destroy whose block is gone has neither address nor location. A check
		// block's warning always has a location.
		ours, blockGone := ourResource.MatchString(d.Address), d.Address == "" && notice.Location == "" && len(destroys) > 0
		if !ours && !blockGone {
			s.Warnings = append(s.Warnings, notice)
			continue
		}
		isList, err := s.addIfList(notice)
		if err != nil {
			return err
		}
		if isList {
			continue
		}
		text, line, found, err := tally.Cut(d.Detail)
		step := Step{Notice: notice, Line: line, Cautions: tally.Labelled(text, tally.CautionPrefix)}
		step.Summary, step.Detail = strings.TrimPrefix(d.Summary, tally.PlannedPrefix), text
		switch {
		case err != nil:
			return err
		case found && ours:
			steps = append(steps, step)
		case found && line.Destroy:
			unaddressed, extraTimes = append(unaddressed, step), append(extraTimes, from.times[d]-1)
		default:
			s.Warnings = append(s.Warnings, notice)
		}
	}
	matched, unmatched := matchDestroys(unaddressed, extraTimes, withoutDestroyStep(destroys, steps))
	for _, step := range unmatched {
		step.Detail = strings.TrimSpace(step.Detail + "\n" + step.String())
		s.Warnings = append(s.Warnings, step.Notice)
	}
	for _, step := range slices.Concat(steps, matched) {
		s.addStep(step)
	}
	return nil
}

// addIfList adds a warning that lists a book's writes, or that lists waiting edits.
func (s *Summary) addIfList(warning Notice) (isList bool, err error) {
	if waiting, found, err := tally.ParseWaiting(warning.Detail); found || err != nil {
		for _, edit := range waiting {
			s.Waiting = append(s.Waiting, WaitingEdit{warning.Address, edit})
		}
		return found, err
	}
	list, found, err := tally.ParseList(warning.Detail)
	if !found {
		return false, err
	}
	s.books[warning.Address] = true
	s.Rows.Adopted += list.Adopted
	s.Rows.Forgotten += list.Forgotten
	for _, name := range list.Deleted {
		s.DeletedRows = append(s.DeletedRows, DeletedRow{warning.Address, name})
	}
	for _, entry := range list.Entries {
		notice := Notice{Address: warning.Address, Summary: entry.Summary, Location: warning.Location}
		s.addStep(Step{Notice: notice, Line: entry.Line, Rows: entry.Rows, Cautions: entry.Cautions})
	}
	return true, nil
}

// addForcedReplacements covers -replace and replace_triggered_by. Terraform drops the warnings
// of the call that plans the new resource, which may buy again a subscription that is gone.
func (s *Summary) addForcedReplacements(changes []change) {
	const summary = "Replacing this resource may make writes that only the saved plan shows"
	for _, c := range changes {
		if address := c.Resource.Address; c.Action == replace && (c.Reason == "requested" || c.Reason == "replace_triggered_by") {
			s.addStep(Step{
				Notice: Notice{Address: address, Summary: summary},
				Line:   tally.Line{Costs: possibleCounters(address), Serious: true, Possible: true},
			})
		}
	}
}

func noticeOf(d diagnostic) Notice {
	notice := Notice{Address: d.Address, Summary: d.Summary, Detail: d.Detail}
	if d.Range.Filename != "" {
		notice.Location = fmt.Sprint(d.Range.Filename, ":", d.Range.Start.Line)
	}
	return notice
}

// matchDestroys pairs the destroy warnings that have no address with the destroys that have
// no warning. If there is no such destroy, the warnings cannot be this provider's.
//
// A destroy has one warning at most, so a repeated warning counts again only while a destroy
// is left for it. Distinct warnings all count, even if they outnumber the destroys, because
// dropping one might hide a real write.
func matchDestroys(warnings []Step, extraTimes []int, destroys []string) (matched, unmatched []Step) {
	if len(destroys) == 0 {
		return nil, warnings
	}
	matched = slices.Clone(warnings)
	for i, warning := range warnings {
		for range min(extraTimes[i], len(destroys)-len(matched)) {
			matched = append(matched, warning)
		}
	}
	if len(matched) == 1 && len(destroys) == 1 {
		matched[0].Address = destroys[0]
	}
	return matched, nil
}
