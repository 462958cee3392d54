package provider_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/provider/protocoltest"
	"terraform-provider-googlesubs/internal/reconcile"
)

// These tests speak the protocol themselves, so that they run whatever the CLI's age.

const (
	subscriptionType = "googlesubs_reseller_subscription"
	customerType     = "googlesubs_reseller_customer"
)

// must is for calls that fail only if the test itself is wrong.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (g *google) server() tfprotov6.ProviderServer {
	return provider.NewServer("test", func(name string) string { return map[string]string{"GOOGLESUBS_EMULATOR_HOST": g.host}[name] })
}

func (g *google) identityTypes() map[string]*tfprotov6.ResourceIdentitySchema {
	return must(g.server().GetResourceIdentitySchemas(g.t.Context(), &tfprotov6.GetResourceIdentitySchemasRequest{})).IdentitySchemas
}

// identityText joins the parts of an identity with slashes.
func (g *google) identityText(typeName string, identity *tfprotov6.ResourceIdentityData) string {
	schema := g.identityTypes()[typeName]
	values := object.Decode(must(identity.IdentityData.Unmarshal(schema.ValueType())))
	var parts []string
	for _, attribute := range schema.IdentityAttributes {
		parts = append(parts, values.Text(reconcile.Argument(attribute.Name)))
	}
	return strings.Join(parts, "/")
}

func (g *google) converges(tf *protocoltest.Terraform, config protocoltest.Config, options protocoltest.Options, want protocoltest.Action) {
	g.t.Helper()
	plan := tf.Plan(config, options)
	if plan.Action != want {
		g.t.Fatalf("planned %q, want %q: %v", plan.Action, want, plan.Diagnostics)
	}
	if applied := tf.Apply(plan); applied.HasError() {
		g.t.Fatal(applied)
	}
}

func TestOnlyWhatHoldsNoSecretHasAnIdentity(t *testing.T) {
	if schemas := newGoogle(t).identityTypes(); len(schemas) != 2 || schemas[subscriptionType] == nil || schemas[customerType] == nil {
		t.Errorf("got identities for %v", schemas)
	}
}

func TestAnIdentityFollowsASwitchAndOutlivesTheSubscription(t *testing.T) {
	g := newGoogle(t)
	tf := protocoltest.New(t, g.server(), subscriptionType)
	hasIdentity := func(want string) {
		t.Helper()
		if got := g.identityText(subscriptionType, tf.State.Identity); got != want {
			t.Errorf("identity: got %s, want %s", got, want)
		}
	}
	g.converges(tf, protocoltest.Config{"customer": "ACME.example", "sku_id": "1010020028.0"}, protocoltest.Options{}, protocoltest.Create)
	hasIdentity("C01acme00/1010020028")
	switched := protocoltest.Config{"customer": "acme.example", "sku_id": "1010020025"}
	g.converges(tf, switched, protocoltest.Options{}, protocoltest.Update)
	hasIdentity("C01acme00/1010020025")

	// State from before there were identities has none.
	tf.State.Identity = nil
	g.changes(`{"customers": [{"id": "C01acme00", "foreign": true}]}`)()
	g.converges(tf, switched, protocoltest.Options{}, protocoltest.NoOp)
	hasIdentity("C01acme00/1010020025")
}

func TestACustomersIdentity(t *testing.T) {
	g := newGoogle(t)
	config, first := protocoltest.Config{"domain": "acme.example"}, protocoltest.New(t, g.server(), customerType)
	g.converges(first, config, protocoltest.Options{}, protocoltest.Create)
	second := protocoltest.New(t, g.server(), customerType)
	g.converges(second, config, protocoltest.Options{ImportIdentity: first.State.Identity}, protocoltest.NoOp)

	second.State.Identity = nil
	g.changes(`{"customers": [{"id": "C01acme00", "foreign": true}]}`)()
	g.converges(second, config, protocoltest.Options{}, protocoltest.NoOp)
	if got := g.identityText(customerType, second.State.Identity); got != "C01acme00" {
		t.Errorf("identity: got %s", got)
	}
}

func (g *google) list(
	filters protocoltest.Config, limit int64,
) (results []tfprotov6.ListResourceResult, diagnostics protocoltest.Diagnostics) {
	//nolint:staticcheck // The plugin library finds list resources by this type.
	server, ok := g.server().(tfprotov6.ProviderServerWithListResource)
	if !ok {
		g.t.Fatal("the server hides its list resources")
	}
	tf := protocoltest.New(g.t, server, subscriptionType)
	tf.Configure()
	schemas := must(server.GetProviderSchema(g.t.Context(), &tfprotov6.GetProviderSchemaRequest{}))
	config := object.Decode(tftypes.NewValue(schemas.ListResourceSchemas[subscriptionType].ValueType(), nil))
	for name, text := range filters {
		config.SetText(name, text)
	}
	request := &tfprotov6.ListResourceRequest{
		TypeName: subscriptionType,
		Config:   tf.Wire(config.Encode()), IncludeResource: true, Limit: limit,
	}
	for result := range must(server.ListResource(g.t.Context(), request)).Results {
		diagnostics = append(diagnostics, result.Diagnostics...)
		if result.Identity != nil {
			results = append(results, result)
		}
	}
	return results, diagnostics
}

func TestTheListResource(t *testing.T) {
	g := newGoogle(t)
	for _, test := range []struct {
		filters    protocoltest.Config
		limit      int64
		want, says string
	}{
		{protocoltest.Config{"customer": "Birch.example"}, 100, "[C02birch0/1010020025 C02birch0/1010050001]", ""},
		{protocoltest.Config{"customer_name_prefix": "AC"}, 100, "[C01acme00/1010020028]", ""},
		{protocoltest.Config{"sku_id": "1010020027"}, 100, "[C03cedar0/1010020027 C04test00/1010020027]", ""},
		{protocoltest.Config{"status": "suspended"}, 100, "[]", ""},
		{nil, 1, "[C01acme00/1010020028]", "WARNING: Only 1 of 5 subscriptions are listed"},
		{
			protocoltest.Config{"customer": "nobody.example"},
			100, "[]",
			"ERROR: Cannot read the list of subscriptions: Google knows no such customer",
		},
		{protocoltest.Config{"sku_id": "1.01002E+09"}, 100, "[]", "ERROR: Invalid sku_id"},
	} {
		results, diagnostics := g.list(test.filters, test.limit)
		var got []string
		for _, result := range results {
			got = append(got, g.identityText(subscriptionType, result.Identity))
		}
		if fmt.Sprint(got) != test.want || !strings.HasPrefix(diagnostics.String(), test.says) || test.says == "" && len(diagnostics) > 0 {
			t.Errorf("%v: got %v and %q", test.filters, got, diagnostics)
		}
	}
}

func TestWhatIsListedImportsWithNoDiff(t *testing.T) {
	g := newGoogle(t)
	results, _ := g.list(nil, 100)
	schemas := must(g.server().GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{}))
	schema := schemas.ResourceSchemas[subscriptionType]
	var names []string
	for _, result := range results {
		// Terraform writes each argument of the result into the configuration.
		listed, config := object.Decode(must(result.Resource.Unmarshal(schema.ValueType()))), protocoltest.Config{}
		for _, attribute := range schema.Block.Attributes {
			if name := reconcile.Argument(attribute.Name); attribute.Required || attribute.Optional {
				config[name] = listed.Text(name)
			}
		}
		g.converges(protocoltest.New(t, g.server(), subscriptionType), config,
			protocoltest.Options{ImportIdentity: result.Identity}, protocoltest.NoOp)
		names = append(names, result.DisplayName)
	}
	if err := g.received()(nil); err != nil || len(names) != 5 || !slices.Contains(names, "acme.example: Google Workspace Business Standard") {
		t.Errorf("listed %q, and %v", names, err)
	}
}

func TestTheServerPassesOnActions(t *testing.T) {
	if _, ok := provider.NewServer("test", nil).(tfprotov6.ActionServer); !ok {
		t.Error("the server hides actions")
	}
}
