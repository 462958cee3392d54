package play

import (
	"fmt"
	"strings"
	"testing"
)

func FuzzParseImportID(f *testing.F) {
	const marker = "xyz.AO-J1Osecret"
	for _, seed := range []string{
		"com.app/" + marker, " com.app / p / " + marker + "\n",
		marker, marker + "/com.app", "com.app/" + marker + "/p", "com.app//", "a/../b/c", "com.app/GPA.1",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, id string) {
		reference, err := ParseImportID(id)
		if shown := fmt.Sprint(reference, reference.ProductID, err); strings.Contains(shown, marker) {
			t.Errorf("%q shows its token: %s", id, shown)
		}
		if err == nil && (reference.PackageName == "" || strings.Trim(reference.Token, ". ") == "") {
			t.Errorf("%q was accepted without a package or a token", id)
		}
	})
}
