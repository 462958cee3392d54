// Package kindtest describes every resource and every kind of write that it can plan. With it,
// a test covers all resources without naming any, and so covers the next one too.
package kindtest

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/customer"
	"terraform-provider-googlesubs/internal/provider/deferral"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/provider/order"
	"terraform-provider-googlesubs/internal/provider/purchase"
	"terraform-provider-googlesubs/internal/provider/subscription"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Description is a lifecycle.Kind without its type parameters.
type Description struct {
	Name string
	// Package is the import path of the model.
	Package    string
	Arguments  argument.List
	Attributes attribute.List
	Identity   *lifecycle.Identity
	HasImport  bool
	// Subject is what the target says when nothing is known, and nothing was read.
	Subject reconcile.Subject
	// Steps holds one of each kind of step that Variants can reach.
	Steps []Step
}

// Step is a write, with the attributes that Kind.Changes says it can change.
type Step struct {
	reconcile.Write
	Changes []string
}

// The book has no writes of its own: it sends those of the subscription and the customer.
const book = "googlesubs_reseller_book"

// All describes the provider's resources. It fails if the provider serves one that is missing here.
func All(ctx context.Context) ([]Description, error) {
	all := []Description{
		Describe(purchase.Resource), Describe(deferral.Resource()), Describe(order.Resource),
		Describe(subscription.Resource), Describe(customer.Resource),
	}
	served, err := provider.NewServer("test", func(string) string { return "" }).GetMetadata(ctx, &tfprotov6.GetMetadataRequest{})
	if err != nil {
		return nil, err
	}
	for _, resource := range served.Resources {
		isDescribed := slices.ContainsFunc(all, func(d Description) bool { return "googlesubs_"+d.Name == resource.TypeName })
		if !isDescribed && resource.TypeName != book {
			return nil, fmt.Errorf("no test covers the writes of %s: add it to kindtest.All", resource.TypeName)
		}
	}
	return all, nil
}

// Describe does no I/O.
func Describe[O, A any](kind lifecycle.Kind[O, A]) Description {
	model := kind.New()
	description := Description{
		Name: kind.Name, Package: reflect.Indirect(reflect.ValueOf(model)).Type().PkgPath(),
		Arguments: model.Arguments(), Attributes: model.Attributes(*new(O)), Identity: kind.Identity, HasImport: kind.Import != nil,
	}
	targets := unknownTargets(kind)
	description.Subject = targets[0].Subject(*new(O))
	seen := map[string]bool{}
	for _, target := range targets {
		for plan := range target.Variants(nil) { //nolint:forbidigo // It lists what a planner can ask for, before any guard.
			if plan.Blocked() {
				continue
			}
			for _, planned := range plan.Steps {
				step := Step{planned.WithoutAction(), kind.Changes(planned)}
				if key := step.key(); !seen[key] {
					seen[key] = true
					description.Steps = append(description.Steps, step)
				}
			}
		}
	}
	return description
}

// key is equal for two steps that differ only in their words and amounts.
func (s Step) key() string {
	for counter, amount := range s.Costs {
		s.Costs[counter] = min(amount, 1)
	}
	return fmt.Sprint(s.Kind.Name, s.Costs, s.Once, s.NeedsStoredRead, s.Invisible, s.Drift, s.Changes)
}

// unknownTargets has every argument unknown, for each origin and each deletion policy that acts.
func unknownTargets[O, A any](kind lifecycle.Kind[O, A]) (targets []lifecycle.Target[O, A]) {
	arguments := kind.New().Arguments()
	shape := tftypes.Object{AttributeTypes: map[string]tftypes.Type{}}
	for name, declared := range arguments.Schema(kind.New().Attributes(*new(O)).Schema()) {
		shape.AttributeTypes[name] = declared.GetType().TerraformType(context.Background())
	}
	unknown := func() object.Object { return object.Decode(tftypes.NewValue(shape, tftypes.UnknownValue)) }
	add := func(values object.Object, intent reconcile.Intent) {
		model := kind.New()
		model.Arguments().Fill(values)
		intent.Unknown = arguments.Unknown(values)
		targets = append(targets, model.Target(new(connection.NewPending()), lifecycle.Request[O]{Intent: intent, Values: values}))
	}

	add(unknown(), reconcile.Intent{Origin: reconcile.Create})
	add(unknown(), reconcile.Intent{Origin: reconcile.Update, Edited: arguments.Unknown(unknown())})
	add(unknown(), reconcile.Intent{Origin: reconcile.Update})
	add(unknown(), reconcile.Intent{Origin: reconcile.Import})
	policies, _ := arguments.Named("deletion_policy")
	for _, policy := range policies.Choices {
		if policy != lifecycle.Abandon && policy != lifecycle.Prevent {
			destroyed := unknown()
			destroyed.SetText(policies.Name, policy)
			add(destroyed, reconcile.Intent{Origin: reconcile.Destroy})
		}
	}
	return targets
}
