package emulator

import (
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	_ "google.golang.org/api/reseller/v1" // Makes sure that the module is downloaded.
)

type discovery struct {
	Resources map[string]discovery
	Methods   map[string]method
	Schemas   map[string]property
}

type method struct {
	ID, Path, HTTPMethod string
	Request, Response    property
	Parameters           map[string]property
}

type property struct {
	Ref                       string `json:"$ref"`
	Type, Format, Description string
	Enum                      []string
	Items                     *property
	Properties                map[string]property
}

// google is both discovery documents as one.
type google struct {
	methods map[string]method
	schemas map[string]property
}

func loadDiscovery(t *testing.T) google {
	t.Helper()
	module, err := exec.CommandContext(t.Context(), "go", "list", "-m", "-f", "{{.Dir}}", "google.golang.org/api").Output()
	if err != nil {
		t.Fatal(err)
	}
	all := google{map[string]method{}, map[string]property{}}
	var collect func(discovery)
	collect = func(resource discovery) {
		for _, m := range resource.Methods {
			_, name, _ := strings.Cut(m.ID, ".")
			all.methods[name] = m
		}
		for _, nested := range resource.Resources {
			collect(nested)
		}
	}
	for _, file := range []string{"androidpublisher/v3/androidpublisher-api.json", "reseller/v1/reseller-api.json"} {
		var document discovery
		data, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(module)), file))
		if err == nil {
			err = json.Unmarshal(data, &document)
		}
		if err != nil {
			t.Fatal(err)
		}
		collect(document)
		// Both have a Subscription. Reseller's, which comes last, is the one meant here.
		maps.Copy(all.schemas, document.Schemas)
	}
	return all
}

// checkType fails for each field that Google lacks, or encodes differently.
func (g google) checkType(t *testing.T, where string, ours reflect.Type, quoted bool, theirs property) {
	t.Helper()
	if theirs.Ref != "" {
		theirs = g.schemas[theirs.Ref]
	}
	if ours.Kind() == reflect.Pointer {
		ours = ours.Elem()
	}
	want := map[reflect.Kind]string{
		reflect.String: "string", reflect.Bool: "boolean", reflect.Int: "integer", reflect.Int64: "integer", reflect.Slice: "array", reflect.Struct: "object",
	}[ours.Kind()]
	if quoted || ours == reflect.TypeFor[time.Time]() {
		want = "string"
	}
	switch {
	case theirs.Type != want:
		t.Errorf("%s is %q here, and %q at Google", where, want, theirs.Type)
	case want == "array":
		g.checkType(t, where, ours.Elem(), false, *theirs.Items)
	case want == "object":
		for _, field := range reflect.VisibleFields(ours) {
			if name, options, _ := strings.Cut(field.Tag.Get("json"), ","); !field.Anonymous {
				g.checkType(t, where+"."+name, field.Type, strings.Contains(options, "string"), theirs.Properties[name])
			}
		}
	}
}

func TestAgainstGooglesDiscoveryDocuments(t *testing.T) {
	g := loadDiscovery(t)
	subscription, customer := reflect.TypeFor[subscriptionOnWire](), reflect.TypeFor[customerOnWire]()
	// The v1 get, and the body of the v1 cancel, are no longer in the documents.
	bodies := map[string][2]reflect.Type{
		"purchases.subscriptions.acknowledge": {reflect.TypeFor[acknowledgeRequest]()},
		"purchases.subscriptions.defer":       {reflect.TypeFor[deferV1Request](), reflect.TypeFor[deferV1Reply]()},
		"purchases.subscriptionsv2.get":       {nil, reflect.TypeFor[purchaseV2]()},
		"purchases.subscriptionsv2.defer":     {reflect.TypeFor[deferV2Request](), reflect.TypeFor[deferV2Reply]()},
		"purchases.subscriptionsv2.cancel":    {reflect.TypeFor[cancelV2Request]()},
		"purchases.subscriptionsv2.revoke":    {reflect.TypeFor[revokeRequest]()},
		"customers.insert":                    {customer, customer},
		"subscriptions.list":                  {nil, reflect.TypeFor[subscriptionsOnWire]()},
		"subscriptions.insert":                {subscription, subscription},
		"subscriptions.changePlan":            {reflect.TypeFor[changePlanRequest](), subscription},
		"subscriptions.changeSeats":           {reflect.TypeFor[seatsOnWire](), subscription},
		"subscriptions.changeRenewalSettings": {reflect.TypeFor[renewalSettings](), subscription},
	}
	for _, route := range routes {
		theirs := g.methods[route.name]
		if route.bucket != unmetered && route.name != "purchases.subscriptions.get" && (theirs.HTTPMethod != route.verb || theirs.Path != route.template) {
			t.Errorf("%s is %s %s here, and %s %s at Google", route.name, route.verb, route.template, theirs.HTTPMethod, theirs.Path)
		}
	}
	for name, types := range bodies {
		for i, theirs := range []property{g.methods[name].Request, g.methods[name].Response} {
			if types[i] != nil {
				g.checkType(t, name, types[i], false, theirs)
			}
		}
	}

	purchase, held := g.schemas["SubscriptionPurchaseV2"].Properties, g.schemas["Subscription"].Properties
	for _, enum := range []struct {
		prefix string
		ours   []string
		theirs property
	}{
		{"SUBSCRIPTION_STATE_", purchaseStates, purchase["subscriptionState"]},
		{"", []string{Purchase{}.v2(Switches{}).AcknowledgementState, Purchase{Acknowledged: true}.v2(Switches{}).AcknowledgementState}, purchase["acknowledgementState"]},
		{"", []string{stopPayments, stopRenewals}, g.schemas["CancellationContext"].Properties["cancellationType"]},
		{"", customerTypes, g.schemas["Customer"].Properties["customerType"]},
		{"", []string{actionBuy, actionSwitch}, g.methods["subscriptions.insert"].Parameters["action"]},
		{"", []string{deleteCancel, deleteTransfer}, g.methods["subscriptions.delete"].Parameters["deletionType"]},
		// Google lists these only in prose.
		{"", plans, held["plan"].Properties["planName"]},
		{"", suspensionReasons, held["suspensionReasons"]},
	} {
		for _, value := range enum.ours {
			if !slices.Contains(enum.theirs.Enum, enum.prefix+value) && (enum.theirs.Enum != nil || !strings.Contains(enum.theirs.Description, "`"+value+"`")) {
				t.Errorf("Google has no value %s%s", enum.prefix, value)
			}
		}
	}
}
