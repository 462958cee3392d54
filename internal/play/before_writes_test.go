package play_test

import (
	"net/http"
	"testing"
	"testing/synctest"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/playtest"
)

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(request *http.Request) (*http.Response, error) { return f(request) }

func TestAReadBeforeWritesIgnoresAWriteThatOvertakesIt(t *testing.T) {
	for _, useV1 := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			r := playtest.New(t, emulator.World{Purchases: []emulator.Purchase{playtest.Purchase()}}, useV1)
			network, onTheWay := r.Config.Network, []func(){}
			r.Config.Network = roundTripper(func(request *http.Request) (*http.Response, error) {
				now := onTheWay
				onTheWay = nil
				for _, happen := range now {
					happen()
				}
				return network.RoundTrip(request)
			})
			client := r.NewClient(t)
			read := func(client *play.Client) play.Purchase {
				purchase, err := client.Get(t.Context(), playtest.Reference)
				if err != nil {
					t.Fatal(err)
				}
				return purchase
			}
			first := read(client)
			onTheWay = append(onTheWay, func() {
				if err := client.Cancel(t.Context(), playtest.Reference, first, play.StopPayments); err != nil {
					t.Error(err)
				}
			})
			overtaken, later, live := read(client.BeforeWrites()), read(client.BeforeWrites()), read(client)
			if overtaken.State != play.Active || later.State != play.Active || live.State != play.Canceled {
				t.Errorf("v1 %t: got %s, %s and %s, want the last alone to be canceled", useV1, overtaken.State, later.State, live.State)
			}
		})
	}
}
