package reseller

import (
	"fmt"
	"strings"
	"testing"
)

func TestAWordIsNoSKU(t *testing.T) {
	for text, want := range map[string]string{
		"Enterprise":        "Nearest: Google Workspace Enterprise Standard (1010020026), Google Workspace Enterprise Plus (1010020020), ",
		"Gemini":            "Nearest: Gemini Business (1010470003), Gemini Enterprise (1010470001), Gemini Labs (1010470002). ",
		"Business Stnadard": "Nearest: Google Workspace Business Standard (1010020028). ",
		"1O10020028":        "Nearest: Google Workspace Business Standard (1010020028). ",
		"Business Standard": "write its ID, 1010020028",
		"TBD":               "provider knows. For any other",
		"n-a":               "provider knows. For any other",
		"ask sales":         "provider knows. For any other",
		"Valt":              "Nearest: Google Vault (Google-Vault). ",
		"google-vault":      "write its ID, Google-Vault",
	} {
		if _, err := ParseSKU(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("ParseSKU(%q) gave %v, want %q", text, err, want)
		}
	}
	for _, id := range []string{"1019990001", "Google-Coordinate"} {
		if got, err := ParseSKU(id); got != id || err != nil {
			t.Errorf("ParseSKU(%q) = %q, %v", id, got, err)
		}
	}
	if got, err := CleanSKU(" Enterprise"); got != "Enterprise" || err != nil {
		t.Errorf("a SKU in state gave %q, %v", got, err)
	}
}
