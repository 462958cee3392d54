package subscription

import (
	"context"
	"fmt"

	"terraform-provider-googlesubs/internal/reseller"
)

func send(ctx context.Context, client *reseller.Client, customerID string, action Action) error {
	id := action.SubscriptionID
	switch action.Call {
	case Buy:
		return client.Buy(ctx, customerID, action.terms())
	case SwitchSKU:
		return client.SwitchSKU(ctx, customerID, action.SourceSKU, action.terms())
	case Activate:
		return client.Activate(ctx, customerID, id)
	case Suspend:
		return client.Suspend(ctx, customerID, id)
	case ChangePlan:
		return client.ChangePlan(ctx, customerID, id, action.terms())
	case StartPaidService:
		return client.StartPaidService(ctx, customerID, id)
	case ChangeSeats:
		return client.ChangeSeats(ctx, customerID, id, action.Plan, action.Seats)
	case ChangeRenewal:
		return client.ChangeRenewal(ctx, customerID, id, action.RenewalType)
	case Remove:
		return client.Remove(ctx, customerID, id, action.Removal)
	}
	return fmt.Errorf("unknown call %d", action.Call)
}

func (a Action) terms() reseller.Terms {
	return reseller.Terms{
		SKU: a.SKU, Plan: a.Plan, Seats: a.Seats, RenewalType: a.RenewalType,
		PurchaseOrderID: a.PurchaseOrderID, DealCode: a.DealCode,
	}
}
