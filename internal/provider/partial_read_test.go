package provider_test

import (
	"encoding/base64"
	"encoding/json"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/provider/protocoltest"
)

// markPartial makes the stored read one from a list that was not read to its end.
func markPartial(instance *protocoltest.Instance) {
	var private map[string][]byte
	if err := json.Unmarshal(instance.Private, &private); err != nil {
		panic(err)
	}
	marked := strings.Replace(string(private["googlesubs"]), `"standing":`, `"partial":true,"standing":`, 1)
	instance.Private = []byte(`{"googlesubs": "` + base64.StdEncoding.EncodeToString([]byte(marked)) + `"}`)
}

func TestASwitchFromAPartialReadIsHeldToItsSeats(t *testing.T) {
	g := newGoogle(t)
	tf := protocoltest.New(t, g.server(), subscriptionType)
	g.converges(tf, protocoltest.Config{"customer": "birch.example", "sku_id": "1010020025"}, protocoltest.Options{}, protocoltest.Create)
	markPartial(tf.State)
	plan := tf.Plan(
		protocoltest.Config{"customer": "birch.example", "sku_id": "1010020026", "allow_commitment": "true"},
		protocoltest.Options{NoRefresh: true},
	)
	if len(plan.Diagnostics) != 1 || !strings.Contains(plan.Diagnostics.String(), "annual_seats 40") {
		t.Fatalf("want one warning, of the switch: %v", plan.Diagnostics)
	}
	g.changes(`{"subscriptions": [{"customer": "birch.example", "sku_id": "1010020025", "seats": 250}]}`)()
	if applied := tf.Apply(plan); !strings.Contains(applied.String(), "changed after the plan") || g.received()(nil) != nil {
		t.Errorf("want it to stop and send nothing: %v\n%v", applied, g.received()(nil))
	}
}

func TestAPartialReadHidesNoStepOnAnotherHeldSKU(t *testing.T) {
	g := newGoogle(t)
	tf := protocoltest.New(t, g.server(), subscriptionType)
	g.converges(tf, protocoltest.Config{"customer": "acme.example", "sku_id": "1010020028"}, protocoltest.Options{}, protocoltest.Create)
	markPartial(tf.State)
	g.changes(`{"subscriptions": [{"customer": "acme.example", "sku_id": "1010020025", "seats": 300}]}`)()
	plan := tf.Plan(
		protocoltest.Config{"customer": "acme.example", "sku_id": "1010020025", "seats": "25"},
		protocoltest.Options{NoRefresh: true},
	)
	if !strings.Contains(plan.Diagnostics.String(), "Sets the seat limit of acme.example's Business Plus to 25 seats, from 300") {
		t.Fatalf("the cap is not named: %v", plan.Diagnostics)
	}
	applied := tf.Apply(plan)
	if err := g.received(`subscriptions.changeSeats {"maximumNumberOfSeats":25}`)(nil); applied.HasError() || err != nil {
		t.Error(applied, err)
	}
}
