package book

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reseller/book"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
	"terraform-provider-googlesubs/internal/reseller/subscription"
	"terraform-provider-googlesubs/internal/tally"
)

// How many of each a message names before it only counts.
const (
	maxDifferences = 3
	maxNamed       = 20
	maxProblems    = 200
	maxFailures    = 20
)

// The plan for a pull has a name of its own, so as not to replace one that is being approved. PowerShell would split a name with a dot.
// An edit cannot fail a plan that only refreshes, which matters where the pull is to take that edit back.
const (
	howToPull      = "terraform plan -out=pullplan\n  terraform show -json pullplan | googlesubs-pull"
	howToOverwrite = "terraform plan -refresh-only -out=pullplan\n  terraform show -json pullplan | googlesubs-pull -overwrite"
)

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

// bullets lists the first lines, and counts the rest.
func bullets(lines []string, most int) string {
	if len(lines) > most {
		lines = append(lines[:most:most], fmt.Sprintf("and %d more", len(lines)-most))
	}
	if len(lines) == 0 {
		return ""
	}
	return "- " + strings.Join(lines, "\n- ")
}

func describe(differences []book.Difference) []string {
	slices.SortStableFunc(differences, func(a, b book.Difference) int { return cmp.Compare(a.Row, b.Row) })
	lines := make([]string, len(differences))
	for i, difference := range differences {
		lines[i] = difference.Text
		if difference.Row > 0 {
			lines[i] = fmt.Sprintf("row %d, %s", difference.Row, difference.Text)
		}
	}
	return lines
}

func locate(file *sheet.Sheet, problems []book.Problem) []string {
	lines := make([]string, len(problems))
	for i, problem := range problems {
		lines[i] = file.Describe(problem)
	}
	return lines
}

func reportWrites(diags *diag.Diagnostics, file *sheet.Sheet, comparison book.Comparison) {
	list := tally.List{Deleted: comparison.Deleted, Adopted: comparison.Adopted}
	for _, write := range comparison.Writes {
		numbers := make([]string, len(write.Rows))
		for i, row := range write.Rows {
			numbers[i] = strconv.Itoa(row)
		}
		rows := "row "
		if len(numbers) > 1 {
			rows = "rows "
		}
		list.Entries = append(list.Entries, tally.Entry{
			Rows: rows + strings.Join(numbers, ", "), Summary: write.Sentence(), Cautions: write.CautionTexts(),
			Line: tally.Line{Costs: write.Costs, Serious: write.Serious},
		})
	}
	if len(list.Entries)+len(list.Deleted)+list.Adopted > 0 {
		diags.AddWarning(tally.PlannedPrefix+file.Name()+" makes "+counted(len(list.Entries), "write", "writes")+" to Google", list.String())
	}
}

func reportWaiting(diags *diag.Diagnostics, edits []book.WaitingEdit) {
	var waiting tally.Waiting
	for _, edit := range edits {
		due := tally.Due{At: edit.Until, Renewal: edit.ForRenewal}
		waiting = append(waiting, tally.WaitingEdit{Due: due, Rows: fmt.Sprint("row ", edit.Row), Summary: edit.Summary})
	}
	if len(waiting) > 0 {
		diags.AddWarning(tally.WaitingSummary, waiting.String())
	}
}

func reportMissingFile(diags *diag.Diagnostics, file *sheet.Sheet) {
	if !file.Exists() {
		diags.AddWarning(file.Name()+" does not exist yet, and the first pull will make it",
			"If you meant a file that you already have, correct path. Otherwise apply, and then fill the new file from Google:\n"+
				"  terraform show -json | googlesubs-pull")
	}
}

// reportUpgrade is given until an apply has stored the refresh, or a pull has recorded the cells.
func reportUpgrade(diags *diag.Diagnostics, file *sheet.Sheet, state book.State) {
	if state.Read.AdoptedCells {
		diags.AddWarning(file.Name()+" has cells in columns that this release is the first to write",
			"They are the customers' details, transfer and apply_on. They are adopted as they stand, so none of them counts as an edit yet. "+
				"Apply or pull once before you edit them. A pull replaces details with Google's, "+
				"so if such a column holds notes of your own, first give it another header.")
	}
}

func reportProblems(diags *diag.Diagnostics, file *sheet.Sheet, problems []book.Problem, skip bool) {
	if len(problems) == 0 {
		return
	}
	listed := bullets(locate(file, problems), maxProblems)
	if !skip {
		diags.AddError(file.Name()+" has "+counted(len(problems), "error", "errors"), report.Paragraphs(listed,
			"To apply the other customers' edits meanwhile, set skip_bad_rows = true."))
		return
	}
	var customers []string
	for _, problem := range problems {
		customers = append(customers, cmp.Or(problem.Customer, "a row that names no customer"))
	}
	slices.Sort(customers)
	customers = slices.Compact(customers)
	diags.AddWarning(file.Name()+" leaves out "+counted(len(customers), "customer", "customers")+", whose edits are not applied",
		report.Paragraphs("Left out: "+strings.Join(customers, ", ")+".", listed))
}

// reportApplyNotes has a summary of its own, because Terraform would fold it into the plan's warning.
func reportApplyNotes(diags *diag.Diagnostics, file *sheet.Sheet, notes []book.Problem) {
	if len(notes) > 0 {
		diags.AddWarning("The apply of "+file.Name()+" did not go exactly as planned", bullets(locate(file, notes), maxProblems))
	}
}

func reportNotes(diags *diag.Diagnostics, file *sheet.Sheet, notes []book.Problem) {
	if lines := append(locate(file, notes), file.Warnings...); len(lines) > 0 {
		diags.AddWarning(file.Name()+" has "+counted(len(lines), "thing", "things")+" to check", bullets(lines, maxProblems))
	}
}

func reportDrift(diags *diag.Diagnostics, file *sheet.Sheet, drift book.Drift) {
	var counts, lists []string
	add := func(differences []book.Difference, one, many string) {
		if len(differences) > 0 {
			counts = append(counts, counted(len(differences), one, many))
			lists = append(lists, bullets(describe(differences), maxDifferences))
		}
	}
	add(drift.Cells, "changed cell", "changed cells")
	add(drift.Unlisted, "subscription with no row", "subscriptions with no row")
	add(drift.Gone, "row that is gone", "rows that are gone")
	if len(counts) > 0 && file.Exists() {
		advice := "The apply leaves all of this as it is at Google. To bring it into the file:\n  " + howToPull
		if len(drift.Gone) > 0 {
			advice += "\nA pull deletes no row: delete those that it reports as gone."
		}
		diags.AddWarning("Google differs from "+file.Name()+": "+strings.Join(counts, ", "),
			report.Paragraphs(strings.Join(lists, "\n"), advice))
	}
	if long := drift.LongSuspensions; len(long) > 0 {
		const limit = subscription.SuspensionLimitDays
		advice := fmt.Sprintf("After %d days Google may refuse to activate a subscription, cancel it, or take the customer away. "+
			"To keep one, write no under suspended.", limit)
		diags.AddWarning(fmt.Sprintf("%s in %s near or past day %d", counted(len(long), "suspension", "suspensions"), file.Name(), limit),
			report.Paragraphs(bullets(describe(long), maxNamed), advice))
	}
}

func reportAdoption(diags *diag.Diagnostics, file *sheet.Sheet, adoption book.Adoption) {
	var counts []string
	if n := len(adoption.Differences); n > 0 {
		counts = append(counts, counted(n, "cell differs", "cells differ")+" from Google")
	}
	if n := len(adoption.Waiting); n > 0 {
		counts = append(counts, counted(n, "row asks", "rows ask")+" for a subscription that is missing")
	}
	if len(counts) > 0 {
		diags.AddWarning(file.Name()+" is adopted, and "+strings.Join(counts, "; "), report.Paragraphs(
			bullets(slices.Concat(describe(adoption.Waiting), describe(adoption.Differences)), maxNamed),
			"Nothing was written. The next plan shows these as edits. To take Google's side instead:\n  "+howToOverwrite))
	}
}

func reportChangedFile(diags *diag.Diagnostics, file *sheet.Sheet) {
	diags.AddError("The cells of "+file.Name()+" have changed since the plan's refresh",
		"The file was edited or pulled after the plan was made, or the plan has -refresh=false. "+
			"Nothing was sent. Run terraform plan again, and review it.")
}

// reportFailures says what was really sent, since Terraform has just repeated the plan's list of writes.
func reportFailures(diags *diag.Diagnostics, file *sheet.Sheet, planned int, outcome book.Outcome) {
	if len(outcome.Failures) == 0 {
		return
	}
	var texts, others, sent []string
	for i, failure := range outcome.Failures {
		if i < maxFailures {
			detail := strings.ReplaceAll(failure.Err.Detail(), "\n\n", "\n")
			texts = append(texts, fmt.Sprintf("row %d, %s: %s.\n%s", failure.Row, failure.Customer, failure.Err.Cause, detail))
		} else {
			others = append(others, failure.Customer)
		}
	}
	if len(others) > 0 {
		texts = append(texts, "These failed too: "+strings.Join(others, ", ")+".")
	}
	for _, write := range outcome.Sent {
		sent = append(sent, fmt.Sprintf("row %d: %s", write.Rows[0], write.Sentence()))
	}
	summary := "The plan had " + counted(planned, "write", "writes") + ". None has taken effect."
	if len(sent) > 0 {
		summary = "The plan had " + counted(planned, "write", "writes") + ". Only these have taken effect, or may have:"
	}
	diags.AddError("Cannot apply "+file.Name()+" for "+counted(len(outcome.Failures), "customer", "customers"),
		report.Paragraphs(append(texts, summary, bullets(sent, maxProblems),
			"Whatever was not sent stays an edit, and the next plan shows it.")...))
}

func reportForgetting(diags *diag.Diagnostics, state book.State) {
	var lines []string
	for _, sent := range state.Unconfirmed {
		lines = append(lines, sent.Summary)
	}
	if len(lines) > 0 {
		diags.AddWarning("The book is forgotten while a write is unconfirmed", report.Paragraphs(bullets(lines, maxProblems),
			"No read has shown what came of these, and a new book would send them again. Look in the Partner Sales Console first."))
	}
}
