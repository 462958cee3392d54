// Package subscription plans and makes the changes to one Google Workspace subscription.
package subscription

import (
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/reseller/catalog"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

// The arguments that a subscription's steps and obstacles can point at.
const (
	ArgCustomer         reconcile.Argument = "customer"
	ArgSKU              reconcile.Argument = "sku_id"
	ArgSwitchFrom       reconcile.Argument = "switch_from"
	ArgSuspended        reconcile.Argument = "suspended"
	ArgSeats            reconcile.Argument = "seats"
	ArgPlan             reconcile.Argument = "plan"
	ArgRenewalType      reconcile.Argument = "renewal_type"
	ArgStartPaidService reconcile.Argument = "start_paid_service"
	ArgCreateIfMissing  reconcile.Argument = "create_if_missing"
	ArgAllowCommitment  reconcile.Argument = "allow_commitment"
	ArgDeletionPolicy   reconcile.Argument = "deletion_policy"
	ArgPurchaseOrderID  reconcile.Argument = "purchase_order_id"
	ArgDealCode         reconcile.Argument = "deal_code"
	ArgApplyOn          reconcile.Argument = "apply_on"
)

// Goal is what a subscription should be. A zero field asks for nothing.
type Goal struct {
	// Customer is the name that the user gave, for messages.
	Customer string
	SKU      string
	// FormerSKU is what to switch from if the customer lacks SKU: switch_from on a
	// create, and on an update the SKU before an edit that is not yet accepted.
	FormerSKU string

	Suspended        *bool
	Seats            int64
	Plan             catalog.PlanName
	RenewalType      string
	StartPaidService bool
	PurchaseOrderID  string
	DealCode         string
	CreateIfMissing  bool
	AllowCommitment  bool

	// ApplyOn holds the edits back until a date, or until the term ends.
	ApplyOn ApplyOn
	// PlannedAt is Google's time at the read behind the plan that is being applied, or zero.
	// What was not due then goes on waiting, so that a saved plan does not grow.
	PlannedAt time.Time
	// plannedInTerm is true if that read showed an annual plan, as Google may for a while after the term.
	plannedInTerm bool

	// Removed lists the arguments that asked for something, and were just left out.
	Removed []reconcile.Argument

	// Removal is how a destroy ends the subscription. It is carried out only then.
	Removal reseller.Removal
}

// String is the name to show.
func (g Goal) String() string { return g.Customer + "/" + g.SKU }

// PlannedFrom gives the goal for the apply of a plan that was made from the read.
func (g Goal) PlannedFrom(read reseller.Account) Goal {
	g.PlannedAt = read.ReadAt
	g.plannedInTerm = slices.ContainsFunc(matchesOf(g, read, reconcile.Intent{}), func(s reseller.Subscription) bool {
		return s.Plan.Annual()
	})
	return g
}

func (g Goal) suspends() bool { return g.Suspended != nil && *g.Suspended }

// arguments lists the SKU and every argument that asks for something.
func (g Goal) arguments() []reconcile.Argument {
	arguments := []reconcile.Argument{ArgSKU}
	add := func(argument reconcile.Argument, set bool) {
		if set {
			arguments = append(arguments, argument)
		}
	}
	add(ArgSuspended, g.Suspended != nil)
	add(ArgPlan, g.Plan != "")
	add(ArgStartPaidService, g.StartPaidService)
	add(ArgSeats, g.Seats != 0)
	add(ArgRenewalType, g.RenewalType != "")
	return arguments
}

// reference is a text that Google takes only together with another change.
type reference struct {
	argument reconcile.Argument
	value    string
}

// references lists those that are set.
func (g Goal) references() []reference {
	all := []reference{{ArgPurchaseOrderID, g.PurchaseOrderID}, {ArgDealCode, g.DealCode}}
	return slices.DeleteFunc(all, func(r reference) bool { return r.value == "" })
}

// Call is a kind of write to a subscription.
type Call int

// The writes.
const (
	Buy Call = iota
	Activate
	SwitchSKU
	ChangePlan
	StartPaidService
	ChangeSeats
	ChangeRenewal
	Suspend
	Remove
)

// Action is one write, as plain data.
type Action struct {
	Call           Call
	SubscriptionID string
	SKU            string
	SourceSKU      string
	// Plan also decides which of Google's two fields carries Seats.
	Plan            catalog.PlanName
	Seats           int64
	RenewalType     string
	PurchaseOrderID string
	DealCode        string
	Removal         reseller.Removal
	// Resumes is true if the call can also end a suspension that Google made.
	Resumes bool
}

// Plan is the planner's answer for a subscription.
type Plan = reconcile.Plan[Action]
