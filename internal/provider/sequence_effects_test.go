package provider_test

import (
	"slices"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/provider/protocoltest"
	"terraform-provider-googlesubs/internal/tally"
)

// reviewed is a plan as its reviewer reads it.
type reviewed struct {
	warnings []namedWrite
	// possible has 1 for each counter that the plan names with no amount.
	certain, possible tally.Costs
}

type namedWrite struct {
	summary string
	line    tally.Line
}

func (s *sequence) review(plan protocoltest.Plan) (named reviewed) {
	for _, warning := range plan.Diagnostics {
		_, line, isWrite, err := tally.Cut(warning.Detail)
		switch {
		case err != nil:
			s.t.Fatal(err)
		case !isWrite:
			continue
		case line.Possible:
			named.possible = named.possible.Plus(line.Costs)
		default:
			named.certain = named.certain.Plus(line.Costs)
		}
		named.warnings = append(named.warnings, namedWrite{warning.Summary, line})
	}
	return named
}

// effectsSince counts what the apply did at Google, whatever Google answered.
func (s *sequence) effectsSince(before emulator.World) (effects tally.Costs) {
	for _, write := range s.writes() {
		if !write.Changed {
			continue
		}
		effects[tally.Writes]++
		if strings.HasSuffix(write.Method, ".refund") || strings.HasSuffix(write.Method, ".revoke") {
			effects[tally.Refunds]++
		}
	}
	after := s.google.World()
	for i, purchase := range after.Purchases {
		effects[tally.DeferredDays] += max(int64(purchase.ExpiryTime.Sub(before.Purchases[i].ExpiryTime.Time)/play.Day), 0)
	}
	effects[tally.AnnualTerms] = termsIn(after) - termsIn(before)
	return effects
}

func termsIn(world emulator.World) (started int64) {
	for _, held := range world.Subscriptions {
		started += int64(held.TermsStarted)
	}
	return started
}

// checkEffects holds an apply to its plan. moved is true if the world changed between the two.
func (s *sequence) checkEffects(plan protocoltest.Plan, effects tally.Costs, moved bool) {
	named := s.review(plan)
	// A create whose writes are unknown acts on what it finds, so it keeps to its plan only while the world stands still.
	totals, isKnown := plan.Totals()
	if isKnown && (plan.Action == protocoltest.Create || plan.Action == protocoltest.Update) && !effects.Within(totals) {
		s.t.Fatalf("the apply's effects are %v, and the plan's totals %v", effects, totals)
	}
	if !moved || isKnown || s.exactCreate || plan.Action != protocoltest.Create && plan.Action != protocoltest.Replace {
		s.checkNamed(named, effects)
	}
	if effects[tally.AnnualTerms] > 0 && named.certain.Plus(named.possible)[tally.AnnualTerms] == 0 {
		s.t.Fatalf("the apply started an annual term, and the plan named none (drift before the apply: %t)", moved)
	}
	s.checkAllDays(plan, effects[tally.DeferredDays])
}

func (s *sequence) checkNamed(named reviewed, effects tally.Costs) {
	for _, write := range s.writes() {
		names := s.named[write.Method]
		if names == nil || !slices.ContainsFunc(named.warnings, func(w namedWrite) bool { return names(w.summary, w.line) }) {
			s.t.Fatalf("the apply sent %s %s, and the plan named only %v", write.Method, write.Body, named.warnings)
		}
	}
	for _, counter := range []tally.Counter{tally.Writes, tally.DeferredDays, tally.Refunds} {
		if named.possible[counter] == 0 && effects[counter] > named.certain[counter] {
			s.t.Fatalf("%s: %d took effect, and the plan counted %d", counter, effects[counter], named.certain[counter])
		}
	}
}

// checkAllDays catches days that are given again by a later plan, which names them anew.
func (s *sequence) checkAllDays(plan protocoltest.Plan, days int64) {
	if plan.Action == protocoltest.Delete || plan.Action == protocoltest.Replace {
		s.daysGiven = 0
	}
	s.daysGiven += days
	if s.allDays == "" || days == 0 {
		return
	}
	if asked, err := strconv.ParseInt(s.config[s.allDays], 10, 64); err != nil || s.daysGiven > asked {
		s.t.Fatalf("%d days have been given in all, and %s is %q", s.daysGiven, s.allDays, s.config[s.allDays])
	}
}
