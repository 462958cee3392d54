package review

import (
	"fmt"
	"strings"
)

// maxForgotten is how many forgotten resources a page with a limit names.
const maxForgotten = 10

func (p page) deletedRows() *section {
	list := &section{
		head: "### Deleted rows\n\nThe book no longer manages these subscriptions. They carry on at Google as they are.\n\n",
		one:  "deleted row", many: "deleted rows",
	}
	for _, row := range p.DeletedRows {
		item := "- " + inline(p.clip(row.Name, maxName))
		if p.isOneOfSeveral(row.Address) {
			item += " (" + code(p.clip(row.Address, maxName)) + ")"
		}
		list.rows = append(list.rows, item+"\n")
	}
	return list
}

// unwritten lists the changes that send nothing to Google.
func (p page) unwritten() string {
	if p.Problem != nil {
		return ""
	}
	var lines strings.Builder
	add := func(number int, one, many, rest string) {
		if number > 0 {
			lines.WriteString("- " + counted(number, one, many) + rest + "\n")
		}
	}
	if p.Unwritten.Adopted > 0 {
		lines.WriteString("- " + resourcesAndRows(p.Unwritten.Adopted, p.Rows.Adopted) + " adopted with no write.\n")
	}
	if len(p.Forgotten) > 0 {
		lines.WriteString("- Only forgotten:\n")
	}
	for i, address := range p.Forgotten {
		if i == maxForgotten && p.limit != NoLimit {
			fmt.Fprintf(&lines, "  - and %d more, which `googlesubs-review -full` names\n", len(p.Forgotten)-i)
			break
		}
		lines.WriteString("  - " + code(p.clip(address, maxName)) + "\n")
	}
	add(p.Unwritten.Updated, "resource is", "resources are", " updated in Terraform's state with no write.")
	add(p.Unwritten.Moved, "resource is", "resources are", " only moved to a new address.")
	add(p.dataChanges, "change is", "changes are", " to `terraform_data`, which only keeps values in the state, unless it has a provisioner.")
	add(p.OtherChanges-p.dataChanges, "change belongs", "changes belong", " to other providers. Read the plan itself for those.")
	if lines.Len() == 0 {
		return ""
	}
	text := "### Other changes\n\n" + lines.String()
	// Writes are warnings, which Terraform prints last, and nothing marks the end of its stream.
	mayBeCutOff := !p.Saved && len(p.Steps)+len(p.Possible)+len(p.books) == 0
	if mayBeCutOff && p.Unwritten.Adopted+p.Unwritten.Forgotten+p.Unwritten.Updated > 0 {
		text += "\nIf terraform plan was stopped before it finished, this page may lack some writes.\n"
	}
	return text
}

func (p page) limitsOfSavedPlan() string {
	if !p.Saved || p.Problem != nil {
		return ""
	}
	return "### What a saved plan cannot tell\n\n" +
		"Terraform does not save a plan's warnings. So this page lacks the provider's advice, earlier writes that are unconfirmed, " +
		"edits that wait for `apply_on`, and the numbers of a book's rows and which were deleted. " +
		"It cannot say whether a deletion policy still has anything to do. To see all that, review the output of `terraform plan -json`.\n"
}
