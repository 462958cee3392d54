package book_test

import (
	"errors"
	"reflect"
	"testing"

	"terraform-provider-googlesubs/internal/reseller/book"
)

// Users have such records in their files, so this text must never change.
const recordInFormat1 = "bgcmgbmHmsMjdMRtsGtJdMRtsGKjqVfctHMjMPmcJqJbdbmPjgMfdscBjmMfbsCKbbcmgbmCjsQBgbbccMfbhbBcbb" +
	"hBbbmPjgMfdscBjmMfbsCMdbbbdkDdMvVkgRPsgbPdSmdFvCKJjQMMRbWkg"

func TestARecordInFormat1OpensWhole(t *testing.T) {
	first, last := book.Version{Applies: 0, Pulls: 1}, book.Version{Applies: 2, Pulls: 130}
	want := &book.Record{
		CustomerID: "C0acme", Customer: "acme.example", Version: last, FormerSKUs: []string{"1010020027"}, IsAnnual: true, SuspendedSince: today,
		Cells: []book.RecordedCell{
			{Column: book.Seats, Value: "35", Version: last},
			{Column: book.RenewalType, Value: "CANCEL", Version: first},
			{Column: book.AllowCommitment, Version: last},
			{Column: book.SKU, Value: "1010020028", Version: first},
			{Column: book.ContactName, Value: "Büro, 2. Stock", Version: first},
		},
	}
	if want.String() != recordInFormat1 {
		t.Errorf("it is now written %s", want)
	}
	var read book.Record
	err := read.UnmarshalText([]byte(recordInFormat1))
	got := book.Record{
		CustomerID: read.CustomerID, Customer: read.Customer, Version: read.Version, FormerSKUs: read.FormerSKUs,
		IsAnnual: read.IsAnnual, SuspendedSince: read.SuspendedSince, Cells: read.Cells,
	}
	if err != nil || !reflect.DeepEqual(got, *want) {
		t.Errorf("got %+v, %v\nwant %+v", got, err, *want)
	}
}

func TestARecordThatWasChangedOrCutIsNotRead(t *testing.T) {
	for i := range len(recordInFormat1) - 1 {
		changed := []byte(recordInFormat1)
		changed[i] ^= 'a' - 'A'
		for _, text := range []string{string(changed), recordInFormat1[:i]} {
			if err := new(book.Record).UnmarshalText([]byte(text)); !errors.Is(err, book.ErrDamagedRecord) {
				t.Fatalf("%s gives %v", text, err)
			}
		}
	}
}

func TestARecordOfALaterReleaseIsNotTakenForDamage(t *testing.T) {
	later := &book.Record{CustomerID: "C0acme", Cells: []book.RecordedCell{{Column: book.Columns}}}
	if err := new(book.Record).UnmarshalText([]byte(later.String())); !errors.Is(err, book.ErrNewerRecord) {
		t.Fatalf("got %v", err)
	}
}
