package provider_test

import (
	"context"
	"flag"
	"fmt"
	"log"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider"
	"terraform-provider-googlesubs/internal/tfcli"
)

func TestMain(m *testing.M) {
	cli, err := tfcli.FindCLI(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	source := strings.Split(provider.Address, "/")
	for name, value := range map[string]string{
		"TF_ACC_TERRAFORM_PATH": cli, "TF_ACC_PROVIDER_HOST": source[0], "TF_ACC_PROVIDER_NAMESPACE": source[1],
		"CHECKPOINT_DISABLE": "1", "TF_CLI_CONFIG_FILE": os.DevNull,
	} {
		if err := os.Setenv(name, value); err != nil {
			log.Fatal(err)
		}
	}
	// The seed is fixed. Flags on the command line still win: -rapid.seed=0 picks a random one.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "100", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}

// google is an emulator with the default world, at noon on 2026-12-21.
type google struct {
	*emulator.Emulator
	t       *testing.T
	host    string
	checked int
}

func newGoogle(t *testing.T) *google {
	t.Helper()
	t.Parallel()
	g := &google{Emulator: emulator.New(), t: t}
	server := httptest.NewServer(g)
	t.Cleanup(server.Close)
	g.host = server.Listener.Addr().String()
	g.changes(strings.Replace(emulator.DefaultScenario, "{", `{"now": "2026-12-21T12:00:00Z",`, 1))()
	return g
}

// changes returns a PreConfig that acts as the outside world.
func (g *google) changes(scenario string) func() {
	return func() {
		if err := g.Load(strings.NewReader(scenario)); err != nil {
			g.t.Fatal(err)
		}
	}
}

// received checks the writes since the last check, each as "method body".
func (g *google) received(want ...string) resource.TestCheckFunc {
	return func(*terraform.State) error {
		var got []string
		calls := g.Calls()
		for _, call := range calls[g.checked:] {
			if call.Write {
				got = append(got, strings.TrimSpace(call.Method+" "+etag.ReplaceAllString(call.Body, `"etag":"…"`)))
			}
		}
		g.checked = len(calls)
		if !slices.Equal(got, want) {
			return fmt.Errorf("writes:\n got %q\nwant %q", got, want)
		}
		return nil
	}
}

var etag = regexp.MustCompile(`"etag":"\w+"`)
