package protocoltest

import (
	"math/big"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// Action is what a plan does with the resource.
type Action string

// The actions. A plan that fails has none.
const (
	NoOp    Action = "no-op"
	Create  Action = "create"
	Update  Action = "update"
	Replace Action = "replace"
	Delete  Action = "delete"
)

// Options are the CLI's flags, and what else can differ between plans.
type Options struct {
	NoRefresh, Replace bool
	// ImportID or ImportIdentity acts like an import block.
	ImportID       string
	ImportIdentity *tfprotov6.ResourceIdentityData
	// Unknown lists the arguments whose values the plan does not know yet.
	Unknown []reconcile.Argument
}

// Plan is a saved plan.
type Plan struct {
	Action      Action
	Diagnostics Diagnostics
	// After is the planned state.
	After tftypes.Value

	config  Config
	prior   *Instance
	private []byte
}

// Plan changes nothing in State.
func (tf *Terraform) Plan(config Config, options Options) Plan {
	tf.Configure()
	plan := Plan{config: config, prior: tf.State}
	given := tf.configValue(config, options.Unknown)
	if config != nil {
		plan.Diagnostics = tf.validate(given)
	}
	switch {
	case plan.Diagnostics.HasError():
	case plan.prior == nil && config != nil && (options.ImportID != "" || options.ImportIdentity != nil):
		tf.importInto(&plan, options)
	case plan.prior != nil && !options.NoRefresh:
		tf.refresh(&plan)
	}
	if !plan.Diagnostics.HasError() {
		tf.decide(&plan, given, options.Replace)
	}
	if plan.Diagnostics.HasError() {
		plan.Action = ""
	}
	return plan
}

func (tf *Terraform) validate(config tftypes.Value) Diagnostics {
	resp, err := tf.server.ValidateResourceConfig(
		tf.t.Context(),
		&tfprotov6.ValidateResourceConfigRequest{TypeName: tf.typeName, Config: tf.Wire(config)},
	)
	tf.must(err)
	return resp.Diagnostics
}

func (tf *Terraform) importInto(plan *Plan, options Options) {
	resp, err := tf.server.ImportResourceState(
		tf.t.Context(),
		&tfprotov6.ImportResourceStateRequest{TypeName: tf.typeName, ID: options.ImportID, Identity: options.ImportIdentity},
	)
	tf.must(err)
	plan.Diagnostics = append(plan.Diagnostics, resp.Diagnostics...)
	if !plan.Diagnostics.HasError() {
		imported := resp.ImportedResources[0]
		plan.prior = &Instance{Value: tf.value(imported.State), Private: imported.Private, Identity: imported.Identity}
		tf.refresh(plan)
	}
}

func (tf *Terraform) refresh(plan *Plan) {
	resp, err := tf.server.ReadResource(tf.t.Context(), &tfprotov6.ReadResourceRequest{
		TypeName: tf.typeName, CurrentState: tf.Wire(plan.prior.Value), Private: plan.prior.Private, CurrentIdentity: plan.prior.Identity,
	})
	tf.must(err)
	plan.Diagnostics = append(plan.Diagnostics, resp.Diagnostics...)
	if !plan.Diagnostics.HasError() {
		plan.prior = &Instance{tf.value(resp.NewState), resp.Private, resp.NewIdentity, plan.prior.Tainted}
	}
}

func (tf *Terraform) decide(plan *Plan, config tftypes.Value, forceReplace bool) {
	prior := plan.prior
	if prior == nil && config.IsNull() {
		plan.Action = NoOp
		return
	}
	if prior == nil || prior.Tainted && !config.IsNull() {
		prior = &Instance{Value: tf.null()}
	}
	resp := tf.planChange(prior, config)
	plan.Diagnostics = append(plan.Diagnostics, resp.Diagnostics...)
	plan.After, plan.private = tf.value(resp.PlannedState), resp.PlannedPrivate
	switch {
	case plan.Diagnostics.HasError():
	case config.IsNull():
		plan.Action = Delete
	case plan.prior == nil:
		plan.Action = Create
	case plan.prior.Tainted:
		plan.Action = Replace
	case forceReplace || len(resp.RequiresReplace) > 0:
		// The CLI plans the new object too, and keeps that call's diagnostics only if it fails.
		second := tf.planChange(&Instance{Value: tf.null(), Private: resp.PlannedPrivate, Identity: resp.PlannedIdentity}, config)
		if Diagnostics(second.Diagnostics).HasError() {
			plan.Diagnostics = append(plan.Diagnostics, second.Diagnostics...)
		}
		plan.Action, plan.After, plan.private = Replace, tf.value(second.PlannedState), second.PlannedPrivate
	case plan.After.Equal(prior.Value):
		plan.Action = NoOp
	default:
		plan.Action = Update
	}
}

func (tf *Terraform) planChange(prior *Instance, config tftypes.Value) *tfprotov6.PlanResourceChangeResponse {
	proposed := config
	if !config.IsNull() {
		values, before := object.Decode(config), object.Decode(prior.Value)
		for _, attribute := range tf.schema.Block.Attributes {
			if name := reconcile.Argument(attribute.Name); attribute.Computed && values.Get(name).IsNull() {
				values.Set(name, before.Get(name))
			}
		}
		proposed = values.Encode()
	}
	resp, err := tf.server.PlanResourceChange(tf.t.Context(), &tfprotov6.PlanResourceChangeRequest{
		TypeName: tf.typeName, Config: tf.Wire(config), ProposedNewState: tf.Wire(proposed),
		PriorState: tf.Wire(prior.Value), PriorPrivate: prior.Private, PriorIdentity: prior.Identity,
	})
	tf.must(err)
	return resp
}

// Unknown lists the planned values that are known only after apply, in the order of their names.
func (tf *Terraform) Unknown(plan Plan) (names []string) {
	for _, attribute := range tf.schema.Block.Attributes {
		if !object.Decode(plan.After).Get(reconcile.Argument(attribute.Name)).IsKnown() {
			names = append(names, attribute.Name)
		}
	}
	return names
}

// Totals gives the planned value of that attribute, if it is known.
func (p Plan) Totals() (totals tally.Costs, isKnown bool) {
	value := object.Decode(p.After).Get("totals")
	var amounts map[string]tftypes.Value
	if value.IsNull() || !value.IsFullyKnown() || value.As(&amounts) != nil {
		return totals, false
	}
	for counter, name := range tally.Names {
		var amount big.Float
		if amounts[name].As(&amount) != nil {
			return totals, false
		}
		totals[counter], _ = amount.Int64()
	}
	return totals, true
}
