// Package report words errors and obstacles as Terraform's diagnostics.
package report

import (
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Sentence turns an error's text into a sentence, with a capital letter and a full stop.
func Sentence(text string) string {
	if text == "" {
		return ""
	}
	if text[0] >= 'a' && text[0] <= 'z' {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return strings.TrimSuffix(text, ".") + "."
}

// Opening makes a name fit the start of a summary. A domain or an app's ID keeps its spelling.
func Opening(name string) string {
	if strings.HasPrefix(name, "the ") || strings.HasPrefix(name, "a ") {
		return strings.ToUpper(name[:1]) + name[1:]
	}
	return name
}

// Path is where in a resource's block an argument stands.
func Path(name reconcile.Argument) path.Path {
	outer, inner, nested := strings.Cut(string(name), ".")
	if nested {
		return path.Root(outer).AtName(inner)
	}
	return path.Root(outer)
}

// Error words a failure as "Cannot <attempt>: <cause>".
func Error(diags *diag.Diagnostics, attempt string, err error) {
	failure := gapi.AsError(err)
	diags.AddError("Cannot "+attempt+": "+failure.Cause, failure.Detail())
}

// Obstacles reports each as an error or a warning, on its argument.
func Obstacles(diags *diag.Diagnostics, obstacles ...reconcile.Obstacle) {
	for _, obstacle := range obstacles {
		var diagnostic diag.Diagnostic = diag.NewWarningDiagnostic(obstacle.Summary, obstacle.Remedy)
		if obstacle.Fatal {
			diagnostic = diag.NewErrorDiagnostic(obstacle.Summary, obstacle.Remedy)
		}
		if obstacle.Argument != "" {
			diagnostic = diag.WithPath(Path(obstacle.Argument), diagnostic)
		}
		diags.Append(diagnostic)
	}
}
