package e2e

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/review"
	"terraform-provider-googlesubs/internal/tally"
)

func TestSevenEditsAmongTwoHundredRowsFitAScreen(t *testing.T) {
	w := newWorld(t)
	rows := "customer,sku_id,seats,plan,renewal_type,suspended,allow_commitment\n"
	for number := 2; number <= 201; number++ {
		name := fmt.Sprint("row", number)
		w.load(holds(name, onFlexible))
		rows += name + ".example," + standard + ",20,FLEXIBLE,,no,\n"
	}
	w.adoptBook(rows, bookBlock())
	edit := func(number int, cells string) {
		start := fmt.Sprintf("row%d.example,", number)
		w.editBook(start+standard+",20,FLEXIBLE,,no,", start+cells)
	}
	edit(7, standard+",25,FLEXIBLE,,no,")
	edit(19, standard+",10,FLEXIBLE,,no,")
	edit(42, standard+",20,FLEXIBLE,,yes,")
	edit(77, standard+",20,FLEXIBLE,,yes,")
	edit(120, plus+",20,FLEXIBLE,,no,")
	edit(150, standard+",20,ANNUAL_MONTHLY_PAY,,no,yes")
	edit(201, standard+",30,FLEXIBLE,,no,")
	w.atGoogle("row201", `"seats": 22`)

	printed := w.run("plan", "-no-color").Stdout
	contains(t, printed, "makes 7 writes")
	if lines := strings.Count(printed, "\n"); lines > 60 {
		t.Errorf("the plan takes %d lines:\n%s", lines, printed)
	}

	totals := tally.Costs{tally.Writes: 7, tally.Suspensions: 2, tally.Switches: 1, tally.AnnualTerms: 1, tally.AnnualSeats: 20}
	page := w.plan().reviewsAs(totals, review.Unwritten{}).Markdown(review.CommentLimit)
	contains(t, page, "## 7 writes to Google", "row 7", "row 19", "row 42", "row 77", "row 120", "row 150", "row 201",
		"it was 20, Google has 22, and the book says 30")
}
