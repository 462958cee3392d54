package reseller

import (
	"cmp"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/emulator/emulatortest"
	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/tfcli"
)

// The end-to-end tests count requests through Terraform. This runs the same
// readers under the race detector, at other sizes and degrees of parallelism.
func TestSharedRead(t *testing.T) {
	for _, test := range []struct{ readers, size, parallelism, requests int }{
		{20, 1000, 10, 20}, {21, 50, 10, 21}, {500, 500, 1, 25}, {500, 500, 100, 25}, {100, 3000, 10, 112}, {1500, 1500, 10, 300},
	} {
		synctest.Test(t, func(t *testing.T) {
			google, world := emulator.New(), tfcli.Book(test.size)
			world.Switches.Latency = emulator.Duration(200 * time.Millisecond)
			network, stop := emulatortest.Network(google)
			defer stop()
			client, err := NewClient(t.Context(), gapi.Config{
				Credentials: gapi.Credentials{AccessToken: "x"}, EmulatorHost: emulatortest.Host, Network: network, RequestTimeout: time.Minute,
			}, "")
			if err := cmp.Or(err, google.LoadWorld(world)); err != nil {
				t.Fatal(err)
			}

			var readers errgroup.Group
			readers.SetLimit(test.parallelism)
			for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(test.size)[:test.readers] {
				readers.Go(func() error {
					domain := world.Customers[i].Domain
					holdings, err := client.RecallHoldings(t.Context(), domain, standard)
					if holdings.Domain != domain || len(holdings.Of(standard)) != 1 {
						t.Errorf("%s: got %+v", domain, holdings)
					}
					return err
				})
			}
			err = readers.Wait()
			time.Sleep(time.Minute) // A page may still be on its way.
			if sent := len(google.Calls()); err != nil || sent > test.requests {
				t.Errorf("%+v: %d requests, and the error %v", test, sent, err)
			}
		})
	}
}
