package provider

import (
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
)

// sentence turns an error's text into one.
func sentence(text string) string {
	if text == "" {
		return ""
	}
	if text[0] >= 'a' && text[0] <= 'z' {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return strings.TrimSuffix(text, ".") + "."
}

// reportError words a failure as "Cannot <attempt>: <cause>".
func reportError(diags *diag.Diagnostics, attempt string, err error) {
	failure := gapi.AsError(err)
	diags.AddError("Cannot "+attempt+": "+failure.Cause, failure.Detail())
}

func reportObstacles(diags *diag.Diagnostics, obstacles []reconcile.Obstacle) {
	for _, obstacle := range obstacles {
		var diagnostic diag.Diagnostic = diag.NewWarningDiagnostic(obstacle.Summary, obstacle.Remedy)
		if obstacle.Fatal {
			diagnostic = diag.NewErrorDiagnostic(obstacle.Summary, obstacle.Remedy)
		}
		if obstacle.Argument != "" {
			diagnostic = diag.WithPath(pathOf(obstacle.Argument), diagnostic)
		}
		diags.Append(diagnostic)
	}
}

// reportPlan shows the obstacles, and unless one blocks them, the costly steps.
func reportPlan[A any](diags *diag.Diagnostics, plan reconcile.Plan[A]) {
	reportObstacles(diags, plan.Obstacles)
	for _, step := range plan.Steps {
		if step.Warning != "" && !plan.Blocked() {
			diags.AddAttributeWarning(pathOf(step.Argument), step.Summary, step.Warning)
		}
	}
}

// errPending is for what cannot wait until the provider block is known.
var errPending = &gapi.Error{
	Cause: "the provider block is not known until apply",
	Remedy: "Add depends_on, naming the resource that the provider block refers to, so that Terraform waits for it. " +
		"Or create that resource first, with -target.",
}
