package emulator

import (
	"errors"

	"terraform-provider-googlesubs/internal/emulator/api"
	"terraform-provider-googlesubs/internal/emulator/play"
	"terraform-provider-googlesubs/internal/emulator/pubsub"
	"terraform-provider-googlesubs/internal/emulator/reseller"
	"terraform-provider-googlesubs/internal/emulator/tokens"
)

// Each API has its own settings.
type (
	// PlaySwitches are those of the Play API.
	PlaySwitches = play.Switches
	// ResellerSwitches are those of the Reseller API.
	ResellerSwitches = reseller.Switches
	// TokenSwitches are those of the token endpoints.
	TokenSwitches = tokens.Switches
	// NotificationSwitches are those of the pushes.
	NotificationSwitches = pubsub.Switches
)

// Switches are the emulator's settings, which choose a behaviour where Google's is not known. A client
// should work with each one either way. A scenario writes them in one flat object.
type Switches struct {
	PlaySwitches
	ResellerSwitches
	TokenSwitches
	NotificationSwitches

	// RefuseRepeats refuses a second acknowledge, cancel, suspend or activate.
	RefuseRepeats bool `json:"refuse_repeats,omitempty"`
	// ReadLag is how many reads after each write still see what was there before it.
	ReadLag int `json:"read_lag,omitempty"`

	Latency       Duration `json:"latency,omitempty"`
	LatencyPerRow Duration `json:"latency_per_row,omitempty"`
}

func (s *state) mergeSwitches(entry []byte) error {
	if err := api.DecodeEntry(entry, &s.switches); err != nil {
		return err
	}
	s.play.Switches, s.reseller.Switches, s.tokens.Switches = s.switches.PlaySwitches, s.switches.ResellerSwitches, s.switches.TokenSwitches
	return errors.Join(s.play.Switches.Check(), s.reseller.Switches.Check(), s.tokens.Switches.Check())
}
