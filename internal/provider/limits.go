package provider

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/gate"
	"terraform-provider-googlesubs/internal/tally"
)

// readLimits reads as much of max_per_run as is known. The argument is a map because Terraform silently drops
// the keys that an object's schema lacks, so a misspelt limit would be switched off with no error.
func readLimits(ctx context.Context, config tfsdk.Config, diags *diag.Diagnostics) gate.Limits {
	at, limits := path.Root("max_per_run"), gate.Limits{}
	var given types.Map
	diags.Append(config.GetAttribute(ctx, at, &given)...)
	for name, element := range given.Elements() {
		limit, _ := element.(types.Int64)
		switch counter, known := tally.Named(name); {
		case !known:
			diags.AddAttributeError(
				at,
				"Invalid max_per_run",
				fmt.Sprintf("%q is not a counter. The counters are %s.", name, strings.Join(tally.Names, ", ")),
			)
		case limit.ValueInt64() < 0:
			diags.AddAttributeError(
				at,
				"Invalid max_per_run",
				fmt.Sprintf("%s is %s. Give 0 to forbid them, or leave it out for no limit.", name, limit),
			)
		case !limit.IsNull() && !limit.IsUnknown():
			limits[counter] = limit.ValueInt64()
		}
	}
	return limits
}
