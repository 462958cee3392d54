package e2e

import (
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

// These tests are about a resource that Terraform replaces, or whose apply is cut off.

func TestAFailedReplacementLeavesReplaceRefused(t *testing.T) {
	w := newWorld(t, aPurchase(), anotherPurchase())
	w.configure(purchase(revokeOnDestroy)).apply().succeeds()
	w.inject(emulator.Fault{Kind: emulator.Refuse, Match: ":revoke", Status: 403, Reason: "userInsufficientPermission"})
	w.configure(purchase(revokeOnDestroy, theOtherToken)).apply().fails("Cannot destroy " + purchaseName)
	w.configure(purchase(revokeOnDestroy)).plan("-refresh=false", "-replace="+thePurchase).fails("deletion_policy is REVOKE")
	w.apply().isEmpty()
	w.plan("-replace=" + thePurchase).fails("deletion_policy is REVOKE")
	equal(t, "refund", w.purchase(token).Refund, "")
}

func TestAnInterruptedReplacementCarriesOn(t *testing.T) {
	w := newWorld(t, aPurchase(), anotherPurchase())
	w.configure(purchase(revokeOnDestroy, deferToMarch)).apply().succeeds()
	w.configure(purchase(revokeOnDestroy, deferToMarch, theOtherToken)).interruptAt(":revoke")
	w.plan("-destroy").warns("a refund may have been sent")
	w.converge().wrote("defer", "revoke", "defer")
}

func TestAnInterruptedRevokeIsRemembered(t *testing.T) {
	t.Parallel()
	for name, before := range map[string]string{"create": "", "update": purchase()} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, aPurchase())
			w.configure(before).apply().succeeds()
			w.configure(purchase(revokeInFull)).interruptAt(":revoke")
			w.apply().warns("a refund may have been sent")
			w.wrote("revoke")
		})
	}
}

func TestATaintedResourceRunsNoPolicy(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(purchase(revokeOnDestroy)).apply().succeeds()
	w.run("taint", thePurchase).succeeds()
	w.apply().fails("the plan did not show its deletion policy", "terraform untaint")
	w.run("untaint", thePurchase).succeeds()
	w.plan().isEmpty().isSilent()
	w.wrote()
}

func TestAnUnknownTokenThatTurnsOutTheSameStaysInState(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(purchase(deferToMarch)).apply().succeeds()
	w.load(purchaseBecomes(`"state": "EXPIRED", "expiry_time": "2026-12-20"`))
	w.configure(later("token", `"`+token+`"`), purchase(deferToMarch, "purchase_token = terraform_data.token.output")).converge()
	w.hasState(thePurchase, "state=EXPIRED")
	w.wrote("defer")
}
