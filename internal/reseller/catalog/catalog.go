// Package catalog holds what Google documents about its SKUs and payment plans.
package catalog

import (
	"cmp"
	"slices"
	"strings"
)

// Product is what Google documents about a SKU. The planners use it only to refuse a change that Google is known to refuse. No
// list of SKUs is complete, so a zero field, or a SKU that is not listed here, leaves the decision to Google.
type Product struct {
	id   string
	Name string
	// aliases are the other names that Google has given it.
	aliases []string

	// Plans lists every plan that it has.
	Plans []PlanName
	// SeatLimit is the most seats that the SKU allows on any payment plan. RegionalLimit is true if it applies only in some countries.
	SeatLimit     int64
	RegionalLimit bool
	// trialSeats is the most seats during a trial, if that is not the usual one.
	trialSeats int64

	// Edition is true for Workspace itself. A switch to a lower rank is a downgrade.
	Edition bool
	rank    int
	// SwitchesOnlyTo lists every SKU that it can be switched to.
	SwitchesOnlyTo []string

	// ForTeams marks the editions that a team may buy, and Closed a SKU that a new customer may not.
	ForTeams, Closed bool
	// Needs is the edition that the customer must hold, or anyEdition.
	Needs               string
	NeedsVerifiedDomain bool
}

const (
	businessStarter    = "1010020027"
	businessStandard   = "1010020028"
	businessPlus       = "1010020025"
	enterpriseStandard = "1010020026"
	enterprisePlus     = "1010020020"
	anyEdition         = "an active edition of Google Workspace"

	// additionalStorage starts the ID of every SKU of that product.
	additionalStorage = "101043"

	usualTrialSeats = 10
)

var usualPlans = []PlanName{Flexible, AnnualMonthlyPay, AnnualYearlyPay, Trial}

var products = []Product{
	{
		id: businessStarter, Name: "Google Workspace Business Starter", Edition: true,
		rank: 1, Plans: usualPlans, SeatLimit: 300, RegionalLimit: true,
	},
	{
		id: businessStandard, Name: "Google Workspace Business Standard", Edition: true,
		rank: 2, Plans: usualPlans, SeatLimit: 300, RegionalLimit: true,
	},
	{id: businessPlus, Name: "Google Workspace Business Plus", Edition: true, rank: 3, Plans: usualPlans, SeatLimit: 300, RegionalLimit: true},
	{id: enterpriseStandard, Name: "Google Workspace Enterprise Standard", Edition: true, rank: 4, Plans: usualPlans},
	{
		id: enterprisePlus, Name: "Google Workspace Enterprise Plus", Edition: true, rank: 5, Plans: usualPlans,
		aliases: []string{"G Suite Enterprise"},
	},

	{
		id: "1010060001", Name: "Google Workspace Essentials", Edition: true, Plans: []PlanName{Flexible}, ForTeams: true, Closed: true,
		aliases: []string{"G Suite Essentials", "Drive Enterprise"},
	},
	{
		id: "1010060003", Name: "Google Workspace Enterprise Essentials", Edition: true, ForTeams: true,
		SwitchesOnlyTo: []string{enterpriseStandard, enterprisePlus},
	},
	{id: "1010060005", Name: "Google Workspace Enterprise Essentials Plus", Edition: true},
	{id: "1010020029", Name: "Google Workspace Enterprise Starter", Edition: true},
	{id: "1010020030", Name: "Google Workspace Frontline Starter", Edition: true, aliases: []string{"Google Workspace Frontline"}},
	{id: "1010020031", Name: "Google Workspace Frontline Standard", Edition: true},
	{id: "1010020034", Name: "Google Workspace Frontline Plus", Edition: true},

	// These two ranks are chosen so that the only downgrade from either SKU is from
	// G Suite Business to a SKU of rank 1, such as Business Starter.
	{id: "Google-Apps-For-Business", Name: "G Suite Basic", Edition: true, rank: 1},
	{id: "Google-Apps-Unlimited", Name: "G Suite Business", Edition: true, rank: 2},

	{id: "Google-Vault", Name: "Google Vault", Plans: []PlanName{Flexible, Trial}, Needs: anyEdition, NeedsVerifiedDomain: true},
	{
		id: "Google-Chrome-Device-Management", Name: "Chrome Enterprise", Plans: []PlanName{AnnualMonthlyPay, Trial},
		aliases: []string{"Chrome Enterprise Upgrade", "Chrome Device Management"},
	},
	{id: "1010010001", Name: "Cloud Identity Free", Plans: []PlanName{Free}, SeatLimit: 50, aliases: []string{"Cloud Identity"}},
	{id: "1010050001", Name: "Cloud Identity Premium", trialSeats: 50},

	{id: "1010340005", Name: "Google Workspace Business Starter - Archived User", Needs: businessStarter},
	{id: "1010340006", Name: "Google Workspace Business Standard - Archived User", Needs: businessStandard},
	{id: "1010340003", Name: "Google Workspace Business Plus - Archived User", Needs: businessPlus},
	{id: "1010340004", Name: "Google Workspace Enterprise Standard - Archived User", Needs: enterpriseStandard},
	{id: "1010340001", Name: "Google Workspace Enterprise Plus - Archived User", Needs: enterprisePlus},
}

var productsByID = func() map[string]Product {
	byID := map[string]Product{}
	for _, sold := range products {
		byID[sold.id] = sold
	}
	return byID
}()

// ProductOf returns what is known of a SKU, which may be nothing.
func ProductOf(sku string) Product { return productsByID[sku] }

// IsEdition reports whether a SKU is known to be an edition of Workspace.
func IsEdition(sku string) bool {
	return strings.HasPrefix(sku, "101002") || strings.HasPrefix(sku, "101006") || strings.HasPrefix(sku, "Google-Apps")
}

// IsAddOn reports whether a SKU is known to be an add-on to an edition.
func IsAddOn(sku string) bool {
	return strings.HasPrefix(sku, "Google-Vault") || strings.HasPrefix(sku, "Google-Drive-storage") ||
		strings.HasPrefix(sku, additionalStorage)
}

// IsArchivedUser reports whether a SKU is known to be for archived users. Those are billed like
// add-ons, but Google does not say that a switch to one is refused.
func IsArchivedUser(sku string) bool { return strings.HasPrefix(sku, "101034") }

// IsDowngrade reports whether a switch is known to go to a lower edition.
func IsDowngrade(from, to string) bool {
	return productsByID[to].rank > 0 && productsByID[to].rank < productsByID[from].rank
}

// AreDifferentProducts reports whether no switch can lead from one to the other.
func AreDifferentProducts(from, to string) bool {
	return IsEdition(from) && IsAddOn(to) || IsAddOn(from) && IsEdition(to)
}

// HasPlan reports whether the SKU may have the payment plan. A SKU that is not in products may
// have any. One that is there and lists no payment plans may have any but FREE.
func HasPlan(sku string, plan PlanName) bool {
	sold, known := productsByID[sku]
	return !known || slices.Contains(sold.Plans, plan) || len(sold.Plans) == 0 && plan != Free
}

// TrialSeats is the most seats that a trial of the SKU can have.
func TrialSeats(sku string) int64 { return cmp.Or(productsByID[sku].trialSeats, usualTrialSeats) }

// IsOverSeatLimit reports whether the SKU is documented to allow fewer seats.
func IsOverSeatLimit(sku string, seats int64) bool {
	return productsByID[sku].SeatLimit > 0 && seats > productsByID[sku].SeatLimit
}

// MayRestOn reports whether a subscription of the SKU may be the edition that the product needs.
func (p Product) MayRestOn(sku string, isSuspended bool) bool {
	if p.Needs != anyEdition {
		return sku == p.Needs
	}
	// A SKU that the table lacks may be an edition.
	return !isSuspended && (IsEdition(sku) || ProductOf(sku).Name == "" && !IsAddOn(sku))
}

// EditionsForTeams names the editions that a team may buy.
func EditionsForTeams() (labels []string) {
	for _, sold := range products {
		if sold.ForTeams {
			labels = append(labels, Label(sold.id))
		}
	}
	return labels
}

// Label gives a SKU's name too, if it is known.
func Label(sku string) string {
	if name := SKUName(sku); name != "" {
		return name + " (" + sku + ")"
	}
	return sku
}
