package provider

import (
	"context"
	"reflect"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/reconcile"
)

// subject is a resource's model: all that differs between the resource types.
// O is what a read gives, and A is a write.
type subject[O, A any] interface {
	arguments() arguments
	// name is what messages call it. It holds no secret.
	name() string
	// validate checks the arguments against each other.
	validate(*diag.Diagnostics)
	// takeImportID fills in what an import ID gives.
	takeImportID(id string) error

	target(*connection, situation[O]) reconcile.Target[O, A]
	// observe sets the computed attributes. Of something that is gone, it keeps
	// what Google last said.
	observe(O)
	// stable lists the computed attributes that an update cannot change.
	stable(reconcile.Intent) []string

	// precheck raises, in a plan, the errors that the planner cannot see.
	precheck(context.Context, *connection, situation[O], *diag.Diagnostics)
	// outgrew reports whether the goal concerns something that the last read may have left out.
	outgrew(situation[O]) bool
	// risks lists the costly steps that the arguments could lead to.
	risks(reconcile.Intent) []risk
	// deletion returns the deletion policy and, if it acts, what it does.
	deletion() (policy, effect string)
}

// recaller is a target whose reads can be shared within a run.
type recaller[O any] interface {
	Recall(context.Context) (O, error)
}

// glance reads for a refresh or a plan, never for a write.
func glance[O, A any](ctx context.Context, target reconcile.Target[O, A]) (O, error) {
	if shared, ok := target.(recaller[O]); ok {
		return shared.Recall(ctx)
	}
	return target.Read(ctx)
}

// lifecycle is the one implementation of Terraform's resource protocol, which
// every resource type shares.
type lifecycle[O, A any] struct {
	suffix     string
	schema     schema.Schema
	codec      codec
	connection *connection
	newSubject func() subject[O, A]
}

var _ interface {
	resource.ResourceWithValidateConfig
	resource.ResourceWithModifyPlan
	resource.ResourceWithImportState
} = (*lifecycle[struct{}, struct{}])(nil)

func (l *lifecycle[O, A]) Metadata(_ context.Context, req resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + l.suffix
}

func (l *lifecycle[O, A]) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = l.schema
}

// decode reads a configuration, a plan or a state.
func (l *lifecycle[O, A]) decode(ctx context.Context, raw tftypes.Value, diags *diag.Diagnostics) subject[O, A] {
	decoded := l.newSubject()
	if err := l.codec.decode(ctx, raw, reflect.ValueOf(decoded)); err != nil {
		reportError(diags, "decode the resource", err)
	}
	return decoded
}

func (l *lifecycle[O, A]) encode(ctx context.Context, s subject[O, A], diags *diag.Diagnostics) tftypes.Value {
	raw, err := l.codec.encode(ctx, reflect.ValueOf(s))
	if err != nil {
		reportError(diags, "encode the resource", err)
	}
	return raw
}

func (l *lifecycle[O, A]) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	configured := l.decode(ctx, req.Config.Raw, &resp.Diagnostics)
	if configured.arguments().validate(&resp.Diagnostics); !resp.Diagnostics.HasError() {
		configured.validate(&resp.Diagnostics)
	}
}

func (l *lifecycle[O, A]) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	imported := l.decode(ctx, resp.State.Raw, &resp.Diagnostics)
	if err := imported.takeImportID(req.ID); err != nil {
		resp.Diagnostics.AddError("Invalid import ID", sentence(err.Error()))
		return
	}
	resp.State.Raw = l.encode(ctx, imported, &resp.Diagnostics)
	memory[O]{}.store(ctx, resp.Private, &resp.Diagnostics)
}

func (l *lifecycle[O, A]) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	stored, remembered := l.decode(ctx, req.State.Raw, diags), recall[O](ctx, req.Private, diags)
	importing := remembered.exists() && remembered.Observed == nil
	switch {
	case diags.HasError():
		return
	case l.connection.pending && importing:
		reportError(diags, "import "+stored.name(), errPending)
		return
	case l.connection.pending:
		diags.AddWarning(stored.name()+" was not refreshed",
			"The provider block is not known until apply, so this plan rests on the last read, and shows no drift since then.")
		return
	}

	remembered.Accepted.restore(stored.arguments())
	var intent reconcile.Intent
	if importing {
		intent.Origin = reconcile.Import
	}
	target := stored.target(l.connection, remembered.situation(intent))
	observed, err := glance(ctx, target)
	if err != nil {
		reportError(diags, "read "+stored.name(), err)
		return
	}
	// Warnings wait for the plan, which knows the configuration.
	plan := target.Plan(observed)
	if plan.Blocked() {
		reportObstacles(diags, plan.Obstacles)
		return
	}
	stored.observe(observed)
	showDrift(stored.arguments(), plan)
	resp.State.Raw, remembered.Observed = l.encode(ctx, stored, diags), &observed
	remembered.store(ctx, resp.Private, diags)
}

// showDrift overwrites each argument that a step can repair with what Google
// has, which is what makes Terraform plan the repair.
func showDrift[A any](all arguments, plan reconcile.Plan[A]) {
	// Backwards, so that of several steps for one argument the first has its say.
	for _, step := range slices.Backward(plan.Steps) {
		for _, repair := range step.Repairs {
			all.named(repair.Argument).setText(repair.Found)
		}
	}
}
