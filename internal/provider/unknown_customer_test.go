package provider_test

import (
	"maps"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/protocoltest"
	"terraform-provider-googlesubs/internal/reconcile"
)

func TestAnUpdateNamesTheCustomerInStateWhileTheirNameIsUnknown(t *testing.T) {
	for name, test := range map[reconcile.Argument]struct {
		typeName     string
		config, edit protocoltest.Config
		want         string
	}{
		"customer": {
			subscriptionType,
			protocoltest.Config{"customer": "acme.example", "sku_id": "1010020028"},
			protocoltest.Config{"suspended": "true"},
			"Suspends acme.example's Business Standard",
		},
		"domain": {
			"googlesubs_reseller_customer",
			protocoltest.Config{"domain": "acme.example"},
			protocoltest.Config{"phone_number": "+16505550123"},
			"Updates acme.example: phone_number",
		},
	} {
		t.Run(string(name), func(t *testing.T) {
			g := newGoogle(t)
			tf := protocoltest.New(t, g.server(), test.typeName)
			g.converges(tf, test.config, protocoltest.Options{}, protocoltest.Create)
			maps.Copy(test.config, test.edit)
			plan := tf.Plan(test.config, protocoltest.Options{Unknown: []reconcile.Argument{name}})
			if told := plan.Diagnostics.String(); !strings.Contains(told, test.want) || strings.Contains(told, argument.NotKnown) {
				t.Errorf("with %s unknown, the plan says %s", name, told)
			}
			if applied := tf.Apply(plan); applied.HasError() {
				t.Error(applied)
			}
		})
	}
}
