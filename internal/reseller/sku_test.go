package reseller

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestSKUNamed(t *testing.T) {
	for name, want := range map[string]string{
		"Business Standard":                                              "1010020028",
		" google  workspace\u00a0BUSINESS standard ":                     "1010020028",
		"Workspace business_plus":                                        "1010020025",
		"Enterprise Essentials+":                                         "1010060005",
		"Google Workspace Enterprise Plus (formerly G Suite Enterprise)": "1010020020",
		"Business Starter – Archived User":                               "1010340005",
		"GSuite Basic":                                                   "Google-Apps-For-Business",
		"Vault":                                                          "Google-Vault",
		"Cloud Identity Premium Edition":                                 "1010050001",
		"Gemini Enterprise - Legacy":                                     "1010470001",
		"Voice Standard":                                                 "1010330004",
		"Education Plus":                                                 "1010310008",
		"Colab Pro+":                                                     "1010500002",
		"Drive storage 20 GB":                                            "Google-Drive-storage-20GB",
		"Business":                                                       "",
		"Enterprise":                                                     "",
		"Google Workspace":                                               "",
		"-":                                                              "",
	} {
		if id, ok := SKUNamed(name); id != want || ok != (want != "") {
			t.Errorf("SKUNamed(%q) = %q, %t, want %q", name, id, ok, want)
		}
	}
}

func TestEveryNameLeadsBackToItsSKU(t *testing.T) {
	for _, sold := range slices.Concat(products, namesOnly) {
		for _, name := range append([]string{SKUName(sold.id)}, sold.aliases...) {
			if id, _ := SKUNamed(name); id != sold.id {
				t.Errorf("%q leads to %q, want %q", name, id, sold.id)
			}
		}
	}
	if name := SKUName("1019990001"); name != "" {
		t.Errorf("a SKU that the table lacks is named %q", name)
	}
}

func TestANameBringsNoRule(t *testing.T) {
	for _, sold := range namesOnly {
		if !HasPlan(sold.id, Free) || ProductOf(sold.id).Name != "" {
			t.Errorf("%s has rules", Label(sold.id))
		}
	}
}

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
