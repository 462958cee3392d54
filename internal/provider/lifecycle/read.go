package lifecycle

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/report"
	"terraform-provider-googlesubs/internal/reconcile"
)

func (m *managed[O, A]) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	if m.connection.Pending {
		report.Error(diags, "import", connection.ErrPending)
		return
	}
	var given argument.Texts
	var err error
	if req.ID == "" && req.Identity != nil {
		given, err = m.Identity.Import(ctx, m.connection, m.Identity.texts(req.Identity))
	} else {
		given, err = m.Import(ctx, m.connection, req.ID)
	}
	if _, fromGoogle := errors.AsType[*gapi.Error](err); fromGoogle {
		report.Error(diags, "import", err)
		return
	} else if err != nil {
		diags.AddError("Invalid import ID", report.Sentence(err.Error()))
		return
	}
	resp.State.Raw = m.fromTexts(resp.State.Raw, given).values.Encode()
	privateState[O]{Phase: importing}.store(ctx, resp.Private, diags)
}

func (m *managed[O, A]) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	stored := m.decode(req.State.Raw)
	private := m.load(ctx, req.Private, stored, diags)
	if private.Phase == imported {
		private.Phase = adopted
	}
	private = private.atRest(stored.texts)
	private.TestOnly = m.connection.Gate.TestOnly
	if private.origin() != reconcile.Import {
		stored.arguments.Restore(stored.values, private.declared())
	}
	target := m.target(stored, private, stored.restingIntent(private, private.origin()))
	m.Identity.store(stored.inEffect(private).values, resp.Identity)
	switch {
	case diags.HasError():
		return
	case m.connection.Pending:
		diags.AddWarning(report.Opening(target.String())+" was not refreshed",
			"The provider block is not known until apply, so this plan rests on the last read, and shows no drift since then.")
		return
	}

	if private.Phase == unfinished || len(private.Unconfirmed) > 0 {
		target.ReadShared = nil // The shared read may be out of date, so only a direct read can confirm a write.
	}
	observed, err := target.readForRefresh(ctx)
	if err != nil {
		report.Error(diags, "read "+target.String(), err)
		return
	}
	// Obstacles wait for the plan, which knows the configuration. Only an import of
	// something that is not there has to fail here.
	plan := target.guardedPlan(observed)
	if private.Phase == importing {
		private.Phase = imported
		if plan.Blocked() {
			stored.reportObstacles(diags, plan.Obstacles)
			return
		}
	}
	wasUnconfirmed := len(private.Unconfirmed) > 0
	private.Unconfirmed = reconcile.Settle(private.Unconfirmed, plan, target.request)
	if private.Phase == unfinished && (plan.IsMet() || wasUnconfirmed && len(private.Unconfirmed) == 0) {
		private = private.finishCreate()
		stored.arguments.Restore(stored.values, private.declared())
		plan = m.target(stored, private, stored.restingIntent(private, reconcile.Update)).guardedPlan(observed)
	}
	stored.observe(observed, private, plan)
	stored.showDrift(plan)
	m.Identity.store(stored.inEffect(private).values, resp.Identity)
	resp.State.Raw, private.Observed = stored.values.Encode(), &observed
	private.store(ctx, resp.Private, diags)
}
