// Package deferral is googlesubs_play_deferral: free days for a purchase.
package deferral

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/play"
	"terraform-provider-googlesubs/internal/play/deferral"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reconcile"
)

// maxDays is a hundred years. It bounds a plan whatever max_deferral_days is.
const maxDays = 36500

type target = lifecycle.Target[deferral.Observed, deferral.Action]

// Resource gives a purchase some days, once.
func Resource() lifecycle.Kind[deferral.Observed, deferral.Action] {
	return lifecycle.Kind[deferral.Observed, deferral.Action]{
		Name: "play_deferral",
		Description: "Gives a Google Play subscription purchase a number of free days, once. Several deferrals of one purchase add up. " +
			"A destroy takes no days back.\n\n" +
			"Google keeps no list of deferrals, so Terraform's state is the only record that the days were given. If the state is lost, " +
			"the next plan gives the days again, and warns of it. Rename the resource only with a `moved` block. " +
			"A change of `package_name` or `purchase_token` gives the days to the new purchase. " +
			"See [Giving free days](../guides/play-deferrals.md).",
		New:    func() lifecycle.Model[deferral.Observed, deferral.Action] { return &model{} },
		Import: importID,
		Changes: func(reconcile.Step[deferral.Action]) []string {
			return []string{"confirmed", "days_given", "expiry_time_before", "expiry_time_after"}
		},
		Cumulative: true,
	}
}

type model struct{ goal deferral.Goal }

func (m *model) Arguments() argument.List {
	const names = argument.Required | argument.Identifies | argument.Replaces
	goal := &m.goal
	return argument.List{
		argument.Text("package_name", &goal.PackageName, "The app's ID, such as `com.example.app`.").As(names).Clean(play.ParsePackageName),
		argument.Text(play.ArgPurchaseToken, &goal.Token, "The token that the app received for the purchase.").
			As(names | argument.Secret).Clean(play.ParseToken),
		argument.Text(play.ArgProductID, &goal.ProductID, "The line item whose expiry is recorded. By default it is the one that expires last. "+
			"Google moves all items together, so changing it gives no days. Required if `play_api_version` is `v1`.").
			As(argument.Identifies).Clean(play.ParseProductID),
		argument.Number(deferral.ArgDays, &goal.Days, "How many days to give, from 1 to `max_deferral_days`. "+
			"They are added to the expiry as it is at the apply, and cannot be taken back. "+
			"Raising the number gives the difference, and lowering it is an error.").
			As(argument.Required).Clean(parseDays).Changes("confirmed"),
		argument.Bool(deferral.ArgWithhold, &goal.Withhold, "While this is `true`, no days are given, and a purchase that is pending "+
			"or has ended causes no error. Unlike removing the resource, it keeps the record of the days that were given."),
	}
}

func (m *model) Attributes(observed deferral.Observed) attribute.List {
	ledger := observed.Ledger
	return attribute.List{
		attribute.Text("id", m.goal.String(), "The package name and a hash of the token. Messages name the purchase by it.").Fixed(),
		attribute.Bool("confirmed", ledger.Confirms(m.goal.Days),
			"Whether all the days are known to have been given. While it is `false`, every plan says why, unless `withhold` is set."),
		attribute.Number("days_given", new(ledger.Days()), "How many days are known to have been given."),
		attribute.Time("expiry_time_before", ledger.ExpiryBefore(),
			"The expiry just before the first days were given, in RFC 3339 and UTC. Null after an import."),
		attribute.Time("expiry_time_after", ledger.ExpiryAfter(), "The expiry just after the last days were given. "+
			"Later renewals do not change it. Null until some days are confirmed, and after an import."),
	}
}

func (m *model) Validate([]reconcile.Argument) []reconcile.Obstacle { return nil }

func (m *model) Target(connected *connection.Connection, request lifecycle.Request[deferral.Observed]) target {
	t := &deferral.Target{
		Client: connected.Play, Goal: m.goal, Limits: connected.PlayLimits, Intent: request.Intent, Ledger: m.ledger(request),
	}
	return target{Planner: t, ReadBeforeWrites: t.ReadBeforeWrites, Shows: t.Shows, Check: t.Check}
}

// ledger gives the stored one. A resource that is in state with no read has just been imported,
// and the days that it names count as given.
func (m *model) ledger(request lifecycle.Request[deferral.Observed]) deferral.Ledger {
	if request.Origin == reconcile.Create || request.Last.Purchase.State != "" {
		return request.Last.Ledger
	}
	days, err := strconv.ParseInt(request.Accepted[deferral.ArgDays], 10, 64)
	if err != nil {
		days = m.goal.Days
	}
	return deferral.Ledger{Given: []deferral.Entry{{Days: days}}}
}

func parseDays(text string) (string, error) {
	days, err := strconv.ParseInt(input.Trim(text), 10, 64)
	if err != nil || days < 1 || days > maxDays {
		return "", fmt.Errorf("it must be a whole number of days from 1 to %d; to give none, leave the resource out", maxDays)
	}
	return strconv.FormatInt(days, 10), nil
}

// importID records days that were given earlier. Its errors never quote the ID.
func importID(_ context.Context, _ *connection.Connection, id string) (argument.Texts, error) {
	last := strings.LastIndex(id, "/")
	days, err := parseDays(id[last+1:])
	if err != nil || strings.Count(id, "/") < 2 {
		return nil, errors.New("write package_name/purchase_token/days, or package_name/product_id/purchase_token/days, " +
			"with the days that were given")
	}
	reference, err := play.ParseImportID(id[:last])
	return argument.Texts{
		"package_name": reference.PackageName, play.ArgPurchaseToken: reference.Token, play.ArgProductID: reference.ProductID,
		deferral.ArgDays: days,
	}, err
}
