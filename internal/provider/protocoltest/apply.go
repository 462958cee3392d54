package protocoltest

import (
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/reconcile"
)

// WritesChanged is the summary of the CLI's error when the apply's own plan has other writes than the saved one.
const WritesChanged = "Provider produced inconsistent final plan"

// Apply carries out a saved plan. It fails the test where the CLI would say that the provider is
// inconsistent, unless that is how a plan from a live read is held to its writes.
func (tf *Terraform) Apply(plan Plan) (diagnostics Diagnostics) {
	tf.t.Helper()
	if plan.Action == "" {
		tf.t.Fatalf("the plan failed: %v", plan.Diagnostics)
	}
	tf.Configure()
	tf.State = plan.prior
	if plan.Action == Delete || plan.Action == Replace {
		// A destroy is not planned again, and gets the private state of the saved plan.
		diagnostics = tf.applyChange(tf.State, tf.null(), tf.null(), plan.private, nil)
	}
	if plan.Action == Delete || plan.Action == NoOp || diagnostics.HasError() {
		return diagnostics
	}

	prior, config := tf.State, tf.configValue(plan.config, nil)
	if prior == nil {
		prior = &Instance{Value: tf.null()}
	}
	// Values that were unknown are checked only now.
	if invalid := tf.validate(config); invalid.HasError() {
		return append(diagnostics, invalid...)
	}
	again := tf.planChange(prior, config)
	diagnostics = append(diagnostics, again.Diagnostics...)
	if diagnostics.HasError() {
		return diagnostics
	}
	final := tf.value(again.PlannedState)
	if changes(plan.After, final, "writes") || changes(plan.After, final, "totals") {
		return append(diagnostics, &tfprotov6.Diagnostic{
			Severity: tfprotov6.DiagnosticSeverityError, Summary: WritesChanged,
			Detail: "The writes changed after the plan was made, to " + object.Decode(final).Get("writes").String(),
		})
	}
	tf.checkKept("final plan", plan.After, final)
	if len(again.RequiresReplace) > 0 {
		tf.t.Fatalf("inconsistent final plan: an update became a replacement")
	}
	if final.Equal(prior.Value) {
		return diagnostics
	}
	diagnostics = append(diagnostics, tf.applyChange(prior, config, final, again.PlannedPrivate, again.PlannedIdentity)...)
	if !diagnostics.HasError() {
		tf.checkKept("result", final, tf.State.Value)
	}
	return diagnostics
}

func (tf *Terraform) applyChange(
	prior *Instance,
	config, planned tftypes.Value,
	private []byte,
	identity *tfprotov6.ResourceIdentityData,
) Diagnostics {
	resp, err := tf.server.ApplyResourceChange(tf.t.Context(), &tfprotov6.ApplyResourceChangeRequest{
		TypeName:        tf.typeName,
		PriorState:      tf.Wire(prior.Value),
		Config:          tf.Wire(config),
		PlannedState:    tf.Wire(planned),
		PlannedPrivate:  private,
		PlannedIdentity: identity,
	})
	tf.must(err)
	failed := Diagnostics(resp.Diagnostics).HasError()
	switch value := tf.value(resp.NewState); {
	case !value.IsFullyKnown():
		tf.t.Fatalf("the result has unknown values: %v", value)
	case !value.IsNull():
		tf.State = &Instance{value, resp.Private, resp.NewIdentity, failed && (prior.Tainted || prior.Value.IsNull())}
	case !failed:
		tf.State = nil
	}
	return resp.Diagnostics
}

func changes(planned, got tftypes.Value, name reconcile.Argument) bool {
	before, after := object.Decode(planned).Get(name), object.Decode(got).Get(name)
	if before.IsFullyKnown() {
		return !before.Equal(after)
	}
	var elementsBefore, elementsAfter map[string]tftypes.Value
	if before.As(&elementsBefore) != nil {
		return false // It is unknown as a whole.
	}
	_ = after.As(&elementsAfter) // If that fails, every known element differs.
	for key, element := range elementsBefore {
		if element.IsKnown() && !element.Equal(elementsAfter[key]) {
			return true
		}
	}
	return false
}

func (tf *Terraform) checkKept(what string, planned, got tftypes.Value) {
	tf.t.Helper()
	before, after := object.Decode(planned), object.Decode(got)
	for _, attribute := range tf.schema.Block.Attributes {
		name := reconcile.Argument(attribute.Name)
		if changes(planned, got, name) {
			tf.t.Fatalf("inconsistent %s: %s was %v, and is now %v", what, name, before.Get(name), after.Get(name))
		}
	}
}
