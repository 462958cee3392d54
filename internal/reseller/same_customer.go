package reseller

import (
	"context"
	"strings"

	"terraform-provider-googlesubs/internal/reconcile"
)

// CustomerKey names a customer among the subjects of a run.
func CustomerKey(name string) string { return "customer " + name }

// SubscriptionKey names a subscription among the subjects of a run.
func SubscriptionKey(customer, sku string) string { return CustomerKey(customer) + "/" + sku }

// A book uses these in its keys where it cannot tell yet which customer or SKU a row is about.
const (
	AnyCustomer = "*"
	AnySKU      = "*"
)

// SubscriptionAliases lists the keys by which a book that has not read Google could name a subscription.
func SubscriptionAliases(id, domain, sku string) []string {
	return []string{SubscriptionKey(domain, sku), SubscriptionKey(domain, AnySKU), SubscriptionKey(id, AnySKU), CustomerKey(AnyCustomer)}
}

// CustomerAliases is SubscriptionAliases for a customer.
func CustomerAliases(domain string) []string {
	return []string{CustomerKey(domain), CustomerKey(AnyCustomer)}
}

// MarkTest records, for test_only, whether the customer belongs to a test console. Their domain then starts with goog-test.
func MarkTest(subject reconcile.Subject, name, domain string) reconcile.Subject {
	subject.Customer = domain
	subject.Test = strings.HasPrefix(domain, "goog-test")
	subject.NotATest = reconcile.Reason{
		Problem: name + " is not a test customer",
		Remedy:  "The provider changes only customers whose domain starts with goog-test. Check the customer, or remove test_only.",
	}
	return subject
}

// CheckSameCustomer allows an edit of the customer only if it is another name for the same one, such as
// their unique ID in place of their domain. Otherwise the resource's writes, and later its deletion
// policy, would go to a customer whom nobody has reviewed.
func (c *Client) CheckSameCustomer(
	ctx context.Context,
	intent reconcile.Intent,
	argument reconcile.Argument,
	name, id, domain string,
) ([]reconcile.Obstacle, error) {
	if intent.Origin == reconcile.Create || !intent.Asks(argument) || !intent.Knows(argument) || name == id || name == domain {
		return nil, nil
	}
	customer, err := c.ReadCustomer(ctx, name)
	if err != nil || customer.ID == id {
		return nil, err
	}
	return []reconcile.Obstacle{{
		Argument: argument, Fatal: true, Summary: name + " is a different customer than the one that this resource manages",
		Remedy: "The resource belongs to " + id + " (" + domain + "), and " + string(argument) + " can only change to another name for them. " +
			"The API cannot rename a domain. For a different customer, declare a new resource.",
	}}, nil
}
