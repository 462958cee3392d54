package book_test

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/book"
)

// stateInFormat1 is what testdata/state-1.txt holds. Users have such states, so never write that file anew.
func stateInFormat1() book.State {
	held := reseller.Account{
		Relation: reseller.Managed, CustomerID: "C0acme", Domain: "acme.example", CustomerType: "domain",
		Subscriptions: []reseller.Subscription{{
			ID: "11", SKU: "1010020028", SKUName: "Standard", Status: "SUSPENDED", SuspensionReasons: []string{"RESELLER_INITIATED"},
			Plan:  "ANNUAL_MONTHLY_PAY",
			Seats: new(int64(30)), LicensedSeats: new(int64(5)), RenewalType: "CANCEL", InTrial: new(false), CommitmentEnd: today.Add(day),
			PurchaseOrderID: "PO-1", DealCode: "DEAL",
		}},
	}
	return book.State{
		Version: 2, LastNote: 4,
		Accepted: []book.Entry{
			{
				Customer: "acme.example", CustomerID: "C0acme", SKU: "1010020028",
				FromFormat1: true, WasAnnual: true, Edits: map[book.Column]book.Edit{book.Seats: {Earlier: []string{"25"}}},
				Cells: book.Cells{
					book.Seats: "30", book.Plan: "ANNUAL_MONTHLY_PAY", book.RenewalType: "CANCEL", book.Suspended: "yes", book.StartPaidService: "no",
					book.CreateIfMissing: "yes",
					book.AllowCommitment: "no", book.PurchaseOrderID: "PO-1", book.DealCode: "DEAL", book.SwitchFrom: "1010020027", book.Token: "ab12",
					book.SKU: "1010020028",
				},
			},
			{Customer: "birch.example", SKU: "Google-Vault", Cells: book.Cells{book.SKU: "Google-Vault"}, Deleted: true, FromFormat1: true},
		},
		Unconfirmed: reconcile.Record{{
			ID: "abcd2345", Key: "insert C0acme/1010050001", Summary: "Orders it", Argument: "create_if_missing",
			Request: "C0acme/1010050001",
		}},
		SuspendedSince: map[string]time.Time{"C0acme/1010020028": today.Add(-day)},
		Read: book.Read{
			Digest: "0123456789abcdef", Time: today, TestOnly: true, Customers: map[string]reseller.Account{"C0acme": held},
			Answers: map[string]book.Answer{
				"apex.example": {CustomerID: "C0acme", Relation: reseller.Managed},
				"team.example": {Refusal: "Teams share it."},
			},
		},
	}
}

func TestAStateInFormat1OpensWhole(t *testing.T) {
	stored, err := os.ReadFile("testdata/state-1.txt")
	if err != nil {
		t.Fatal(err)
	}
	state, err := book.Unpack(string(stored))
	if want := stateInFormat1(); err != nil || !reflect.DeepEqual(state, want) {
		t.Fatalf("got %+v, %v\nwant %+v", state, err, want)
	}
}

func TestAStateThatCannotBeOpenedGivesTheWayOut(t *testing.T) {
	pack := func(text string) []byte {
		var packed bytes.Buffer
		compressor := gzip.NewWriter(&packed)
		_, _ = compressor.Write([]byte(text))
		_ = compressor.Close()
		return packed.Bytes()
	}
	wrongSum := pack(`{"version": 1}`)
	wrongSum[len(wrongSum)-5]++
	for name, c := range map[string]struct {
		packed []byte
		advice string
	}{
		"empty":          {nil, "restore the state"},
		"cut short":      {pack(`{"version": 1, "accepted": []}`)[:20], "restore the state"},
		"a changed byte": {wrongSum, "restore the state"},
		"a later format": {pack(`{"version": 3, "accepted": {}}`), "install the newer release"},
	} {
		if _, err := book.Unpack(base64.StdEncoding.EncodeToString(c.packed)); err == nil || !strings.Contains(err.Error(), c.advice) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
