// Package deferral is googlesubs_play_deferral: a grant of days to a purchase.
package deferral

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/grant"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reconcile"
)

// maxDays is a hundred years. It bounds a plan whatever max_deferral_days is.
const maxDays = 36500

// Resource gives a purchase some days, once. The resources of one kind share
// what they know of each other, so each provider needs its own.
func Resource() lifecycle.Kind[grant.Observed, grant.Action] {
	others := &grant.Registry{}
	return lifecycle.Kind[grant.Observed, grant.Action]{
		Name: "play_deferral",
		Description: "Gives a Google Play subscription purchase a number of free days, once. Several grants to one purchase add up, " +
			"and destroying one only forgets it. The state is the only record of the grant: if it is lost, or the resource is renamed " +
			"without a `moved` block, the next plan gives the days again, and warns of it. A change of `package_name` or `purchase_token` is a new grant too. " +
			"See [Giving free days](../guides/play-deferrals.md).",
		New:    func() lifecycle.Model[grant.Observed, grant.Action] { return &model{others: others} },
		Import: importID,
		Changes: func(reconcile.Step[grant.Action]) []string {
			return []string{"confirmed", "days_given", "expiry_time_before", "expiry_time_after"}
		},
		Cumulative: true,
	}
}

type model struct {
	goal   grant.Goal
	others *grant.Registry
}

func (m *model) Arguments() argument.List {
	const names = argument.Required | argument.Identifies | argument.Replaces
	goal := &m.goal
	return argument.List{
		argument.Text("package_name", &goal.PackageName, "The app's ID, such as `com.example.app`.").As(names).Clean(play.ParsePackageName),
		argument.Text(play.ArgPurchaseToken, &goal.Token, "The token that the app received for the purchase.").As(names | argument.Secret).Clean(play.ParseToken),
		argument.Text(play.ArgProductID, &goal.ProductID, "The line item whose expiry is recorded. By default it is the one that expires last. "+
			"Google moves all items together, so changing it gives no days. Required if `play_api_version` is `v1`.").As(argument.Identifies).Clean(play.ParseProductID),
		argument.Number(grant.ArgDays, &goal.Days, "How many days to give, from 1 to `max_deferral_days`. They come on top of the expiry as it is at the apply, "+
			"and cannot be taken back. Raising it gives the difference, and lowering it is an error.").As(argument.Required).Clean(parseDays).Changes("confirmed"),
		argument.Bool(grant.ArgWithhold, &goal.Withhold, "While `true`, no days are given, and a purchase that is pending or has ended is no error. "+
			"Unlike removing the resource, it keeps the record of what was given."),
	}
}

func (m *model) Attributes(observed grant.Observed) attribute.List {
	ledger := observed.Ledger
	return attribute.List{
		attribute.Text("id", m.goal.String(), "The package name and a hash of the token. Messages name the purchase by it."),
		attribute.Bool("confirmed", ledger.Confirms(m.goal.Days), "Whether all the days are known to have been given. While it is `false`, every plan says why, unless `withhold` is set."),
		attribute.Number("days_given", new(ledger.Days()), "How many days are known to have been given."),
		attribute.Time("expiry_time_before", ledger.ExpiryBefore(), "The expiry just before the grant, in RFC 3339 and UTC. Null after an import."),
		attribute.Time("expiry_time_after", ledger.ExpiryAfter(), "The expiry just after the last days were given. Later renewals do not change it. "+
			"Null until some days are confirmed, and after an import."),
	}
}

func (m *model) Validate([]reconcile.Argument) []reconcile.Obstacle { return nil }

func (m *model) Target(connected *connection.Connection, request lifecycle.Request[grant.Observed]) lifecycle.Target[grant.Observed, grant.Action] {
	target := &grant.Target{
		Client: connected.Play, Goal: m.goal, Limits: connected.PlayLimits, Intent: request.Intent, Ledger: m.ledger(request), Others: m.others,
	}
	return lifecycle.Target[grant.Observed, grant.Action]{Planner: target, Shows: target.Shows, Check: target.Check}
}

// ledger takes a resource that is in state with no read, as after an import, at
// its word: the days that it names have been given.
func (m *model) ledger(request lifecycle.Request[grant.Observed]) grant.Ledger {
	if request.Origin == reconcile.Create || request.Last.Purchase.State != "" {
		return request.Last.Ledger
	}
	days, err := strconv.ParseInt(request.Accepted[grant.ArgDays], 10, 64)
	if err != nil {
		days = m.goal.Days
	}
	return grant.Ledger{Given: []grant.Deferral{{Days: days}}}
}

func parseDays(text string) (string, error) {
	days, err := strconv.ParseInt(input.Trim(text), 10, 64)
	if err != nil || days < 1 || days > maxDays {
		return "", fmt.Errorf("it must be a whole number of days from 1 to %d; to give none, leave the resource out", maxDays)
	}
	return strconv.FormatInt(days, 10), nil
}

// importID records a grant that was made before. Its errors never quote the ID.
func importID(_ context.Context, _ *connection.Connection, id string) (argument.Texts, error) {
	last := strings.LastIndex(id, "/")
	days, err := parseDays(id[last+1:])
	if err != nil || strings.Count(id, "/") < 2 {
		return nil, errors.New("write package_name/purchase_token/days, or package_name/product_id/purchase_token/days, with the days that were given")
	}
	reference, err := play.ParseImportID(id[:last])
	return argument.Texts{
		"package_name": reference.PackageName, play.ArgPurchaseToken: reference.Token, play.ArgProductID: reference.ProductID, grant.ArgDays: days,
	}, err
}
