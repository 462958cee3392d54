package lifecycle

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/reconcile"
)

var creating = reconcile.Intent{Origin: reconcile.Create}

// ModifyPlan plans a create, an update, a replacement or a destroy. Except for a destroy, Terraform calls it again during the apply.
func (m *managed[O, A]) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	stored := m.decode(req.State.Raw)
	private := m.load(ctx, req.Private, stored, diags)
	if diags.HasError() {
		return
	}
	if req.Plan.Raw.IsNull() {
		private = private.atRest(stored.texts)
		private.Phase, private.Named = destroying, m.planDestroy(ctx, stored, private, diags)
		private.store(ctx, resp.Private, diags)
		return
	}
	planned := m.decode(req.Plan.Raw)
	switch {
	case !req.State.Raw.IsNull():
		m.planUpdate(ctx, resp, stored, planned, private.atRest(stored.texts))
		return
	case private.Phase == notCreated:
		m.planCreate(ctx, planned, diags)
	case private.Phase.isPlannedDestroy():
		// This is the second call about a replacement, and the first has reported both halves.
		m.previewCreate(ctx, planned, diags).storeCreate(planned)
	default:
		m.planForcedReplacement(ctx, planned, private, diags).store(ctx, resp.Private, diags)
	}
	resp.Plan.Raw = planned.values.Encode()
}

func (m *managed[O, A]) planCreate(ctx context.Context, planned block[O, A], diags *diag.Diagnostics) {
	if before := m.predecessor(planned, diags); before.Phase != notCreated {
		// The apply is planning again, and the resource has turned out not to be new.
		p := m.previewUpdate(ctx, planned, before, diags)
		p.storeWrites(planned)
		m.connection.Approvals.Put(m.fingerprint(planned), p.approval)
		return
	}
	p := m.previewCreate(ctx, planned, diags)
	if diags.HasError() {
		return
	}
	m.show(planned, p, diags)
	if p.target.Announce != nil && !diags.HasError() {
		p.target.Announce(reconcile.Plan[A]{Steps: p.All()})
	}
	p.storeCreate(planned)
	m.connection.Approvals.Put(m.fingerprint(planned), p.approval)
}

// storeCreate fills in what the plan of a create knows. While the writes are unknown, so is all
// else, so that the resources which refer to this one wait for it.
func (p preview[O, A]) storeCreate(planned block[O, A]) {
	p.storeWrites(planned)
	if p.isExact && p.observed != nil && p.Waiting == nil {
		planned.model.Attributes(*p.observed).StoreFixed(planned.values)
	}
}

func (m *managed[O, A]) planUpdate(
	ctx context.Context,
	resp *resource.ModifyPlanResponse,
	stored, planned block[O, A],
	private privateState[O],
) {
	diags := &resp.Diagnostics
	differs := planned.arguments.KeepSpelling(planned.values, stored.values)
	// The framework has made every computed attribute unknown. Which of them can change is decided below.
	for _, attribute := range computed(planned.model) {
		name := reconcile.Argument(attribute.Name)
		planned.values.Set(name, stored.values.Get(name))
	}
	if differs && m.planReplacement(ctx, resp, stored, planned, private) {
		return
	}
	p := m.previewUpdate(ctx, planned, private, diags)
	if diags.HasError() {
		return
	}
	m.show(planned, p, diags)
	if p.target.Announce != nil && !diags.HasError() {
		p.target.Announce(reconcile.Plan[A]{Steps: slices.Concat(p.All(), p.Withheld)})
	}
	private.Named = p.approval
	private.store(ctx, resp.Private, diags)

	// An edit that happens to match the drift gives no diff, and must be accepted all the same.
	if differs || len(p.anySteps) > 0 || private.Phase == unfinished || private.hasNews(planned.texts(), p.Waiting) {
		m.markChanges(planned, stored, private, p)
	}
	resp.Plan.Raw = planned.values.Encode()
}

// markChanges makes unknown what the steps, or the edits themselves, can change.
func (m *managed[O, A]) markChanges(planned, stored block[O, A], private privateState[O], p preview[O, A]) {
	changed := []string{attrInSync} // With no other diff, this is what makes Terraform call Update.
	for _, step := range p.anySteps {
		changed = append(changed, m.Changes(step)...)
	}
	for _, a := range planned.arguments {
		if !planned.values.Get(a.Name).Equal(stored.values.Get(a.Name)) || private.Waiting.holds(a.Name) {
			changed = append(changed, a.Changed...)
		}
	}
	// An unfinished create is applied even if it has nothing to send. That apply fails while a write is unconfirmed,
	// which stops the resources that depend on this one from buying what the write may already have brought.
	if private.origin() == reconcile.Create {
		for _, attribute := range planned.model.Attributes(*new(O)) {
			changed = append(changed, attribute.Name)
		}
	}
	for _, name := range changed {
		planned.values.SetUnknown(reconcile.Argument(name))
	}
	// An unknown argument may turn out unchanged. The second plan then has no diff, and keeps the old value
	// of writes from the state. This plan must leave writes unknown, or the two would disagree.
	if len(p.Steps) == 0 && len(planned.arguments.Unknown(planned.values)) > 0 && !stored.listsNoWrites() {
		planned.setWritesUnknown()
	} else {
		p.storeWrites(planned)
	}
}
