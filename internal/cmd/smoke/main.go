// Command smoke asks the real APIs how they behave where Google does not say.
// It only reads, unless SMOKE_WRITE is 1, and then writes only to a Play test
// purchase or a goog-test customer.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"slices"
	"time"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/provider"
	"terraform-provider-googlesubs/internal/reconcile"
)

// The search for default credentials is left out: it would probe the network
// for someone who only typed make smoke.
var credentialVariables = []string{
	"GOOGLESUBS_CREDENTIALS", "GOOGLE_CREDENTIALS", "GOOGLE_OAUTH_ACCESS_TOKEN", "GOOGLE_APPLICATION_CREDENTIALS", "GOOGLESUBS_EMULATOR_HOST",
}

func main() {
	log.SetFlags(0)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Getenv, os.Stdout)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

// smoke prints findings. None holds a token, a domain or an ID, so that the
// output can go into a bug report.
type smoke struct {
	getenv func(string) string
	out    io.Writer
	writes bool
}

func run(ctx context.Context, getenv func(string) string, out io.Writer) error {
	s := smoke{getenv, out, getenv("SMOKE_WRITE") == "1"}
	if !slices.ContainsFunc(credentialVariables, func(name string) bool { return getenv(name) != "" }) {
		s.report("Skipped", "no credentials; set GOOGLESUBS_CREDENTIALS")
		return nil
	}
	playClient, resellerClient, err := provider.ClientsFromEnvironment(ctx, func(name string) string {
		if name == "GOOGLESUBS_READ_ONLY" && !s.writes {
			return "true"
		}
		return getenv(name)
	})
	if err != nil {
		return err
	}
	err = errors.Join(s.probePlay(ctx, playClient), s.probeReseller(ctx, resellerClient))
	s.report("Quota limits and their status", "not probed, since that would use the quota up")
	if !s.writes {
		s.report("Behaviour of writes", "not probed; set SMOKE_WRITE=1")
	}
	return err
}

func (s smoke) report(question, finding string) {
	_, _ = fmt.Fprintf(s.out, "%s: %s\n", question, finding)
}

// answer describes the outcome of a write that Google may accept or refuse.
func answer(err error) string {
	if err == nil {
		return "accepted"
	}
	if failure := gapi.AsError(err); failure.Status != 0 {
		return fmt.Sprintf("refused with %d %v", failure.Status, failure.Reasons)
	}
	return "no answer: " + gapi.AsError(err).Cause
}

// await reads until a write shows, and reports how many reads did not show it yet.
func await[O, A any](ctx context.Context, s smoke, write string, target reconcile.Target[O, A], shows func(O) bool) (O, error) {
	ctx, retryBudget := gapi.WithRetryBudget(ctx, time.Minute)
	for lagging := 0; ; lagging++ {
		observed, err := target.Read(ctx)
		if err != nil {
			return observed, err
		}
		if shows(observed) {
			s.report("Reads that lagged "+write, fmt.Sprint(lagging))
			return observed, nil
		}
		if err := retryBudget.Wait(ctx, errors.New("no read shows "+write), lagging); err != nil {
			return observed, err
		}
	}
}

// permitted asks the provider's own planner, under test_only, whether to write.
func permitted[O, A any](target reconcile.Target[O, A], observed O) error {
	plan := reconcile.Guard(reconcile.Guards{TestOnly: true}, target, observed, target.Plan(observed))
	for _, obstacle := range plan.Obstacles {
		if obstacle.Fatal {
			return fmt.Errorf("nothing was written: %s", obstacle.Summary)
		}
	}
	if len(plan.Steps) == 0 {
		return errors.New("nothing was written: the probes need something that is active, and neither canceled nor suspended")
	}
	return nil
}

var asking = reconcile.Intent{Origin: reconcile.Import}
