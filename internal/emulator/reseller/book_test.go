package reseller_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
)

func TestWhatANamePrefixSelects(t *testing.T) {
	script := emulatortest.NewScript(t, emulator.New(), `{
		"customers": [
			{"domain": "ash.example", "postal_address": {"organization_name": "Birch Holdings"}},
			{"domain": "birch.example", "postal_address": {"organization_name": "Ash Ltd"}},
			{"domain": "aspen.example"}],
		"subscriptions": [
			{"customer": "ash.example", "sku_id": "x"}, {"customer": "birch.example", "sku_id": "x"},
			{"customer": "aspen.example", "sku_id": "x"}]}`, shorthand...)
	listed := regexp.MustCompile(`(\w+)\.example|row-\d+`)
	// The steps share a world, so each also shows that the one before left nothing stale.
	for _, step := range []struct{ first, query, want string }{
		{switched(""), "As", "ash.example aspen.example"},
		{switched(""), "as&maxResults=1", "ash.example row-1"},
		{switched(""), "as&maxResults=1&pageToken=row-1", "aspen.example"},
		{switched(""), "as&pageToken=row-9223372036854775807", ""},
		{switched(`"name_prefix": "ignored"`), "as", "ash.example birch.example aspen.example"},
		{switched(`"name_prefix": "organization"`), "as", "birch.example"},
		{`PATCH CUSTOMERS/aspen.example {"postalAddress": {"organizationName": "Aspen"}}`, "as", "birch.example aspen.example"},
		{switched(`"name_prefix": "domain", "list_order": "newest"`), "as", "aspen.example ash.example"},
	} {
		script.Run(step.first)
		answer := script.Exchange("GET LIST?customerNamePrefix=" + step.query)
		if got := strings.Join(listed.FindAllString(answer, -1), " "); got != step.want || answer[0] != '2' {
			t.Errorf("after %s, %s lists %q, want %q: %s", step.first, step.query, got, step.want, answer)
		}
	}
}

func BenchmarkAPageByPrefixOfALargeBook(b *testing.B) {
	var world emulator.World
	for i := range 20_000 {
		domain := fmt.Sprintf("%c%d.example", 'a'+i%26, i)
		world.Customers = append(world.Customers, emulator.Customer{Domain: domain})
		world.Subscriptions = append(world.Subscriptions, emulator.Subscription{Customer: domain, SKU: "1010020028"})
	}
	google := emulator.New()
	if err := google.LoadWorld(world); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		request := httptest.NewRequestWithContext(b.Context(), http.MethodGet,
			"/apps/reseller/v1/subscriptions?maxResults=100&customerNamePrefix=z&pageToken=row-600", nil)
		request.Header.Set("Authorization", "Bearer any")
		recorder := httptest.NewRecorder()
		google.ServeHTTP(recorder, request)
		if recorder.Code != http.StatusOK {
			b.Fatal(recorder.Body)
		}
	}
}
