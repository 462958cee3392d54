package lifecycle

import (
	"context"

	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/reconcile"
)

// ConfigGenerator is a resource that can add Google's values to the configuration that Terraform generates for it.
type ConfigGenerator interface {
	GenerateConfig(ctx context.Context, state, config tftypes.Value) (tftypes.Value, error)
}

// GenerateConfig sets the arguments that an import leaves null. They cannot be put in the
// imported state instead, since a configuration that leaves them out would then have a diff.
func (m *managed[O, A]) GenerateConfig(ctx context.Context, state, config tftypes.Value) (tftypes.Value, error) {
	stored := m.decode(state)
	target := m.target(stored, privateState[O]{}, reconcile.Intent{Origin: reconcile.Import})
	if target.AsArguments == nil || m.connection.Pending {
		return config, nil
	}
	observed, err := target.readForRefresh(ctx)
	if err != nil {
		return config, err
	}
	generated := object.Decode(config)
	for name, text := range target.AsArguments(observed) {
		// Google has values that it would not take back, such as a renewal type of its own. Those stay unmanaged.
		if a, found := stored.arguments.Named(name); found && text != "" && a.Accepts(text) {
			generated.SetText(name, text)
		}
	}
	return generated.Encode(), nil
}
