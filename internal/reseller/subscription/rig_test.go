package subscription_test

import (
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/reconcile/reconciletest"
	"terraform-provider-googlesubs/internal/reseller"
)

func TestMain(m *testing.M) { reconciletest.Main(m) }

const day = 24 * time.Hour

// rig is an emulator with a client that talks to it.
type rig struct {
	*reconciletest.Rig
	client *reseller.Client
}

func newRig(t reconciletest.T, world emulator.World) *rig {
	r := &rig{Rig: reconciletest.New(t, world)}
	var err error
	if r.client, err = reseller.NewClient(t.Context(), r.Config, ""); err != nil {
		t.Fatal(err)
	}
	return r
}
