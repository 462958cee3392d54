package lifecycle

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
)

type managed[O, A any] struct {
	Kind[O, A]
	connection *connection.Connection
}

var _ interface {
	resource.ResourceWithValidateConfig
	resource.ResourceWithModifyPlan
	resource.ResourceWithImportState
} = (*managed[struct{}, struct{}])(nil)

// Serve makes the kind a resource.
func (k Kind[O, A]) Serve(connected *connection.Connection) func() resource.Resource {
	return func() resource.Resource {
		if k.Identity != nil {
			return identified[O, A]{&managed[O, A]{k, connected}}
		}
		return &managed[O, A]{k, connected}
	}
}

func (m *managed[O, A]) Metadata(_ context.Context, req resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_" + m.Name
	resp.ResourceBehavior.MutableIdentity = m.Identity != nil // An unfinished create may not know it yet.
}

func (m *managed[O, A]) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	blank := m.New()
	resp.Schema = schema.Schema{MarkdownDescription: m.Description, Attributes: blank.Arguments().Schema(computed(blank).Schema())}
}

// block is a configuration, a plan or a state, with the model that it fills.
type block[O, A any] struct {
	model     Model[O, A]
	arguments argument.List
	values    object.Object
}

func (k Kind[O, A]) decode(raw tftypes.Value) block[O, A] {
	model := k.New()
	return block[O, A]{model, model.Arguments(), object.Decode(raw)}
}

func (b block[O, A]) texts() argument.Texts { return b.arguments.Texts(b.values) }

func (b block[O, A]) hasUnknown(role argument.Role) bool {
	return len(b.arguments.With(role).Unknown(b.values)) > 0
}

func (b block[O, A]) clone() block[O, A] {
	b.values = b.values.Clone()
	return b
}

// observe sets the computed attributes from a read, and from what is left to do after it.
func (b block[O, A]) observe(observed O, private privateState[O], left reconcile.Plan[A]) {
	b.arguments.Fill(b.inEffect(private).values)
	b.model.Attributes(observed).Store(b.values)
	syncAttribute(left.InSync()).Store(b.values)
	noWrites.Store(b.values)
}

// showDrift overwrites each argument that a step can repair with what Google
// has, which is what makes Terraform plan the repair.
func (b block[O, A]) showDrift(plan reconcile.Plan[A]) {
	// Go backwards, so that if several steps repair one argument, the value that the first one found is stored.
	for _, step := range slices.Backward(plan.Steps) {
		for _, repair := range step.Repairs {
			if repaired, found := b.arguments.Named(repair.Argument); found {
				repaired.SetIn(b.values, repair.Found)
			}
		}
	}
}

// intentOf tells what a block asks for that was not accepted before.
func (b block[O, A]) intentOf(private privateState[O]) reconcile.Intent {
	intent := reconcile.Intent{Origin: private.origin()}
	if intent.Origin == reconcile.Import {
		return intent
	}
	for _, a := range b.arguments {
		if !a.Is(argument.Secret) && (!b.values.Get(a.Name).IsKnown() || a.TextIn(b.values) != private.Accepted[a.Name]) {
			intent.Edited = append(intent.Edited, a.Name)
		}
	}
	return intent
}

// restingIntent returns the intent of a block that comes from the state. Its only edits are the waiting ones.
func (b block[O, A]) restingIntent(private privateState[O], origin reconcile.Origin) reconcile.Intent {
	if private.Waiting != nil {
		return b.intentOf(private)
	}
	return reconcile.Intent{Origin: origin}
}

func (m *managed[O, A]) target(b block[O, A], private privateState[O], intent reconcile.Intent) Target[O, A] {
	b.arguments.Fill(b.values)
	intent.Unknown = b.arguments.Unknown(b.values)
	if private.Waiting != nil {
		intent.Waited = &private.Waiting.Waiting
	}
	request := Request[O]{intent, private.Accepted, private.last(), b.values}
	if intent.Origin == reconcile.Create {
		request.Accepted = nil
	}
	target := b.model.Target(m.connection, request)
	target.request = b.request(intent)
	target.guards = m.connection.Gate.Guards(private.Unconfirmed, private.TestOnly)
	if m.connection.Pending {
		target.guards.Unconfirmed = nil // While send_again is not known, a plan must name the write that it may release.
	}
	return target
}

// request describes a goal by what it is about, and by what it asks of one argument.
func (b block[O, A]) request(intent reconcile.Intent) reconcile.Request {
	b = b.clone() // A refresh goes on to show drift in the values.
	return func(name reconcile.Argument) string {
		return b.describe(intent, b.texts()[name])
	}
}

func (b block[O, A]) describe(intent reconcile.Intent, asked string) string {
	return fmt.Sprint(intent.Origin == reconcile.Destroy, b.arguments.With(argument.Required).Texts(b.values), asked)
}

// load gives the private state of a resource that is in state.
func (m *managed[O, A]) load(ctx context.Context, data privateData, stored block[O, A], diags *diag.Diagnostics) privateState[O] {
	private := loadPrivateState[O](ctx, data, diags)
	if private.Version == 2 && m.Migrate != nil {
		private.Unconfirmed = m.Migrate(Request[O]{Accepted: private.Accepted, Last: private.last(), Values: stored.values})
		for i, sent := range private.Unconfirmed {
			private.Unconfirmed[i].Request = stored.describe(reconcile.Intent{}, sent.Request)
		}
	}
	return private
}

func (m *managed[O, A]) ValidateConfig(_ context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	configured := m.decode(req.Config.Raw)
	configured.arguments.Validate(configured.values, &resp.Diagnostics)
	if !resp.Diagnostics.HasError() {
		configured.arguments.Fill(configured.values)
		configured.reportObstacles(&resp.Diagnostics, configured.model.Validate(configured.arguments.Unknown(configured.values)))
	}
}

// reportObstacles points at no secret, since Terraform would print its source line.
func (b block[O, A]) reportObstacles(diags *diag.Diagnostics, obstacles []reconcile.Obstacle) {
	for _, obstacle := range obstacles {
		if at, found := b.arguments.Named(obstacle.Argument); !found || at.Is(argument.Secret) {
			obstacle.Argument = ""
		}
		report.Obstacles(diags, obstacle)
	}
}
