package book

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// stateVersion is the format of State. Every later release must read it.
const stateVersion = 2

// State is all that a plan needs besides the file: what was accepted, and the last read.
type State struct {
	Version  int     `json:"version"`
	Accepted []Entry `json:"accepted"`
	// WaitingRows holds the dates of the new rows that wait, in case the file loses its column apply_on.
	WaitingRows []WaitingRow `json:"waiting_rows,omitempty"`
	// AppliedAt is when the last apply ended, by the clock of the machine that ran it. A refresh keeps it.
	AppliedAt time.Time `json:"applied_at,omitzero"`
	// Unconfirmed holds the writes that must not be sent again.
	Unconfirmed reconcile.Record `json:"unsettled,omitempty"`
	// SuspendedSince holds, by ID/SKU, when a reseller's suspension was made or first
	// seen. Google keeps no such time.
	SuspendedSince map[string]time.Time `json:"suspended_since,omitempty"`
	// LastNote is the number of the last pull that Accepted has taken in from a note of format 1.
	LastNote int `json:"last_pull,omitempty"`
	// AwaitsFile is true of a book that was started with no file, until a refresh finds the one that a pull has made.
	AwaitsFile bool `json:"awaits_file,omitempty"`

	Read Read `json:"read"`
}

// Read is what one refresh learnt of Google, for one content of the file.
type Read struct {
	// Digest is the file's.
	Digest string    `json:"digest"`
	Time   time.Time `json:"time,omitzero"`
	// Edits has a fingerprint of each edit that the file then had.
	Edits []string `json:"edits,omitempty"`
	// PredatesWrite is true if an apply has since sent a write whose result no read has shown.
	PredatesWrite bool `json:"predates_write,omitempty"`
	// TestOnly is true if the refresh ran under test_only, and so did the plan after it.
	TestOnly bool `json:"test_only,omitempty"`
	// AdoptedCells is true if the refresh adopted cells in the columns that format 1 lacked.
	AdoptedCells bool `json:"adopted_cells,omitempty"`
	// Customers holds the reseller's own, by unique ID. Details holds the details of those whose rows give any.
	Customers map[string]reseller.Account `json:"customers"`
	Details   map[string]reseller.Fields  `json:"details,omitempty"`
	// Answers holds what Google said of each name that it was asked about.
	Answers map[string]Answer `json:"answers,omitempty"`
	// CustomerPlans holds the customers who are to be created, transferred in or given other details, by ID or domain.
	CustomerPlans map[string]CustomerPlan `json:"arrivals,omitempty"`
}

// Answer is what Google said of one name.
type Answer struct {
	CustomerID string            `json:"id,omitempty"`
	Relation   reseller.Relation `json:"standing,omitempty"`
	// Refusal is set if the name does not tell Google who is meant.
	Refusal string `json:"refusal,omitempty"`
}

// Pack gives the state as one string. Terraform would take many seconds over as many objects.
func (s State) Pack() (string, error) {
	s.Version = stateVersion
	var packed bytes.Buffer
	compressor, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // The level is valid.
	err := errors.Join(json.NewEncoder(compressor).Encode(s), compressor.Close())
	return base64.StdEncoding.EncodeToString(packed.Bytes()), err
}

// Unpack is the reverse of Pack. It reads every earlier format too.
func Unpack(packed string) (state State, err error) {
	var data []byte
	reader, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(packed)))
	if err == nil {
		data, err = io.ReadAll(reader)
	}
	if err == nil {
		err = json.Unmarshal(data, &state)
	}
	if err == nil && state.Version == 1 {
		err = state.migrateFormat1(data)
	}
	switch {
	case state.Version > stateVersion:
		return State{}, fmt.Errorf("the book's snapshot has format %d, and this release reads up to %d; install the newer release",
			state.Version, stateVersion)
	case err != nil:
		return State{}, fmt.Errorf("the book's snapshot is damaged (%w); restore the state from a backup", err)
	}
	return state, nil
}

// AcceptedFile stands in for a file that cannot be read. It has the rows of the last apply.
func (s State) AcceptedFile() File {
	file := File{isFromState: true}
	for _, entry := range s.Accepted {
		if !entry.Deleted {
			file.Rows = append(file.Rows, Row{Customer: entry.Customer, CustomerID: entry.CustomerID, SKU: entry.SKU, Cells: entry.Cells})
		}
	}
	return file
}

func subscriptionKey(customer, sku string) string { return customer + "/" + sku }
