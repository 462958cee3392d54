package lifecycle

import (
	"context"
	"fmt"
	"reflect"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Listing is a Kind without its types, so that a test can cover every resource and name none.
type Listing struct {
	Name string
	// Package is the import path of the model.
	Package    string
	Arguments  argument.List
	Attributes attribute.List
	Identity   *Identity
	HasImport  bool
	// Subject is what the target says when nothing is known, and nothing was read.
	Subject reconcile.Subject
	// Steps holds one of each kind of step that Variants can reach.
	Steps []ListedStep
}

// ListedStep is a step without its action, and what Kind.Changes says of it.
type ListedStep struct {
	reconcile.Step[struct{}]
	Changes []string
}

// List describes a resource, if it is served from a Kind. It does no I/O.
func List(served resource.Resource) (listing Listing, isKind bool) {
	if kind, ok := served.(lister); ok {
		return kind.list(), true
	}
	return Listing{}, false
}

type lister interface{ list() Listing }

func (m *managed[O, A]) list() Listing {
	model := m.New()
	listing := Listing{
		Name: m.Name, Package: reflect.Indirect(reflect.ValueOf(model)).Type().PkgPath(),
		Arguments: model.Arguments(), Attributes: model.Attributes(*new(O)),
		Identity: m.Identity, HasImport: m.Import != nil,
	}
	targets := m.unknownTargets()
	listing.Subject = targets[0].Subject(*new(O))
	seen := map[string]bool{}
	for _, target := range targets {
		for plan := range target.Variants(nil) {
			if plan.Blocked() {
				continue
			}
			for _, step := range plan.Steps {
				changes := m.Changes(step)
				if key := kindOf(step, changes); !seen[key] {
					seen[key] = true
					listing.Steps = append(listing.Steps, ListedStep{step.WithoutAction(), changes})
				}
			}
		}
	}
	return listing
}

// unknownTargets has every argument unknown, for each origin and each deletion policy that acts.
func (m *managed[O, A]) unknownTargets() (targets []Target[O, A]) {
	arguments := m.New().Arguments()
	shape := tftypes.Object{AttributeTypes: map[string]tftypes.Type{}}
	for name, declared := range arguments.Schema(m.New().Attributes(*new(O)).Schema()) {
		shape.AttributeTypes[name] = declared.GetType().TerraformType(context.Background())
	}
	unknown := func() block[O, A] { return m.decode(tftypes.NewValue(shape, tftypes.UnknownValue)) }

	edited := reconcile.Intent{Origin: reconcile.Update, Edited: arguments.Unknown(unknown().values)}
	for _, intent := range []reconcile.Intent{creating, edited, {Origin: reconcile.Update}, {Origin: reconcile.Import}} {
		targets = append(targets, m.target(unknown(), privateState[O]{}, intent))
	}
	policies, _ := arguments.Named(argDeletionPolicy)
	for _, policy := range policies.Choices {
		if acts(policy) {
			destroyed := unknown()
			destroyed.values.SetText(argDeletionPolicy, policy)
			targets = append(targets, m.target(destroyed, privateState[O]{}, reconcile.Intent{Origin: reconcile.Destroy}))
		}
	}
	return targets
}

// kindOf is equal for two steps that differ only in their words and amounts.
func kindOf[A any](step reconcile.Step[A], changes []string) string {
	for counter, amount := range step.Costs {
		step.Costs[counter] = min(amount, 1)
	}
	return fmt.Sprint(step.Kind.Does, step.Costs, step.Once, step.NeedsStoredRead, step.Invisible, step.Drift, changes)
}
