package play_test

import (
	"encoding/json"
	"maps"
	"os"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/emulator/play"
)

const document = "androidpublisher/v3/androidpublisher-api.json"

// samples holds a good value for each field and parameter that needs a particular one.
var samples = map[string]string{
	"packageName": "app", "token": "two", "subscriptionId": "p", "productId": "extra", "orderId": "GPA.2", "orderIds": "GPA.2",
	"deferDuration": "86400s", "cancellationType": "USER_REQUESTED_STOP_RENEWALS", "developerPayload": "x",
	"expectedExpiryTimeMillis": "1798761600000", "desiredExpiryTimeMillis": "1798848000000",
	"obfuscatedAccountId": "x", "obfuscatedProfileId": "x",
	"startTime": "1797000000000", "endTime": "1797000000001", "type": "1", "maxResults": "5", "startIndex": "0",
	"revoke": "true", "includeQuantityBasedPartialRefund": "true",
}

// bodies returns JSON with every field of a schema. There is one for each kind
// of refund, since those exclude each other.
func bodies(g emulatortest.Discovery, name string, schema emulatortest.Property, values map[string]string) []string {
	if schema.Ref != "" {
		schema = g.Schemas[schema.Ref]
	}
	switch schema.Type {
	case "boolean":
		return []string{"true"}
	case "string":
		return []string{`"` + values[name] + `"`}
	}
	var always, choices []string
	for field, property := range schema.Properties {
		forms := bodies(g, field, property, values)
		for _, form := range forms {
			if len(forms) > 1 || strings.HasSuffix(field, "Refund") {
				choices = append(choices, `"`+field+`":`+form)
			} else {
				always = append(always, `"`+field+`":`+form)
			}
		}
	}
	if len(choices) == 0 {
		return []string{"{" + strings.Join(always, ",") + "}"}
	}
	for i, choice := range choices {
		choices[i] = "{" + strings.Join(append(always, choice), ",") + "}"
	}
	return choices
}

func TestEveryRequestFieldIsAccepted(t *testing.T) {
	g := emulatortest.LoadDiscovery(t, document)
	script := emulatortest.NewScript(t, emulator.New(), testWorld, shorthand...)
	var purchase struct{ Etag string }
	if err := json.Unmarshal([]byte(strings.TrimPrefix(script.Exchange("GET V2/two"), "200 ")), &purchase); err != nil {
		t.Fatal(err)
	}
	values, sent := maps.Clone(samples), ""
	values["etag"] = purchase.Etag
	for _, route := range new(play.Service).Routes() {
		method, documented := g.Methods[route.Name]
		if !documented {
			continue
		}
		path, query := method.Path, "?alt=json&prettyPrint=false"
		for name := range method.Parameters {
			switch {
			case strings.Contains(method.Path, "{"+name+"}"):
				path = strings.Replace(path, "{"+name+"}", values[name], 1)
			case name != "token": // A page token would hide the times.
				query += "&" + name + "=" + values[name]
			}
		}
		for _, body := range bodies(g, "", method.Request, values) {
			script.Run("PUT /emulator/world "+testWorld, method.HTTPMethod+" /"+path+query+" "+body)
			sent += query + body
		}
	}
	if strings.Contains(sent, `""`) || strings.Contains(sent+"&", "=&") || !strings.Contains(sent, "itemBasedRefund") {
		t.Errorf("a field has no sample, or was not sent: %s", sent)
	}
}

// The discovery test holds the other side, what is not served.
func TestTheGuideNamesEveryServedMethod(t *testing.T) {
	guide, err := os.ReadFile("../../../docs/emulator/play.md")
	if err != nil {
		t.Fatal(err)
	}
	served, _, _ := strings.Cut(string(guide), "Not served")
	for _, route := range new(play.Service).Routes() {
		if !strings.Contains(served, "`"+route.Name+"`") {
			t.Errorf("the guide lacks %s", route.Name)
		}
	}
}
