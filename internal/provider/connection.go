package provider

import (
	"math"
	"time"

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
