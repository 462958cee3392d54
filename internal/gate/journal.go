package gate

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"os"
	"strings"
	"sync"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// journal appends JSON Lines to journal_file: one before each write, and one with its outcome.
type journal struct {
	mu sync.Mutex
	// run is a random ID, which is chosen at the first write. attempts numbers the run's writes.
	run      string
	attempts int
}

// journalLine is a released format. Add keys to it, and never rename or remove one.
type journalLine struct {
	Time time.Time `json:"time"`
	Run  string    `json:"run"`
	// Write is the same in the two lines of one attempt.
	Write    int              `json:"write"`
	Outcome  string           `json:"outcome"`
	Subject  string           `json:"subject"`
	Customer string           `json:"customer,omitempty"`
	Kind     string           `json:"kind"`
	Counts   map[string]int64 `json:"counts"`
	Sentence string           `json:"sentence"`
}

// journalEntry writes the lines of one job. It does nothing if there is no file.
type journalEntry struct {
	journal *journal
	file    string
	line    journalLine
	// numbers holds the number of each write's latest attempt, by the write's key.
	numbers table[string, int]
}

func (j *journal) entryFor(file, name string, subject reconcile.Subject) *journalEntry {
	return &journalEntry{journal: j, file: file, line: journalLine{Subject: name, Customer: subject.Customer}}
}

// sending returns only once the line is on the disk, so that even a run that is killed leaves a trace.
func (e *journalEntry) sending(write reconcile.Write) error {
	e.journal.mu.Lock()
	if e.journal.run == "" {
		e.journal.run = strings.ToLower(rand.Text()[:12])
	}
	e.journal.attempts++
	e.line.Run = e.journal.run
	e.numbers.set(write.Key, e.journal.attempts)
	e.journal.mu.Unlock()

	if err := e.append(write, "sending"); err != nil {
		return &gapi.Error{
			Cause: "the journal cannot be written", Evidence: err.Error() + ".",
			Remedy: "The write was not sent. Make the folder of journal_file, or give a file that Terraform may append to, and apply again.",
		}
	}
	return nil
}

func (e *journalEntry) ended(write reconcile.Write, fate reconcile.Fate) error {
	return e.append(write, string(fate))
}

func (e *journalEntry) append(write reconcile.Write, outcome string) error {
	if e.file == "" {
		return nil
	}
	line := e.line
	line.Time, line.Write, line.Outcome = time.Now().UTC().Truncate(time.Second), e.numbers[write.Key], outcome
	line.Kind, line.Sentence, line.Counts = write.Kind.Name, write.Sentence()+".", map[string]int64{}
	for counter, amount := range write.Costs {
		if amount != 0 {
			line.Counts[tally.Names[counter]] = amount
		}
	}
	data, err := json.Marshal(line)
	if err != nil {
		return err
	}
	// Each provider block is a process of its own. One append of a whole line keeps their lines apart.
	file, err := os.OpenFile(e.file, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(append(data, '\n'))
	return errors.Join(err, file.Sync(), file.Close())
}
