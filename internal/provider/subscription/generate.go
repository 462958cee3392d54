package subscription

import (
	"strconv"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/subscription"
)

// asArguments gives the goal that the subscription meets already, for generated configuration.
func (m *model) asArguments(read reseller.Account) argument.Texts {
	held := read.Of(m.goal.SKU)
	if len(held) != 1 {
		return nil
	}
	current := held[0]
	texts := argument.Texts{
		subscription.ArgPlan:      string(current.Plan),
		subscription.ArgSeats:     strconv.FormatInt(current.SeatCount(), 10),
		subscription.ArgSuspended: strconv.FormatBool(current.IsSuspendedByReseller()),
	}
	if current.Plan.Annual() {
		texts[subscription.ArgRenewalType] = current.RenewalType
	}
	return texts
}
