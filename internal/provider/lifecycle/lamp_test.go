package lifecycle_test

import (
	"context"
	"fmt"
	"iter"
	"strconv"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/tally"
)

// The lamp is a made-up resource, and the smallest whole example of one. It can be
// switched, given bulbs, which cost money, and scrapped.

type lamp struct {
	Exists bool  `json:"exists"`
	Lit    bool  `json:"lit"`
	Bulbs  int64 `json:"bulbs"`
}

// shop stands in for Google.
type shop struct {
	lamps map[string]*lamp
	sent  []string
	// refuses is a write that cannot be sent, and loses one that has no effect and no answer.
	refuses, loses string
}

func (s *shop) kind() lifecycle.Kind[lamp, string] {
	return lifecycle.Kind[lamp, string]{
		Name: "lamp",
		New:  func() lifecycle.Model[lamp, string] { return &lampModel{shop: s} },
		Import: func(_ context.Context, _ *connection.Connection, id string) (argument.Texts, error) {
			return argument.Texts{"serial": id}, nil
		},
		Changes: func(step reconcile.Step[string]) []string {
			return map[string][]string{"switch": {"is_lit"}, "buy": {"has_bulbs"}}[step.Action]
		},
	}
}

type lampModel struct {
	shop           *shop
	serial, policy string
	lit            *bool
	bulbs          int64
}

func (m *lampModel) Arguments() argument.List {
	return argument.List{
		argument.Text("serial", &m.serial, "").As(argument.Required | argument.Identifies | argument.Replaces),
		argument.OptionalBool("lit", &m.lit, "").As(argument.Exclusive),
		argument.Number("bulbs", &m.bulbs, ""),
		lifecycle.DeletionPolicy(&m.policy, []string{"SCRAP"}, ""),
	}
}

func (m *lampModel) Attributes(found lamp) attribute.List {
	return attribute.List{
		attribute.Bool("exists", found.Exists, ""),
		attribute.Bool("is_lit", found.Lit, ""),
		attribute.Number("has_bulbs", &found.Bulbs, ""),
	}
}

func (m *lampModel) Validate([]reconcile.Argument) []reconcile.Obstacle { return nil }

func (m *lampModel) Target(_ *connection.Connection, request lifecycle.Request[lamp]) lifecycle.Target[lamp, string] {
	return lifecycle.Target[lamp, string]{Planner: lampTarget{*m, request.Intent}}
}

type lampTarget struct {
	lampModel
	intent reconcile.Intent
}

func (t lampTarget) String() string { return "lamp " + t.serial }

func (t lampTarget) Subject(lamp) reconcile.Subject {
	return reconcile.Subject{Key: t.serial, Owner: t.serial}
}

func (t lampTarget) Read(context.Context) (lamp, error) { return *t.shop.lamps[t.serial], nil }

func (t lampTarget) Plan(found lamp) reconcile.Plan[string] {
	plan := reconcile.Draft[string]{Intent: t.intent, Name: t.String()}
	add := func(action string, asking reconcile.Argument, has, does string, costs tally.Costs) {
		plan.Add(reconcile.Step[string]{
			Action:  action,
			Kind:    reconcile.Kind{Name: action, Does: does},
			Sending: reconcile.Sending{Key: action, Once: action == "buy"},
			Cause:   reconcile.Cause{Argument: asking, Repairs: []reconcile.Difference{{Argument: asking, Found: has}}},
			Effect:  reconcile.Effect{Costs: costs},
			Wording: reconcile.Wording{Summary: fmt.Sprintf("Will %s: %s", does, t)},
		})
	}
	switch {
	case !found.Exists && t.intent.Origin != reconcile.Destroy:
		plan.Block("serial", "is gone", "")
	case !found.Exists:
	case t.intent.Origin == reconcile.Destroy:
		add("scrap", "deletion_policy", "", "scrap it", tally.Costs{tally.Cancellations: 1})
	default:
		if t.lit != nil && *t.lit != found.Lit {
			add("switch", "lit", strconv.FormatBool(found.Lit), "switch it", tally.Costs{})
		}
		if t.bulbs > found.Bulbs {
			add("buy", "bulbs", fmt.Sprint(found.Bulbs), "buy bulbs", tally.Costs{tally.AnnualSeats: t.bulbs - found.Bulbs})
		}
	}
	return plan.Plan
}

func (t lampTarget) Variants(found *lamp) iter.Seq[reconcile.Plan[string]] {
	lamps := []lamp{{Exists: true}, {Exists: true, Lit: true}}
	if found != nil {
		lamps = []lamp{*found}
	}
	targets := reconcile.Vary([]lampTarget{t}, !t.intent.Knows("lit"), func(t *lampTarget, lit bool) { t.lit = &lit }, true, false)
	targets = reconcile.Vary(targets, !t.intent.Knows("bulbs"), func(t *lampTarget, bulbs int64) { t.bulbs = bulbs }, lamps[0].Bulbs+1)
	return reconcile.Plans(lamps, func(lamp) []lampTarget { return targets }, lampTarget.Plan)
}

func (t lampTarget) Write(_ context.Context, _ *lamp, action string) error {
	if action == t.shop.refuses {
		return &gapi.Error{NotSent: true, Cause: "the shop is shut"}
	}
	t.shop.sent = append(t.shop.sent, action+" "+t.serial)
	if action == t.shop.loses {
		return &gapi.Error{Class: gapi.Uncertain, Cause: "the line went dead"}
	}
	switch held := t.shop.lamps[t.serial]; action {
	case "switch":
		held.Lit = !held.Lit
	case "buy":
		held.Bulbs = t.bulbs
	case "scrap":
		held.Exists = false
	}
	return nil
}
