package provider

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/reseller"
)

// connection is the configured provider, as resources and data sources see it.
type connection struct {
	// pending is true while the provider block holds values that are known only
	// after apply. There are no clients then.
	pending bool

	play           *play.Client
	playLimits     play.Limits
	reseller       *reseller.Client
	resellerLimits reseller.Limits
	retryTimeout   time.Duration
}

// pendingConnection has no limits, so that a plan shows every step that the
// real limits could allow.
func pendingConnection() connection {
	return connection{pending: true, playLimits: play.Limits{MaxDeferralDays: math.MaxInt64}}
}

// ClientsFromEnvironment connects as an empty provider block would.
func ClientsFromEnvironment(ctx context.Context, getenv func(string) string) (*play.Client, *reseller.Client, error) {
	var diags diag.Diagnostics
	connected := settings{getenv: getenv, diags: &diags}.connect(ctx, "terraform-provider-googlesubs/smoke")
	if problems := diags.Errors(); len(problems) > 0 {
		return nil, nil, fmt.Errorf("%s: %s", problems[0].Summary(), problems[0].Detail())
	}
	return connected.play, connected.reseller, nil
}
