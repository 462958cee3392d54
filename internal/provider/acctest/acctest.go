// Package acctest is the harness of the acceptance tests. It runs the real CLI through
// terraform-plugin-testing, with the provider in this process and an emulator in place of Google.
// The tests need no credentials and no TF_ACC.
//
//	g := acctest.New(t, emulator.DefaultScenario)
//	g.Run(resource.TestStep{
//		Config:           config,
//		ConfigPlanChecks: acctest.Plans(address, plancheck.ResourceActionCreate, acctest.ExpectWrites(address, "Suspends …")),
//		Check:            g.Wrote("suspend"),
//	})
package acctest

import (
	"context"
	"errors"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider"
	"terraform-provider-googlesubs/internal/tfcli"
)

// Day is for Advances.
const Day = 24 * time.Hour

// Google is one test's emulator.
type Google struct {
	*emulator.Emulator
	// Env is the provider's whole environment. A test may add to it between steps.
	Env map[string]string

	t *testing.T
	// checked is how many of the emulator's calls the checks on writes have covered.
	checked int

	mu sync.Mutex
	// running is the latest CLI command, and configured is the latest that configured the provider.
	running, configured *command
}

// New makes the test parallel, and starts an emulator at noon on 2026-12-21 with the scenarios loaded.
func New(t *testing.T, scenarios ...string) *Google {
	t.Helper()
	if err := prepareCLI(); err != nil {
		t.Fatal(err)
	}
	t.Parallel()
	g := &Google{Emulator: emulator.New(), t: t}
	server := httptest.NewServer(g)
	t.Cleanup(server.Close)
	g.Env = map[string]string{"GOOGLESUBS_EMULATOR_HOST": server.Listener.Addr().String()}
	g.Changes(`{"now": "2026-12-21T12:00:00Z"}`)()
	g.Changes(scenarios...)()
	return g
}

// prepareCLI sets the variables through which terraform-plugin-testing finds and runs the CLI.
var prepareCLI = sync.OnceValue(func() error {
	cli, err := tfcli.FindCLI(context.Background())
	source := strings.Split(provider.Address, "/")
	for name, value := range map[string]string{
		"TF_ACC_TERRAFORM_PATH": cli, "TF_ACC_PROVIDER_HOST": source[0], "TF_ACC_PROVIDER_NAMESPACE": source[1],
		"CHECKPOINT_DISABLE": "1", "TF_CLI_CONFIG_FILE": os.DevNull,
	} {
		err = errors.Join(err, os.Setenv(name, value))
	}
	for _, entry := range tfcli.ShortRunEnv {
		name, value, _ := strings.Cut(entry, "=")
		err = errors.Join(err, os.Setenv(name, value))
	}
	return err
})

// Run runs the steps, and then destroys what is left. It fails the test if a command that applied
// nothing made a write, or if there was a write after the last call of Received or Wrote.
func (g *Google) Run(steps ...resource.TestStep) {
	g.t.Helper()
	g.RunCase(resource.TestCase{Steps: steps})
}

// RunCase is Run for a test that needs more than steps, such as a check of the CLI's version.
func (g *Google) RunCase(test resource.TestCase) {
	g.t.Helper()
	for i := range test.Steps {
		if step := &test.Steps[i]; step.Config != "" && !step.Query {
			step.Config = tfcli.Requirement(provider.Address) + step.Config
		}
	}
	test.ProtoV6ProviderFactories = map[string]func() (tfprotov6.ProviderServer, error){"googlesubs": g.startCommand}
	resource.UnitTest(g.t, test)
	g.endCommand()
	g.Verifies(g.Received())()
}

// Server returns a fresh provider that talks to the emulator.
func (g *Google) Server() tfprotov6.ProviderServer {
	return provider.NewServer("test", func(name string) string { return g.Env[name] })
}

// Changes returns a change at Google, made by loading scenarios. Give it to PreConfig or BeforeApply.
func (g *Google) Changes(scenarios ...string) func() {
	return func() {
		g.t.Helper()
		for _, scenario := range scenarios {
			if err := g.Load(strings.NewReader(scenario)); err != nil {
				g.t.Fatal(err)
			}
		}
	}
}

// Advances returns a move of Google's clock. Give it to PreConfig or BeforeApply.
func (g *Google) Advances(duration time.Duration) func() {
	return func() { g.Advance(duration) }
}

// Verifies turns checks on Google into a PreConfig. A step that expects an error runs no Check,
// so the next step verifies what it sent.
func (g *Google) Verifies(checks ...resource.TestCheckFunc) func() {
	return func() {
		g.t.Helper()
		if err := resource.ComposeAggregateTestCheckFunc(checks...)(nil); err != nil {
			g.t.Fatal(err)
		}
	}
}
