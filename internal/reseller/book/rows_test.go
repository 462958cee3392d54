package book_test

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
)

// The tests write a row as "acme standard seats=30", with "; " between two. The customer acme has the
// domain acme.example and the unique ID C0acme, unless id= says otherwise. A row of a file has only the ID that it gives.

const day = 24 * time.Hour

var (
	today = time.Date(2030, time.June, 1, 0, 0, 0, 0, time.UTC)
	skus  = map[string]string{
		"starter": "1010020027", "standard": "1010020028", "plus": "1010020025", "vault": "Google-Vault", "free": "1010010001",
	}
	keys = map[string]book.Column{
		"seats": book.Seats, "plan": book.Plan, "renewal": book.RenewalType, "suspended": book.Suspended, "start": book.StartPaidService,
		"create": book.CreateIfMissing, "commit": book.AllowCommitment, "order": book.PurchaseOrderID, "deal": book.DealCode,
		"from": book.SwitchFrom, "token": book.Token, "transfer": book.Transfer, "on": book.ApplyOn,
		"contact": book.ContactName, "phone": book.PhoneNumber, "city": book.Locality,
	}
	words = map[string]string{
		"flexible": "FLEXIBLE", "annual": "ANNUAL_MONTHLY_PAY", "yearly": "ANNUAL_YEARLY_PAY",
		"renew": "AUTO_RENEW_MONTHLY_PAY", "payg": reseller.RenewalToFlexible,
	}
)

type written struct {
	name, sku string
	fields    map[string]string
}

func parse(text string) (rows []written) {
	for line := range strings.SplitSeq(text, "; ") {
		parts := strings.Fields(line)
		if len(parts) == 0 {
			continue
		}
		row := written{parts[0], skus[parts[1]], map[string]string{}}
		for _, part := range parts[2:] {
			key, value, _ := strings.Cut(part, "=")
			row.fields[key] = cmp.Or(words[value], skus[value], value, book.Yes)
		}
		rows = append(rows, row)
	}
	return rows
}

func (w written) customer() string {
	switch {
	case w.name == "?":
		return ""
	case strings.HasPrefix(w.name, "C0"):
		return w.name
	}
	return w.name + ".example"
}

func (w written) id() string { return cmp.Or(w.fields["id"], "C0"+strings.TrimPrefix(w.name, "C0")) }

func (w written) cells() (cells book.Cells) {
	for key, column := range keys {
		cells[column] = w.fields[key]
	}
	cells[book.Token] = book.Fingerprint(cells[book.Token])
	if w.fields["details"] != "" {
		cells[book.AlternateEmail], cells[book.OrganizationName] = "it@mail.example", "New Ltd"
		cells[book.ContactName], cells[book.PostalCode], cells[book.CountryCode] = cmp.Or(cells[book.ContactName], "Desk"), "94043", "US"
	}
	return cells
}

// fileOf takes a row that says bad for one that cannot be read, and one that says details for a customer who can be created.
func fileOf(text string) book.File {
	var file book.File
	for i, w := range parse(text) {
		if w.fields["bad"] != "" {
			file.Problems = append(file.Problems, book.Problem{Row: i + 2, Customer: w.customer(), Text: "unreadable"})
			continue
		}
		file.Rows = append(file.Rows, book.Row{
			Number: i + 2, Customer: w.customer(), CustomerID: w.fields["id"], SKU: w.sku, Cells: w.cells(), TransferToken: w.fields["token"],
		})
	}
	return file
}

// stateOf knows no customer but those at Google. There, a subscription is active and flexible, with 30 seats and 5 users.
func stateOf(accepted, google string, file book.File) book.State {
	state := book.State{Read: book.Read{Digest: file.Digest(), Time: today}}
	state.Read.Customers, state.Read.Answers = map[string]reseller.Account{}, map[string]book.Answer{}
	for _, w := range parse(accepted) {
		entry := book.Entry{Customer: w.customer(), CustomerID: w.id(), SKU: w.sku, Cells: w.cells(), Deleted: w.fields["deleted"] != ""}
		entry.Cells[book.SKU], entry.WasAnnual = w.sku, w.fields["new_term"] == ""
		state.Accepted = append(state.Accepted, entry)
		state.Read.Answers[w.id()] = book.Answer{Relation: reseller.Foreign}
	}
	for _, row := range file.Rows {
		state.Read.Answers[row.Customer] = book.Answer{Relation: reseller.Unknown}
	}
	for _, w := range parse(google) {
		atGoogle := state.Read.Customers[w.id()]
		atGoogle.Relation, atGoogle.CustomerID, atGoogle.Domain = reseller.Managed, w.id(), w.customer()
		atGoogle.Subscriptions = append(atGoogle.Subscriptions, w.subscription())
		state.Read.Customers[w.id()] = atGoogle
	}
	return state
}

func (w written) subscription() reseller.Subscription {
	seats, _ := strconv.ParseInt(cmp.Or(w.fields["seats"], "30"), 10, 64)
	s := reseller.Subscription{
		ID: "1", SKU: w.sku, Status: reseller.Active, Plan: catalog.PlanName(cmp.Or(w.fields["plan"], "FLEXIBLE")),
		Seats: &seats, LicensedSeats: new(int64(5)),
		RenewalType: w.fields["renewal"], InTrial: new(w.fields["trial"] != ""), DealCode: w.fields["deal"],
	}
	if s.Plan.Annual() {
		s.CommitmentEnd = today.Add(100 * day)
	}
	if reason := w.fields["suspended"]; reason != "" {
		s.Status, s.SuspensionReasons = reseller.Suspended, []string{strings.Replace(reason, book.Yes, reseller.ByReseller, 1)}
	}
	return s
}

// pulledInto does to a file what the sheet does to a real one.
func pulledInto(file book.File, updates []book.Update) book.File {
	file.Rows = slices.Clone(file.Rows)
	last := 1
	for _, row := range file.Rows {
		last = max(last, row.Number)
	}
	for _, u := range updates {
		now := u.After
		now.CustomerID, now.Record = u.Before.CustomerID, nil
		if now.Cells[book.Token] == "" {
			now.TransferToken = ""
		}
		if text := u.Record(now, false).String(); text != "" {
			now.Record = &book.Record{}
			if err := now.Record.UnmarshalText([]byte(text)); err != nil {
				panic(err)
			}
		}
		if u.Before.Number == 0 {
			last++
			now.Number = last
			file.Rows = append(file.Rows, now)
		} else {
			file.Rows[slices.IndexFunc(file.Rows, func(row book.Row) bool { return row.Number == now.Number })] = now
		}
	}
	return file
}

func spell(file book.File) string {
	var lines []string
	for _, row := range file.Rows {
		lines = append(lines, strings.Join(slices.Concat([]string{row.Customer, row.CustomerID, row.SKU}, row.Cells[:]), ","))
	}
	return strings.Join(lines, "\n")
}

// findings gives a line for all that a plan would show.
func findings(c book.Comparison) (lines []string) {
	for _, write := range c.Writes {
		kind := "write: "
		if write.Serious {
			kind = "serious: "
		}
		lines = append(lines, kind+write.Sentence()+". "+strings.Join(write.CautionTexts(), " "))
	}
	for _, problem := range c.Problems {
		lines = append(lines, "error: "+string(problem.Column)+" "+problem.Text)
	}
	for _, note := range c.Notes {
		lines = append(lines, "note: "+note.Text)
	}
	for _, edit := range c.Waiting {
		lines = append(lines, "waiting: "+edit.Summary)
	}
	for i, differences := range [][]book.Difference{c.Drift.Cells, c.Drift.Unlisted, c.Drift.Gone, c.Drift.LongSuspensions} {
		for _, difference := range differences {
			lines = append(lines, []string{"drift: ", "unlisted: ", "gone: ", "long: "}[i]+difference.Text)
		}
	}
	return lines
}

// expect takes each wanted line as a kind, a colon, and a part of the text.
func expect(t tester, what string, got []string, want ...string) {
	t.Helper()
	matches := func(got, want string) bool {
		kind, text, _ := strings.Cut(want, ": ")
		return strings.HasPrefix(got, kind) && strings.Contains(got, text)
	}
	if !slices.EqualFunc(got, want, matches) {
		t.Fatalf("%s:\n  %s\nwant:\n  %s", what, strings.Join(got, "\n  "), strings.Join(want, "\n  "))
	}
}
