package customer

import "terraform-provider-googlesubs/internal/reconcile"

// The kinds of write to a customer. Their names go into journals and saved plans, so they never change.
var (
	kindCreate           = reconcile.Kind{Name: "create_customer", Does: "create the customer"}
	kindUpdate           = reconcile.Kind{Name: "update_customer", Does: "update their details"}
	kindRegister         = reconcile.Kind{Name: "register_for_transfer", Does: "register them for a transfer"}
	kindTransferIn       = reconcile.Kind{Name: "transfer_in", Does: "transfer them to you"}
	kindTransferToGoogle = reconcile.Kind{Name: "transfer_to_google", Does: "transfer them to Google"}
)
