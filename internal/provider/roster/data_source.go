// Package roster is googlesubs_roster, the data source that reads a spreadsheet.
package roster

import (
	"context"
	"strings"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/query"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller/book/sheet"
	"terraform-provider-googlesubs/internal/roster"
)

const argPath reconcile.Argument = "path"

// DataSource reads a roster.
var DataSource = query.Kind{
	Name: "roster", Offline: true, New: func() query.Query { return &file{} },
	Description: "Reads a reseller's subscriptions from a CSV, TSV or .xlsx file. It makes no API call, and needs no credentials. " +
		"[Spreadsheets](../guides/roster.md) lists the columns and their spellings.",
}

type file struct {
	path, sheet   string
	subscriptions map[string]row
	newCustomers  map[string]roster.Customer
}

type row struct {
	roster.Subscription
	teamID string
}

func (f *file) String() string { return "the spreadsheet" }

func (f *file) Arguments() argument.List {
	return argument.List{
		argument.Text(argPath, &f.path, "The file. Its content tells its format, whatever its name. "+
			"A relative path starts from the folder in which Terraform runs.").As(argument.Required).Clean(roster.CleanPath),
		argument.Text("sheet", &f.sheet,
			"The sheet of a workbook. By default, the only visible sheet that has columns for the customer and the SKU.").
			Clean(func(text string) (string, error) { return input.Trim(text), nil }),
	}
}

func (f *file) Read(context.Context, *connection.Connection) ([]reconcile.Obstacle, error) {
	read, err := roster.Read(f.path, f.sheet, sheet.Vocabulary)
	if err != nil {
		obstacle := reconcile.Obstacle{Argument: argPath, Fatal: true, Summary: "Cannot read the spreadsheet " + f.path, Remedy: err.Error()}
		return []reconcile.Obstacle{obstacle}, nil //nolint:nilerr // It is reported on the argument.
	}
	f.subscriptions = make(map[string]row, len(read.Subscriptions))
	teams := findTeams(read.Subscriptions)
	for _, s := range read.Subscriptions {
		f.subscriptions[s.Key()] = row{Subscription: s, teamID: teams.idOf(s)}
	}
	f.newCustomers = make(map[string]roster.Customer, len(read.NewCustomers))
	for _, customer := range read.NewCustomers {
		f.newCustomers[customer.Domain] = customer
	}
	if len(read.Warnings) == 0 {
		return nil, nil
	}
	// Terraform would fold several warnings with one summary, and show only the first.
	return []reconcile.Obstacle{{Argument: argPath, Summary: "Check the spreadsheet " + f.path, Remedy: strings.Join(read.Warnings, "\n\n")}},
		nil
}

func (f *file) Attributes() attribute.List {
	return attribute.List{
		attribute.ObjectMap("subscriptions", f.subscriptions, subscriptionAttributes,
			"One entry for each row, keyed `customer/sku_id` with the customer in lower case. "+
				"It has the arguments of `googlesubs_reseller_subscription`, which are null for a blank cell or a missing column."),
		attribute.ObjectMap("new_customers", f.newCustomers, customerAttributes,
			"The customers who have a row with `create_if_missing` and some contact details, once each and keyed by domain. "+
				"An entry has the arguments that `googlesubs_reseller_customer` needs to create them."),
	}
}

func subscriptionAttributes(s row) attribute.List {
	return attribute.List{
		attribute.Text("customer", s.Customer,
			"The customer's primary domain, or else their unique ID. If two teams on a domain hold the same SKU, it is the ID."),
		attribute.Text("customer_id", s.CustomerID, "The customer's unique ID, if the row gives one."),
		attribute.Text("team_id", s.teamID, "The same as `customer_id` if the customer may be a team, and otherwise null. "+
			"Google does not find a team by its domain, so pass `coalesce(team_id, customer)` to a resource. "+
			"A customer may be a team if they share their domain, or hold an edition that teams can buy."),
		attribute.Text("sku_id", s.SKU, "The SKU's ID, even if the file gives its name."),
		attribute.Text("switch_from", s.SwitchFrom, "The ID of the SKU to switch from."),
		attribute.Number("seats", attribute.If(s.Seats != 0, s.Seats),
			"The seats to pay for on an annual plan, or the seat limit on a flexible one."),
		attribute.Text("plan", s.Plan, "The payment plan. `ANNUAL` is given as `ANNUAL_MONTHLY_PAY`."),
		attribute.Text("renewal_type", s.RenewalType, "What happens at the end of an annual term."),
		attribute.OptionalBool("suspended", s.Suspended, "Whether to suspend it. A column of statuses does not set this."),
		attribute.OptionalBool("start_paid_service", s.StartPaidService, "Whether to end its trial."),
		attribute.Text("purchase_order_id", s.PurchaseOrderID, "The reseller's own reference."),
		attribute.Text("deal_code", s.DealCode, "The discount code."),
		attribute.OptionalBool("create_if_missing", s.CreateIfMissing, "Whether it may be bought."),
		attribute.OptionalBool("allow_commitment", s.AllowCommitment, "Whether an annual term may be started."),
		attribute.Text("deletion_policy", s.DeletionPolicy, "What a destroy does. If you pass it on, deleting the row runs it."),
		attribute.Number("row", new(int64(s.Row)), "The row's number, as a spreadsheet shows it."),
		attribute.TextMap("columns", s.Columns,
			"The other cells as text, under their headers in snake case. A blank cell is an empty string."),
	}
}

func customerAttributes(c roster.Customer) attribute.List {
	return attribute.List{
		attribute.Text("domain", c.Domain, "The customer's primary domain."),
		attribute.Text("alternate_email", c.AlternateEmail, "A contact address outside that domain."),
		attribute.Object("postal_address", attribute.List{
			attribute.Text("contact_name", c.ContactName, "The contact's name."),
			attribute.Text("organization_name", c.OrganizationName, "The organization's name."),
			attribute.Text("postal_code", c.PostalCode, "The postal code, with any leading zero."),
			attribute.Text("country_code", c.CountryCode, "The two-letter country code."),
		}, true, "The postal address."),
		attribute.Number("row", new(int64(c.Row)), "The number of the first row with their details."),
	}
}
