// Package playtest connects a Play client to an emulator, for the tests of the planners.
package playtest

import (
	"strings"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reconcile/reconciletest"
)

// Reference names the purchase that Purchase returns.
var Reference = play.Reference{PackageName: "com.example.app", Token: "purchase-token", ProductID: "premium"}

// Purchase is active and acknowledged.
func Purchase() emulator.Purchase {
	return emulator.Purchase{Token: Reference.Token, PackageName: Reference.PackageName, ProductID: Reference.ProductID, Acknowledged: true}
}

// Rig is an emulator and a client.
type Rig struct {
	*reconciletest.Rig
	Client *play.Client
	UseV1  bool
}

// New starts an emulator with the world, and then loads the scenarios.
func New(t reconciletest.T, world emulator.World, useV1 bool, scenarios ...string) *Rig {
	r := &Rig{Rig: reconciletest.New(t, world), UseV1: useV1}
	for _, scenario := range scenarios {
		if err := r.Google.Load(strings.NewReader(scenario)); err != nil {
			t.Fatal(err)
		}
	}
	r.Client = r.NewClient(t)
	return r
}

// NewClient returns the client of another run, which knows nothing of what earlier ones sent.
func (r *Rig) NewClient(t reconciletest.T) *play.Client {
	client, err := play.NewClient(t.Context(), r.Config, "", r.UseV1)
	if err != nil {
		t.Fatal(err)
	}
	return client
}

// DrawSettings draws the emulator settings that reconciletest.DrawSwitches leaves out.
func DrawSettings(t *rapid.T, settings *emulator.PlaySwitches) {
	flip := func(label string) bool { return reconciletest.Flip(t, label) }
	settings.DeferMovesEndedItems, settings.RefuseCancelWhilePending = flip("moves ended items"), flip("no cancel on top")
	settings.SilentGrace, settings.DocumentedReasons = flip("silent grace"), flip("documented reasons")
	settings.V2ChangesUseReadQuota, settings.RefuseSecondRefund = flip("v2 bucket"), flip("no second refund")
	settings.RefundTakes = emulator.Duration(reconciletest.Pick(t, "refund takes", 0, time.Hour))
}
