package acctest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-googlesubs/internal/emulator"
)

var etag = regexp.MustCompile(`"etag":"\w+"`)

// Received checks the writes since the last such check, in order. Each is Google's name for the method and
// then the body, such as `subscriptions.changeSeats {"numberOfSeats":45}`. An etag is written as "…".
func (g *Google) Received(want ...string) resource.TestCheckFunc {
	return g.checkWrites(want, func(call emulator.Call) string {
		return strings.TrimSpace(call.Method + " " + etag.ReplaceAllString(call.Body, `"etag":"…"`))
	})
}

// Wrote is Received for a test that needs only the last part of each method's name, such as "changeSeats".
// A write that changed nothing is written as "changeSeats (HTTP 400, no change)".
func (g *Google) Wrote(want ...string) resource.TestCheckFunc {
	return g.checkWrites(want, func(call emulator.Call) string {
		name := call.Method[strings.LastIndex(call.Method, ".")+1:]
		if !call.Changed {
			name += fmt.Sprintf(" (HTTP %d, no change)", call.Status)
		}
		return name
	})
}

func (g *Google) checkWrites(want []string, describe func(emulator.Call) string) resource.TestCheckFunc {
	return func(*terraform.State) error {
		var got []string
		for _, call := range g.NewWrites() {
			got = append(got, describe(call))
		}
		if !slices.Equal(got, want) {
			return fmt.Errorf("writes that reached Google:\n got %q\nwant %q", got, want)
		}
		return nil
	}
}

// SentURL checks that the latest write went to a URL that holds the text.
func (g *Google) SentURL(text string) resource.TestCheckFunc {
	return func(*terraform.State) error {
		if writes := g.writesFrom(0); len(writes) == 0 || !strings.Contains(writes[len(writes)-1].URL, text) {
			return fmt.Errorf("the latest write's URL lacks %q: %+v", text, writes)
		}
		return nil
	}
}

// NewWrites returns the writes that no check has covered yet, and counts them as covered.
func (g *Google) NewWrites() []emulator.Call {
	writes := g.writesFrom(g.checked)
	g.checked = len(g.Calls())
	return writes
}

func (g *Google) writesFrom(first int) []emulator.Call {
	return slices.DeleteFunc(g.Calls()[first:], func(call emulator.Call) bool { return !call.Write })
}

// Warned checks that one warning of the apply holds all the parts.
func (g *Google) Warned(parts ...string) resource.TestCheckFunc {
	return func(*terraform.State) error { return g.findWarning(parts) }
}

func (g *Google) findWarning(parts []string) error {
	warnings := g.Warnings()
	for _, warning := range warnings {
		if !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(warning, part) }) {
			return nil
		}
	}
	return fmt.Errorf("no warning holds all of %q:\n%s", parts, strings.Join(warnings, "\n\n"))
}

// Error is for ExpectError. It matches the parts in order, however the CLI has wrapped its lines.
func Error(parts ...string) *regexp.Regexp {
	patterns := make([]string, len(parts))
	for i, part := range parts {
		patterns[i] = strings.Join(strings.Fields(regexp.QuoteMeta(part)), `\s+`)
	}
	return regexp.MustCompile(`(?s)` + strings.Join(patterns, ".*"))
}
