package reseller

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

// SKU may be written as a string or as a whole number.
type SKU string

// UnmarshalJSON implements json.Unmarshaler.
func (s *SKU) UnmarshalJSON(data []byte) error {
	var text string
	if _, err := strconv.ParseUint(string(data), 10, 64); err == nil {
		text = string(data)
	} else if json.Unmarshal(data, &text) != nil {
		return fmt.Errorf(`%s is not a SKU such as "1010020028"`, data)
	}
	*s = SKU(api.Trim(text))
	return nil
}

// product is what Google documents about a SKU. One that the catalog lacks is sold freely.
type product struct {
	name string
	// plans are the documented ones. With morePlans, Google leaves open which others it has.
	plans     []string
	morePlans bool
	// seatCap is 0 if there is none. A regional one holds only in some countries.
	seatCap     int64
	regionalCap bool
	// trialSeats and trialLasts are 0 for the usual 10 seats and 30 days.
	trialSeats int64
	trialLasts time.Duration

	// edition is true for Workspace itself. A switch to a lower rank is a downgrade; 0 has no rank.
	edition bool
	rank    int
	// switchesTo are the documented switches. With switchesOnly there are no others.
	switchesTo   []SKU
	switchesOnly bool

	// forTeams marks the editions that a team may buy, and closed a SKU that a new customer may not.
	forTeams, closed bool
	// needs is an edition that the customer must hold, or anyEdition for an active one.
	needs               SKU
	needsVerifiedDomain bool
}

const (
	businessStarter      SKU = "1010020027"
	businessStandard     SKU = "1010020028"
	businessPlus         SKU = "1010020025"
	enterpriseStandard   SKU = "1010020026"
	enterprisePlus       SKU = "1010020020"
	enterpriseEssentials SKU = "1010060003"
	vault                SKU = "Google-Vault"
	anyEdition           SKU = "an active edition of Google Workspace"

	usualTrialSeats = 10
	usualTrial      = 30 * api.Day
)

var (
	mainEditions = []SKU{businessStarter, businessStandard, businessPlus, enterpriseStandard, enterprisePlus}
	usualPlans   = []string{planFlexible, planAnnualMonthly, planAnnualYearly, planTrial}
)

var catalog = map[SKU]product{
	businessStarter: {
		name: "Google Workspace Business Starter", plans: usualPlans, edition: true,
		rank: 2, switchesTo: mainEditions, seatCap: 300, regionalCap: true,
	},
	businessStandard: {
		name: "Google Workspace Business Standard", plans: usualPlans, edition: true,
		rank: 4, switchesTo: mainEditions, seatCap: 300, regionalCap: true,
	},
	businessPlus: {
		name: "Google Workspace Business Plus", plans: usualPlans, edition: true,
		rank: 5, switchesTo: mainEditions, seatCap: 300, regionalCap: true,
	},
	enterpriseStandard: {name: "Google Workspace Enterprise Standard", plans: usualPlans, edition: true, rank: 6, switchesTo: mainEditions},
	enterprisePlus:     {name: "Google Workspace Enterprise Plus", plans: usualPlans, edition: true, rank: 7, switchesTo: mainEditions},

	"1010060001": {
		name: "Google Workspace Essentials", plans: []string{planFlexible}, edition: true, forTeams: true, closed: true,
		switchesTo: []SKU{enterpriseEssentials},
	},
	enterpriseEssentials: {
		name: "Google Workspace Enterprise Essentials", plans: []string{planAnnualMonthly}, morePlans: true, edition: true, forTeams: true,
		switchesTo: []SKU{enterpriseStandard, enterprisePlus}, switchesOnly: true,
	},
	"1010060005": {name: "Google Workspace Enterprise Essentials Plus", morePlans: true, edition: true},
	"1010020029": {name: "Google Workspace Enterprise Starter", morePlans: true, edition: true},
	"1010020030": {name: "Google Workspace Frontline Starter", morePlans: true, edition: true},
	"1010020031": {name: "Google Workspace Frontline Standard", morePlans: true, edition: true},
	"1010020034": {name: "Google Workspace Frontline Plus", morePlans: true, edition: true},

	"Google-Apps-For-Business": {name: "G Suite Basic", morePlans: true, edition: true, rank: 1, switchesTo: mainEditions},
	"Google-Apps-Unlimited":    {name: "G Suite Business", morePlans: true, edition: true, rank: 3, switchesTo: mainEditions},

	vault: {
		name: "Google Vault", plans: []string{planFlexible, planTrial},
		needs: anyEdition, needsVerifiedDomain: true,
	},
	"Google-Chrome-Device-Management": {name: "Chrome Enterprise", plans: []string{planAnnualMonthly, planTrial}, trialLasts: 60 * api.Day},
	"1010010001":                      {name: "Cloud Identity Free", plans: []string{planFree}, seatCap: 50, switchesOnly: true},
	"1010050001":                      {name: "Cloud Identity Premium", morePlans: true, trialSeats: 50},

	"1010340005": {name: "Google Workspace Business Starter - Archived User", morePlans: true, needs: businessStarter},
	"1010340006": {name: "Google Workspace Business Standard - Archived User", morePlans: true, needs: businessStandard},
	"1010340003": {name: "Google Workspace Business Plus - Archived User", morePlans: true, needs: businessPlus},
	"1010340004": {name: "Google Workspace Enterprise Standard - Archived User", morePlans: true, needs: enterpriseStandard},
	"1010340001": {name: "Google Workspace Enterprise Plus - Archived User", morePlans: true, needs: enterprisePlus},
}

func (s SKU) isEdition() bool { return catalog[s].edition }

func (s SKU) isAddOn() bool {
	return s == vault || strings.HasPrefix(string(s), "Google-Drive-storage") || strings.HasPrefix(string(s), "101043")
}

func (s SKU) trialSeats() int64 { return cmp.Or(catalog[s].trialSeats, usualTrialSeats) }

func (s SKU) trialLasts() time.Duration { return cmp.Or(catalog[s].trialLasts, usualTrial) }

// seatCap is 0 if there is none.
func (s SKU) seatCap(switches Switches) int64 {
	if catalog[s].regionalCap && switches.NoSeatCap {
		return 0
	}
	return catalog[s].seatCap
}

func (s SKU) hasPlan(plan string, switches Switches) bool {
	sold, known := catalog[s]
	switch {
	case !known:
		return slices.Contains(plans, plan)
	case slices.Contains(sold.plans, plan):
		return true
	case !sold.morePlans || switches.UnknownPlans == "documented" && len(sold.plans) > 0:
		return false
	case switches.UnknownPlans == "flexible":
		return plan == planFlexible
	case switches.UnknownPlans == "annual":
		return isAnnual(plan)
	}
	return slices.Contains(usualPlans, plan)
}

func (s SKU) switchesTo(target SKU, switches Switches) bool {
	from, fromKnown := catalog[s]
	to, toKnown := catalog[target]
	switch {
	case s == target || s.isAddOn() && to.edition || from.edition && target.isAddOn():
		return false
	case !fromKnown || !toKnown || slices.Contains(from.switchesTo, target):
		return true
	}
	return from.edition == to.edition && !from.switchesOnly && !switches.OnlyListedSwitches
}

func (s SKU) outranks(other SKU) bool {
	return catalog[other].rank > 0 && catalog[s].rank > catalog[other].rank
}
