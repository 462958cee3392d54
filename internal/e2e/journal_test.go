package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
)

type journalLine struct {
	Time                                            time.Time
	Run, Outcome, Subject, Customer, Kind, Sentence string
	Write                                           int
	Counts                                          map[string]int64
}

func (w *world) journal() (lines []journalLine) {
	w.Helper()
	for text := range strings.Lines(w.read("journal.jsonl")) {
		var line journalLine
		w.must(json.Unmarshal([]byte(text), &line))
		if line.Time.IsZero() || line.Run == "" || line.Write == 0 || line.Subject == "" {
			w.Errorf("the line is not whole: %s", text)
		}
		lines = append(lines, line)
	}
	return lines
}

// outcomes gives those of one kind of write, in order.
func outcomes(lines []journalLine, kind string) string {
	var found []string
	for _, line := range lines {
		if line.Kind == kind {
			found = append(found, line.Outcome)
		}
	}
	return strings.Join(found, " ")
}

func TestTheJournalRecordsWhatWasReallySent(t *testing.T) {
	w := newWorld(t, acme, aSubscription(annual), aPurchase(), holds("birch", onFlexible), holds("cedar", onFlexible))
	w.setenv("GOOGLESUBS_JOURNAL_FILE=journal.jsonl")
	settings := providerBlock(`retry_timeout = "2s"`) + providerBlock(`alias = "play"`, `journal_file = "journal.jsonl"`)
	w.adoptBook(
		"customer,sku_id,seats,suspended\nbirch.example,"+standard+",20,no\n",
		settings,
		bookBlock("whole_book = false"),
		subscription(),
	)

	w.editBook(",no", ",yes")
	w.configure(settings, bookBlock("whole_book = false"), subscription("seats = 25"),
		purchase("canceled = true", "provider = googlesubs.play"),
		namedSubscription("lost", `customer = "cedar.example"`, sku(identity), mayOrder, flexible, "seats = 5")).
		plan().
		succeeds()
	if _, err := os.Stat(filepath.Join(w.Dir, "journal.jsonl")); !os.IsNotExist(err) {
		t.Fatalf("a plan, or an apply with no write, made the journal: %v", err)
	}
	w.load(subscriptionBecomes(`"seats": 23`))
	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.suspend", Status: 400, Times: -1},
		emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.insert"},
		emulator.Fault{Kind: emulator.FailAfter, Method: "subscriptions.changeSeats"})
	w.applySaved().fails("book.csv")

	lines := w.journal()
	for kind, want := range map[string]string{
		"add_annual_seats": "sending done", "suspend": "sending refused", "buy": "sending unknown", "cancel": "sending done",
	} {
		equal(t, kind, outcomes(lines, kind), want)
	}
	added := lines[slices.IndexFunc(lines, func(line journalLine) bool { return line.Kind == "add_annual_seats" })]
	equal(t, "the seats that were added", fmt.Sprint(added.Customer, " ", added.Counts), "acme.example map[annual_seats:2 writes:1]")
	contains(t, added.Sentence, "Adds 2 seats", "23 to 25")
	equal(t, "the journal holds the token", strings.Contains(w.read("journal.jsonl"), token[:24]), false)
	w.hasState(theBook, "writes=[]")

	if _, err := exec.LookPath("jq"); err != nil {
		t.Skip("the guide's commands need jq")
	}
	_, commands, _ := strings.Cut(readGuide(t, "guides/journal.md"), "```shell\n")
	history, commands, _ := strings.Cut(commands, "```")
	_, commands, _ = strings.Cut(commands, "```shell\n")
	seats, _, _ := strings.Cut(commands, "```")
	contains(t, w.mustRun(history), "done", "Adds 2 seats to acme.example")
	equal(t, "the month's seats", strings.TrimSpace(w.mustRun(strings.Replace(seats, "2027-02", added.Time.Format("2006-01"), 1))), "2")
}

func TestNoWriteIsSentIfTheJournalCannotBeWritten(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(providerBlock(`journal_file = "logs/journal.jsonl"`), subscription(suspend)).apply().
		fails("the journal cannot be written", "Make the folder")
	w.wrote()
	w.must(os.Mkdir(filepath.Join(w.Dir, "logs"), 0o700))
	w.apply().succeeds()
	w.wrote("suspend")
}
