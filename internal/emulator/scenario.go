package emulator

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"terraform-provider-googlesubs/internal/emulator/api"
)

const (
	// MaxScenarioBytes holds some 300,000 subscriptions.
	MaxScenarioBytes = 64 << 20
	scenarioVersion  = 1
)

// DefaultScenario is a small world with one of everything.
//
//go:embed default.json
var DefaultScenario string

// scenario is the file format. Entries stay raw so that each can be laid over
// the one that it changes.
type scenario struct {
	Version       int               `json:"version"`
	Comment       string            `json:"comment"`
	Now           Time              `json:"now"`
	Switches      json.RawMessage   `json:"switches"`
	Purchases     []json.RawMessage `json:"purchases"`
	Orders        []json.RawMessage `json:"orders"`
	Customers     []json.RawMessage `json:"customers"`
	Subscriptions []json.RawMessage `json:"subscriptions"`
	Faults        []json.RawMessage `json:"faults"`
}

// Load lays a scenario over the present world: new entries are added, and in the
// others the given fields change. On an error nothing changes.
func (e *Emulator) Load(source io.Reader) error {
	parsed, err := readScenario(source)
	if err != nil {
		return err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	// The scenario may set the clock back, past something that has just happened.
	e.publish()
	next := e.state.clone()
	if err := next.merge(parsed, e.routes); err != nil {
		return err
	}
	e.state = next
	e.publish()
	return nil
}

func readScenario(source io.Reader) (scenario, error) {
	var parsed scenario
	data, err := io.ReadAll(io.LimitReader(source, MaxScenarioBytes+1))
	if err != nil {
		return parsed, err
	}
	if len(data) > MaxScenarioBytes {
		return parsed, fmt.Errorf("the scenario is larger than %d MiB; split it, and post the parts to the control API", MaxScenarioBytes>>20)
	}
	data, err = api.ToUTF8(data)
	if err != nil {
		return parsed, err
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return parsed, errors.New("the scenario is empty; write {} for an empty world")
	}

	var header struct {
		Version int `json:"version"`
	}
	err = json.Unmarshal(data, &header)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return parsed, fmt.Errorf("line %d is not valid JSON: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
	}
	if header.Version > scenarioVersion {
		return parsed, fmt.Errorf(
			"the scenario has version %d, and this emulator reads up to %d; install a newer one",
			header.Version,
			scenarioVersion,
		)
	}
	err = api.DecodeEntry(data, &parsed)
	return parsed, err
}

func (s *state) merge(parsed scenario, routes []route) error {
	api.Resolve(s.now(), &parsed.Now)
	if !parsed.Now.IsZero() {
		s.clockOffset = time.Until(parsed.Now.Time)
	}
	if err := s.mergeSwitches(parsed.Switches); err != nil {
		return fmt.Errorf("switches: %w", err)
	}
	now := s.now()
	if !parsed.Now.IsZero() {
		// Relative times are then exact, however long the loading takes.
		now = parsed.Now.Time
	}
	for _, section := range []struct {
		name    string
		entries []json.RawMessage
		merge   func(entry []byte, now time.Time) error
	}{
		{"purchases", parsed.Purchases, s.play.MergePurchase},
		{"orders", parsed.Orders, s.play.MergeOrder},
		{"customers", parsed.Customers, s.reseller.MergeCustomer},
		{"subscriptions", parsed.Subscriptions, s.reseller.MergeSubscription},
		{"faults", parsed.Faults, func(entry []byte, _ time.Time) error { return s.addFault(entry, routes) }},
	} {
		for i, entry := range section.entries {
			if err := section.merge(entry, now); err != nil {
				return fmt.Errorf("%s[%d]: %w", section.name, i, err)
			}
		}
	}
	return nil
}

func (s *state) addFault(entry []byte, routes []route) error {
	var fault Fault
	if err := api.DecodeEntry(entry, &fault); err != nil {
		return err
	}
	s.faults = append(s.faults, fault)
	return fault.check(routes)
}

// World is the present state of everything, in the form of a scenario.
type World struct {
	Version       int            `json:"version"`
	Now           Time           `json:"now,omitzero"`
	Switches      Switches       `json:"switches"`
	Purchases     []Purchase     `json:"purchases"`
	Orders        []Order        `json:"orders"`
	Customers     []Customer     `json:"customers"`
	Subscriptions []Subscription `json:"subscriptions"`
	Faults        []Fault        `json:"faults"`
}

// World returns a snapshot.
func (e *Emulator) World() World {
	e.mu.Lock()
	defer e.mu.Unlock()
	now := e.state.now()
	world := World{
		Version: scenarioVersion, Now: api.At(now), Switches: e.state.switches, Faults: append([]Fault{}, e.state.faults...),
	}
	world.Purchases, world.Orders = e.state.play.Entries(now)
	world.Customers, world.Subscriptions = e.state.reseller.Entries(now)
	return world
}

// LoadWorld is Load for a scenario that was built in Go.
func (e *Emulator) LoadWorld(world World) error {
	encoded, err := json.Marshal(world)
	if err != nil {
		return err
	}
	return e.Load(bytes.NewReader(encoded))
}
