package book

import (
	"slices"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/customer"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// Column is one of the columns that the book acts on.
type Column int

// The columns. The state and a pull's record store these numbers, so a new one goes at the end.
const (
	Seats Column = iota
	Plan
	RenewalType
	Suspended
	StartPaidService
	CreateIfMissing
	AllowCommitment
	PurchaseOrderID
	DealCode
	SwitchFrom
	// Token holds a fingerprint of the transfer token, which tells only whether the token was replaced.
	Token
	// SKU is compared like any other cell, and an edit of it is a switch. A Row has it in a field of its own.
	SKU
	Transfer
	ApplyOn
	AlternateEmail
	PhoneNumber
	ContactName
	OrganizationName
	AddressLine1
	AddressLine2
	AddressLine3
	Locality
	Region
	PostalCode
	CountryCode
	// Columns is how many there are.
	Columns
)

// Cells holds the one clean spelling of each cell of a row, or "" for a blank one.
type Cells [Columns]string

// Kind says what a column's cells hold, and so how a spreadsheet stores them.
type Kind int

// The kinds of column.
const (
	TextKind Kind = iota
	NumberKind
	ChoiceKind
	FlagKind
	DateKind
)

// Definition is all that the book knows of one column.
type Definition struct {
	Name reconcile.Argument
	// Lookalikes are headers that may be meant for the column, and get a warning.
	Lookalikes []string
	Kind       Kind
	Choices    []string
	// Parse cleans a cell that is not blank. It is nil if reading the spreadsheet has done that.
	Parse func(text string) (string, error)

	// goal puts a cell into the subscription's goal.
	goal func(goal *subscription.Goal, cell string)
	// asks is true if an edit asks for a write by itself. Any other cell with a goal goes along with the row's writes.
	asks bool
	// atGoogle gives the subscription's value as a cell would hold it, or "" if no cell can.
	atGoogle func(held reseller.Subscription) string
	// differs says whether a cell that is not that value contradicts Google.
	differs func(held reseller.Subscription, cell string) bool
	// detail is the customer's field, for a column that is about the customer and not the subscription.
	detail reconcile.Argument
}

var definitions = [Columns]Definition{
	Seats: {
		Name: subscription.ArgSeats, Kind: NumberKind, asks: true,
		goal:     func(g *subscription.Goal, cell string) { g.Seats, _ = strconv.ParseInt(cell, 10, 64) },
		atGoogle: seatsAtGoogle,
		differs:  func(held reseller.Subscription, _ string) bool { return held.SeatCount() > 0 },
	},
	Plan: {
		Name: subscription.ArgPlan, Kind: ChoiceKind, Choices: planNames(), asks: true,
		goal:     func(g *subscription.Goal, cell string) { g.Plan = catalog.PlanName(cell) },
		atGoogle: planAtGoogle,
		differs: func(held reseller.Subscription, cell string) bool {
			return held.Plan != "" && (cell != string(catalog.Trial) || !held.IsInTrial())
		},
	},
	RenewalType: {
		Name: subscription.ArgRenewalType, Kind: ChoiceKind, Choices: reseller.RenewalTypes, asks: true,
		goal:     func(g *subscription.Goal, cell string) { g.RenewalType = cell },
		atGoogle: renewalTypeAtGoogle,
		differs: func(held reseller.Subscription, cell string) bool {
			if !held.Plan.Annual() {
				return cell != reseller.RenewalToFlexible
			}
			return held.RenewalType != ""
		},
	},
	Suspended: {
		Name: subscription.ArgSuspended, Kind: FlagKind, asks: true,
		goal:     func(g *subscription.Goal, cell string) { g.Suspended = new(cell == Yes) },
		atGoogle: func(held reseller.Subscription) string { return Flag(held.IsSuspendedByReseller()) },
		differs: func(held reseller.Subscription, cell string) bool {
			return cell == No || !held.IsSuspended() && !isUnpaid(held)
		},
	},
	StartPaidService: {
		Name: subscription.ArgStartPaidService, Kind: FlagKind, asks: true,
		goal: func(g *subscription.Goal, cell string) { g.StartPaidService = cell == Yes },
		differs: func(held reseller.Subscription, cell string) bool {
			return cell == Yes && (held.IsInTrial() || held.Plan == catalog.Trial)
		},
	},
	CreateIfMissing: {Name: subscription.ArgCreateIfMissing, Kind: FlagKind},
	AllowCommitment: {
		Name: subscription.ArgAllowCommitment, Kind: FlagKind,
		goal: func(g *subscription.Goal, cell string) { g.AllowCommitment = cell == Yes },
	},
	PurchaseOrderID: {
		Name: subscription.ArgPurchaseOrderID, Parse: limitedTo(reseller.MaxPurchaseOrderID),
		goal: func(g *subscription.Goal, cell string) { g.PurchaseOrderID = cell },
	},
	DealCode: {
		Name: subscription.ArgDealCode, Parse: limitedTo(reseller.MaxDealCode),
		goal: func(g *subscription.Goal, cell string) { g.DealCode = cell },
	},
	SwitchFrom: {Name: subscription.ArgSwitchFrom},
	Token:      {Name: customer.ArgTransferToken},
	SKU: {
		Name:    subscription.ArgSKU,
		differs: func(held reseller.Subscription, cell string) bool { return cell != held.SKU },
	},
	Transfer: {Name: customer.ArgTransfer, Kind: FlagKind},
	ApplyOn: {
		Name: subscription.ArgApplyOn, Kind: DateKind, Parse: subscription.CleanApplyOn,
		// The goal takes its date from line.applyOn, which may be another than the cell's.
		goal: func(*subscription.Goal, string) {},
		Lookalikes: []string{
			"effective", "effective date", "effective from", "effective on", "apply date", "apply at", "apply from", "change date",
			"change on", "scheduled", "scheduled date", "scheduled for", "valid from", "not before", "suspend on", "suspend date",
		},
	},
	AlternateEmail:   detailColumn(reseller.FieldAlternateEmail),
	PhoneNumber:      detailColumn(reseller.FieldPhoneNumber),
	ContactName:      detailColumn(reseller.FieldContactName),
	OrganizationName: detailColumn(reseller.FieldOrganizationName),
	AddressLine1:     detailColumn(reseller.FieldAddressLine1),
	AddressLine2:     detailColumn(reseller.FieldAddressLine2),
	AddressLine3:     detailColumn(reseller.FieldAddressLine3),
	Locality:         detailColumn(reseller.FieldLocality),
	Region:           detailColumn(reseller.FieldRegion),
	PostalCode:       detailColumn(reseller.FieldPostalCode),
	CountryCode:      detailColumn(reseller.FieldCountryCode),
}

var (
	// Followed lists the columns that a subscription has a value for. They can drift, and can be enforced.
	Followed = columnsWhere(func(d Definition) bool { return d.atGoogle != nil })
	// detailColumns hold the customer's details.
	detailColumns = columnsWhere(func(d Definition) bool { return d.detail != "" })
	// pulledColumns are those in which a pull keeps Google's value.
	pulledColumns = slices.Concat(Followed, detailColumns)
	// goals lists the columns whose edits ask for a write to the subscription.
	goals = columnsWhere(func(d Definition) bool { return d.asks })
)

func columnsWhere(matches func(Definition) bool) (found []Column) {
	for column, definition := range definitions {
		if matches(definition) {
			found = append(found, Column(column))
		}
	}
	return found
}

// Definition gives the column's row of the table.
func (c Column) Definition() *Definition { return &definitions[c] }

// Name is the column's header. For a column of the subscription, it is also the planner's argument.
func (c Column) Name() reconcile.Argument { return definitions[c].Name }

// MayHoldNotes is true of the columns that the first release of the book did not write. A file from that time may
// use them for something else, so a cell that cannot be read is an error only once it has been edited.
func (c Column) MayHoldNotes() bool { return c > SKU }

func (c Column) isDetail() bool { return definitions[c].detail != "" }

func detailColumn(field reconcile.Argument) Definition {
	return Definition{
		Name: reconcile.Argument(strings.TrimPrefix(string(field), "postal_address.")), detail: field,
		Parse: func(text string) (string, error) { return reseller.ParseField(field, text) },
	}
}

func limitedTo(length int) func(string) (string, error) {
	return func(text string) (string, error) { return input.Limited(text, length) }
}

func planNames() (names []string) {
	for _, name := range catalog.PlanNames {
		names = append(names, string(name))
	}
	return names
}

func seatsAtGoogle(held reseller.Subscription) string {
	if held.SeatCount() == 0 {
		return ""
	}
	return strconv.FormatInt(held.SeatCount(), 10)
}

func planAtGoogle(held reseller.Subscription) string {
	if !slices.Contains(catalog.PlanNames, held.Plan) {
		return ""
	}
	return string(held.Plan)
}

func renewalTypeAtGoogle(held reseller.Subscription) string {
	if !held.Plan.Annual() || !slices.Contains(reseller.RenewalTypes, held.RenewalType) {
		return ""
	}
	return held.RenewalType
}

// ParseEnforced finds the columns that enforce names.
func ParseEnforced(names []string) (enforced []Column, err error) {
	var allowed []reconcile.Argument
	for _, column := range Followed {
		allowed = append(allowed, column.Name())
	}
	for _, text := range names {
		name, err := input.Enum(text, allowed...)
		if err != nil {
			return nil, err
		}
		enforced = append(enforced, Followed[slices.Index(allowed, name)])
	}
	return enforced, nil
}

// The spellings of a flag.
const (
	Yes = "yes"
	No  = "no"
)

// Flag spells a flag.
func Flag(yes bool) string {
	if yes {
		return Yes
	}
	return No
}
