package book

import (
	"encoding/base32"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"slices"
	"time"
)

// recordFormat is the first number in a record. Every later release must read it.
const recordFormat = 1

// A record is written in consonants alone. So no spreadsheet takes it for a number or a formula, and a user who
// replaces a domain, a number or a word all through the file does not change the record along with the cell.
var recordLetters = base32.NewEncoding("bcdfghjkmpqrstvwBCDFGHJKMPQRSTVW").WithPadding(base32.NoPadding)

// commonValues are stored as their place in this list, which is part of the format.
var commonValues = []string{
	"", "yes", "no", "FLEXIBLE", "ANNUAL_MONTHLY_PAY", "ANNUAL_YEARLY_PAY", "TRIAL", "FREE",
	"AUTO_RENEW_MONTHLY_PAY", "AUTO_RENEW_YEARLY_PAY", "RENEW_CURRENT_USERS_MONTHLY_PAY", "RENEW_CURRENT_USERS_YEARLY_PAY",
	"RENEW_ON_PROPOSED_OFFER", "SWITCH_TO_PAY_AS_YOU_GO", "CANCEL",
}

// The errors of a record that cannot be read.
var (
	ErrDamagedRecord = errors.New("it is not a record as a pull writes it")
	ErrNewerRecord   = errors.New("a newer release of googlesubs-pull has written it; install that release")
)

// String gives the text of the record's cell, which is empty for no record.
func (r *Record) String() string {
	if r == nil {
		return ""
	}
	if r.text != "" {
		return r.text
	}
	var w recordWriter
	w.numbers(recordFormat, r.Applies, r.Pulls)
	w.texts(r.CustomerID, r.Customer, Flag(r.IsAnnual))
	if r.SuspendedSince.IsZero() {
		w.numbers(0)
	} else {
		w.numbers(int(r.SuspendedSince.Unix() / secondsInDay))
	}
	w.numbers(len(r.FormerSKUs))
	w.texts(r.FormerSKUs...)
	for _, cell := range r.Cells {
		w.numbers(int(cell.Column), cell.Applies, cell.Pulls)
		w.texts(cell.Value)
	}
	return recordLetters.EncodeToString(binary.BigEndian.AppendUint32(w, crc32.ChecksumIEEE(w)))
}

const secondsInDay = int64(day / time.Second)

// MarshalText lets the state hold a record in the same form as the file.
func (r *Record) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText is the reverse of String.
func (r *Record) UnmarshalText(text []byte) error {
	data, err := recordLetters.AppendDecode(nil, text)
	end := len(data) - crc32.Size
	if err != nil || end <= 0 || binary.BigEndian.Uint32(data[end:]) != crc32.ChecksumIEEE(data[:end]) {
		return ErrDamagedRecord
	}
	in := recordReader{rest: data[:end]}
	if in.number() > recordFormat {
		return ErrNewerRecord
	}
	*r = Record{Version: in.version(), CustomerID: in.text(), Customer: in.text(), IsAnnual: in.text() == Yes, text: string(text)}
	if days := in.number(); days > 0 {
		r.SuspendedSince = time.Unix(int64(days)*secondsInDay, 0).UTC()
	}
	for left := in.number(); left > 0 && !in.failed; left-- {
		r.FormerSKUs = append(r.FormerSKUs, in.text())
	}
	r.Cells = make([]RecordedCell, 0, len(Followed)+1)
	for len(in.rest) > 0 {
		cell := RecordedCell{Column: Column(in.number()), Version: in.version(), Value: in.text()}
		if cell.Column >= Columns {
			return ErrNewerRecord
		}
		r.Cells = append(r.Cells, cell)
	}
	if in.failed || r.CustomerID == "" || r.sku() == "" {
		return ErrDamagedRecord
	}
	return nil
}

type recordWriter []byte

func (w *recordWriter) numbers(numbers ...int) {
	for _, number := range numbers {
		*w = binary.AppendUvarint(*w, uint64(max(number, 0)))
	}
}

func (w *recordWriter) texts(texts ...string) {
	for _, text := range texts {
		if i := slices.Index(commonValues, text); i >= 0 {
			w.numbers(i)
		} else {
			w.numbers(len(commonValues) + len(text))
			*w = append(*w, text...)
		}
	}
}

type recordReader struct {
	rest   []byte
	failed bool
}

func (r *recordReader) number() int {
	const largest = 1 << 30
	number, length := binary.Uvarint(r.rest)
	if length <= 0 || number > largest {
		r.rest, r.failed = nil, true
		return 0
	}
	r.rest = r.rest[length:]
	return int(number)
}

func (r *recordReader) version() Version { return Version{Applies: r.number(), Pulls: r.number()} }

func (r *recordReader) text() string {
	number := r.number()
	length := number - len(commonValues)
	switch {
	case length < 0:
		return commonValues[number]
	case length > len(r.rest):
		r.rest, r.failed = nil, true
		return ""
	}
	text := string(r.rest[:length])
	r.rest = r.rest[length:]
	return text
}
