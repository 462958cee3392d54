package subscription

import "terraform-provider-googlesubs/internal/reconcile"

// The kinds of write to a subscription. Their names go into journals and saved plans, so they never change.
var (
	kindBuy               = reconcile.Kind{Name: "buy", Does: "buy it"}
	kindActivate          = reconcile.Kind{Name: "activate", Does: "activate it"}
	kindSuspend           = reconcile.Kind{Name: "suspend", Does: "suspend it"}
	kindSwitchSKU         = reconcile.Kind{Name: "switch_sku", Does: "switch its SKU"}
	kindChangePlan        = reconcile.Kind{Name: "change_plan", Does: "change its plan"}
	kindConvertEndedTrial = reconcile.Kind{Name: "convert_ended_trial", Does: "change its plan to convert its ended trial"}
	kindStartPaidService  = reconcile.Kind{Name: "start_paid_service", Does: "start paid service"}
	kindSetSeatLimit      = reconcile.Kind{Name: "set_seat_limit", Does: "set its seat limit"}
	kindAddAnnualSeats    = reconcile.Kind{Name: "add_annual_seats", Does: "add annual seats"}
	kindSetRenewalType    = reconcile.Kind{Name: "set_renewal_type", Does: "set its renewal type"}
	kindCancel            = reconcile.Kind{Name: "cancel", Does: "cancel it"}
	kindTransferToGoogle  = reconcile.Kind{Name: "transfer_to_google", Does: "transfer it"}
)
