package catalog

import (
	"slices"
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
