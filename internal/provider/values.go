package provider

import (
	"time"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/input"
)

func stringOrNull[T ~string](text T) types.String {
	if text == "" {
		return types.StringNull()
	}
	return types.StringValue(string(text))
}

func timeOrNull(instant time.Time) types.String { return stringOrNull(input.FormatTime(instant)) }

// stringList is empty rather than null, so that length() and contains() always work.
func stringList(texts []string) types.List {
	values := make([]attr.Value, len(texts))
	for i, text := range texts {
		values[i] = types.StringValue(text)
	}
	return types.ListValueMust(types.StringType, values)
}

// mayBeTrue is true also for a flag that is not known yet.
func mayBeTrue(flag types.Bool) bool { return flag.IsUnknown() || flag.ValueBool() }

// mapAttributes returns an object with each attribute replaced by what pick
// gives for it and for its twin in other, which has the same type.
func mapAttributes(object, other tftypes.Value, pick func(name string, own, twin tftypes.Value) tftypes.Value) tftypes.Value {
	var own, twins map[string]tftypes.Value
	// Neither can fail: a resource's plan, state and configuration are known objects.
	_, _ = object.As(&own), other.As(&twins)
	picked := make(map[string]tftypes.Value, len(own))
	for name, value := range own {
		picked[name] = pick(name, value, twins[name])
	}
	return tftypes.NewValue(object.Type(), picked)
}

// fillUnknown returns a plan with its unknown attributes taken from source.
func fillUnknown(plan, source tftypes.Value) tftypes.Value {
	return mapAttributes(plan, source, func(_ string, own, twin tftypes.Value) tftypes.Value {
		if own.IsKnown() {
			return own
		}
		return twin
	})
}
