package catalog

import "strings"

// PlanName is a payment plan. Names that Google adds later pass through.
type PlanName string

// The plans.
const (
	Flexible         PlanName = "FLEXIBLE"
	AnnualMonthlyPay PlanName = "ANNUAL_MONTHLY_PAY"
	AnnualYearlyPay  PlanName = "ANNUAL_YEARLY_PAY"
	Trial            PlanName = "TRIAL"
	Free             PlanName = "FREE"

	// AnnualAsRead is how Google's replies spell AnnualMonthlyPay.
	AnnualAsRead PlanName = "ANNUAL"
)

// PlanNames lists the plans that can be asked for.
var PlanNames = []PlanName{Flexible, AnnualMonthlyPay, AnnualYearlyPay, Trial, Free}

// Annual reports whether the plan is a commitment.
func (p PlanName) Annual() bool { return strings.HasPrefix(string(p), "ANNUAL") }
