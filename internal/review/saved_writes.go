package review

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/tally"
)

// attributes are those that say what a resource will write.
type attributes struct {
	// Writes and Totals stay raw, because after_unknown has other types there, and a missing attribute differs from a null one.
	Writes json.RawMessage `json:"writes"`
	Totals json.RawMessage `json:"totals"`
}

// priorAttributes are what a review reads from the state. It must never show the others, some of which are tokens.
type priorAttributes struct {
	Policy string `json:"deletion_policy"`
	// These name what a deletion policy acts on. Each type has only some of them.
	ID             string `json:"id"`
	Domain         string `json:"domain"`
	CustomerDomain string `json:"customer_domain"`
	SKUName        string `json:"sku_name"`
}

func (a priorAttributes) name() string {
	if a.CustomerDomain != "" && a.SKUName != "" {
		return a.CustomerDomain + "'s " + a.SKUName
	}
	return cmp.Or(a.Domain, a.ID, "the resource")
}

// policies holds each deletion policy that writes, with words that complete "may …".
var policies = map[string]struct {
	does    string
	counter tally.Counter
}{
	"SUSPEND":            {"suspend it", tally.Suspensions},
	"CANCEL":             {"cancel it", tally.Cancellations},
	"REVOKE":             {"revoke and refund it", tally.Refunds},
	"TRANSFER_TO_DIRECT": {"hand the customer to Google", tally.Transfers},
}

// addSavedResource adds the writes of one of this provider's resources. Those of a replacement are the
// deletion policy's, from the state, and then the new resource's.
func (s *Summary) addSavedResource(saved savedChange, actions []action) error {
	var before priorAttributes
	var after struct {
		attributes
		InSync *bool `json:"in_sync"`
	}
	var unknown attributes
	err := cmp.Or(decode(saved.Change.Before, &before), decode(saved.Change.After, &after), decode(saved.Change.Unknown, &unknown))
	if err != nil {
		return fromNewerProvider(err)
	}
	if after.InSync != nil && !*after.InSync {
		s.Warnings = append(s.Warnings, Notice{
			Address: saved.Address, Summary: "Google differs from what is declared",
			Detail: "in_sync is false, so this plan does not mend the difference. The output of terraform plan says what it is.",
		})
	}
	if slices.Contains(actions, destroy) || slices.Contains(actions, replace) {
		s.addDeletionPolicy(saved.Address, before)
	}
	switch {
	case !slices.ContainsFunc(actions, func(a action) bool { return a == create || a == update || a == replace }):
		// Under -refresh=false, a resource that does not change still holds the writes of the last apply.
	case bytes.Contains(unknown.Writes, []byte("true")), bytes.Contains(unknown.Totals, []byte("true")):
		return s.addUnknownWrites(saved.Address, after.attributes)
	case after.Writes == nil || after.Totals == nil:
		return fmt.Errorf("%s was planned by a provider older than 0.3.0, which saves no writes. Use the output of %s",
			saved.Address, planCommand)
	default:
		return s.addKnownWrites(saved.Address, after.attributes)
	}
	return nil
}

func decode[T any](raw json.RawMessage, into *T) error {
	if raw == nil {
		return nil
	}
	return json.Unmarshal(raw, into)
}

// addDeletionPolicy lists the write as only possible, since a policy sends nothing if its work is done already.
func (s *Summary) addDeletionPolicy(address string, before priorAttributes) {
	name := strings.ToUpper(input.Trim(before.Policy))
	if name == "" || name == "ABANDON" || name == "PREVENT" {
		return
	}
	does, costs := "write to Google", possibleCounters(address)
	if policy, known := policies[name]; known {
		does, costs = policy.does, tally.Costs{tally.Writes: 1}
		costs[policy.counter] = 1
	}
	s.addStep(Step{
		Notice: Notice{Address: address, Summary: fmt.Sprintf("Destroying %s may %s: its deletion_policy is %s", before.name(), does, name)},
		Line:   tally.Line{Costs: costs, Serious: true, Destroy: true, Possible: true},
	})
}

// possibleCounters returns 1 for every counter that a resource's API has. A policy check that forbids
// refunds then fails for a purchase whose writes are unknown, and passes for a Workspace subscription.
func possibleCounters(address string) (costs tally.Costs) {
	if strings.HasPrefix(typeOf(address), "googlesubs_play_") {
		return tally.Costs{tally.Writes: 1, tally.Cancellations: 1, tally.Refunds: 1, tally.DeferredDays: 1, tally.Repairs: 1}
	}
	for counter := range costs {
		costs[counter] = 1
	}
	if strings.HasPrefix(typeOf(address), "googlesubs_reseller_") {
		costs[tally.Refunds], costs[tally.DeferredDays] = 0, 0
	}
	return costs
}

// addUnknownWrites uses the counters that the plan knows although it cannot list the writes. The others are missing from totals.
func (s *Summary) addUnknownWrites(address string, after attributes) error {
	var amounts map[string]*uint32
	if err := decode(after.Totals, &amounts); err != nil {
		return fromNewerProvider(err)
	}
	possible, certain := possibleCounters(address), tally.Costs{}
	for name, amount := range amounts {
		if counter, known := tally.Named(name); known && amount != nil {
			possible[counter], certain[counter] = 0, int64(*amount)
		}
	}
	if certain != (tally.Costs{}) {
		certain[tally.Writes] = max(certain[tally.Writes], 1)
		s.addStep(Step{
			Notice: Notice{Address: address, Summary: "Applying this resource makes writes that the plan counts, and cannot list"},
			Line:   tally.Line{Costs: certain, Serious: true},
		})
	}
	s.addStep(Step{
		Notice: Notice{Address: address, Summary: "Applying this resource may make writes that the plan cannot name"},
		Line:   tally.Line{Costs: possible, Serious: true, Possible: true},
	})
	return nil
}

func (s *Summary) addKnownWrites(address string, after attributes) error {
	var writes []string
	var amounts map[string]uint32
	if err := cmp.Or(decode(after.Writes, &writes), decode(after.Totals, &amounts)); err != nil {
		return fromNewerProvider(err)
	}
	var totals tally.Costs
	for name, amount := range amounts {
		if counter, known := tally.Named(name); known {
			totals[counter] = int64(amount)
		} else if amount > 0 {
			return fromNewerProvider(fmt.Errorf("%q is not a counter that this release knows", name))
		}
	}
	// One sentence can stand for several calls, as that of a long deferral does.
	if totals[tally.Writes] < int64(len(writes)) || len(writes) == 0 && totals != (tally.Costs{}) {
		return fmt.Errorf("the writes of %s do not add up to its totals. Pass on the output of %s unchanged", address, showCommand)
	}

	// Some writes that cost money, such as ending a trial, count only as writes. So only suspensions are known not to be serious.
	number := int64(len(writes))
	onlySuspends := totals == tally.Costs{tally.Writes: number, tally.Suspensions: number}
	line, shared := tally.Line{Serious: !onlySuspends}, (*tally.Costs)(nil)
	switch {
	case onlySuspends:
		line.Costs = tally.Costs{tally.Writes: 1, tally.Suspensions: 1}
	case number == 1:
		line.Costs = totals
	default:
		shared = &totals
		s.Totals = s.Totals.Plus(totals)
	}
	for _, write := range writes {
		sentence, cautions := tally.ParseSentence(write)
		s.addStep(Step{Notice: Notice{Address: address, Summary: sentence}, Line: line, Cautions: cautions, ResourceCosts: shared})
	}
	return nil
}
