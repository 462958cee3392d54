package e2e

import (
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

// These tests are about two resources that manage one subscription.

func TestTwoResourcesOrderOnce(t *testing.T) {
	w := newWorld(t, acme, `{"switches": {"latency": "100ms"}}`)
	order := []string{mayOrder, flexible, "seats = 5"}
	w.configure(providerBlock("max_per_run = { orders = 1 }"), subscription(order...),
		namedSubscription("twin", append(order, `customer = "C0acme"`)...)).
		converge()
	w.wrote("insert")
}

func TestAnOrderOfUnknownOutcomeIsNotSentByAnotherResource(t *testing.T) {
	w := newWorld(t, acme)
	w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.insert"})
	order := []string{mayOrder, flexible, "seats = 5"}
	w.configure(providerBlock(`retry_timeout = "2s"`), subscription(order...), namedSubscription("twin", order...)).apply().
		warns(theSubscription, "was not sent again").warns(".twin", "was not sent again").warns("another resource has sent the same write")
	w.apply().fails(theSubscription, "an earlier write is unconfirmed").fails(".twin", "an earlier write is unconfirmed")
	w.wrote("insert (HTTP 503, no change)")
}

func TestTwoResourcesForOneSubscription(t *testing.T) {
	w := newWorld(t, acme, aSubscription())
	w.configure(subscription(suspend), namedSubscription("twin", resume, `customer = "C0acme"`)).plan().warns("opposite goals for suspended")
	w.configure(subscription(suspend), namedSubscription("twin", suspend, "seats = 20")).plan().names("Suspends")
	w.applySaved().warns("The apply sent nothing")
	w.plan().isEmpty().isSilent()
	w.wrote("suspend")
}
