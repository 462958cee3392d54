package customer

import (
	"cmp"
	"context"

	"terraform-provider-googlesubs/internal/gapi"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/lifecycle"
	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
	"terraform-provider-googlesubs/internal/reseller/customer"
)

// Resource manages a customer.
var Resource = lifecycle.Kind[customer.State, customer.Action]{
	Name: name,
	Description: "Adopts, creates or transfers in a reseller's customer, and manages their contact details. " +
		"An argument that is left out or blank is not managed. " +
		"Google cannot delete a customer: destroying the resource forgets them, or hands them to Google if `deletion_policy` says so.",
	New: func() lifecycle.Model[customer.State, customer.Action] {
		return &model{goal: customer.Goal{Fields: reseller.Fields{}}}
	},
	Import: importID,
	Identity: &lifecycle.Identity{
		Parts: []lifecycle.Part{{Name: "customer_id", Description: "The customer's unique ID. An import also takes their primary domain."}},
		Import: func(ctx context.Context, connected *connection.Connection, identity argument.Texts) (argument.Texts, error) {
			return importID(ctx, connected, identity["customer_id"])
		},
	},
	Changes: func(reconcile.Step[customer.Action]) []string { return nil },
}

const transferOnDestroy = "TRANSFER_TO_DIRECT"

type model struct {
	goal   customer.Goal
	policy string
}

func (m *model) field(name reconcile.Argument, description string) argument.Argument {
	fill := func(text string) {
		delete(m.goal.Fields, name)
		if text != "" {
			m.goal.Fields[name] = text
		}
	}
	return argument.Func(name, fill, description).Clean(func(text string) (string, error) { return reseller.ParseField(name, text) })
}

func (m *model) Arguments() argument.List {
	all := argument.List{
		m.field(reseller.FieldDomain, "The customer's primary domain. The API cannot change it. If the customer changes it, edit this to match.").
			As(argument.Required | argument.Identifies),
		m.field(reseller.FieldAlternateEmail, "A contact address outside the customer's domain. Required to create a `domain` customer. "+
			"It can be changed later. Not managed by default.").As(argument.Exclusive),
		m.field(reseller.FieldPhoneNumber,
			"A contact number: `+`, the country code and the number. It can be changed later. Not managed by default.").As(argument.Exclusive),
		m.field(reseller.FieldType,
			"`domain`, which is Google's default, or `team` for a customer verified by email. It cannot be changed later."),
		m.field(reseller.FieldPrimaryAdmin,
			"The first administrator of a `team` customer, and required to create one. It cannot be changed later. None by default."),
		argument.Bool(customer.ArgCreateIfMissing, &m.goal.CreateIfMissing,
			"`true` creates the customer if Google does not know the domain when this resource is created. The API cannot delete a customer. "+
				"Defaults to false."),
		argument.Bool(customer.ArgTransfer, &m.goal.Transfer,
			"`true` transfers a customer whose administrator has authorized you as their reseller "+
				"in the Admin console, and has no token to give. It works as `transfer_token` does. Google does not say whether this API takes such a "+
				"transfer. If it refuses, transfer them in the Partner Sales Console, and this resource then adopts them. Defaults to false."),
		argument.Text(customer.ArgTransferToken, &m.goal.TransferToken,
			"The transfer token from the customer's administrator. Creating this resource then moves to you "+
				"every subscription that the token offers, which the provider cannot undo. "+
				"Each keeps its payment plan and seats, and seats below Google's minimum are raised to it. "+
				"A token that has been used does nothing, so you can leave it in place. None by default.").
			As(argument.Secret).Clean(reseller.ParseTransferToken),
		argument.Bool(customer.ArgAllowCommitment, &m.goal.AllowCommitment,
			"`true` allows the transfer to take over an annual plan, which commits you to pay for a year. Defaults to false."),
		// Left out, it stays null, as it is in a state from before the argument existed.
		lifecycle.DeletionPolicy(&m.policy, []string{transferOnDestroy},
			"`TRANSFER_TO_DIRECT` hands the customer to Google with all their subscriptions. They cannot come back to you for 18 months.").
			Default(""),
		argument.Group("postal_address",
			"The postal address. To create a customer, `contact_name`, `organization_name`, `postal_code` and `country_code` are required. "+
				"Each field takes at most 255 characters, can be changed later, and is not managed by default."),
	}
	for _, name := range reseller.AddressFields {
		all = append(all, m.field(name, addressDescriptions[name]).As(argument.Exclusive))
	}
	return all
}

func (m *model) Attributes(state customer.State) attribute.List {
	switch {
	case state.Relation == reseller.Managed:
		return attributes(state.Customer)
	case state.ID != "":
		return attributes(state.Customer).KeepExcept("id", "customer_id")
	}
	return attributes(state.Customer).KeepExcept()
}

func (m *model) Validate([]reconcile.Argument) []reconcile.Obstacle { return nil }

func (m *model) Target(
	connected *connection.Connection, request lifecycle.Request[customer.State],
) lifecycle.Target[customer.State, customer.Action] {
	goal := m.goal
	if domain := reseller.FieldDomain; !request.Knows(domain) {
		// A resource that is in state can only be given another name for the same customer.
		goal.Fields[domain] = cmp.Or(request.Accepted[domain], request.Last.Fields[domain], goal.Fields[domain])
	}
	if m.policy == transferOnDestroy {
		goal.Removal = reseller.TransferToDirect
	}
	target := &customer.Target{
		Client: connected.Reseller, CustomerID: request.Values.Text("customer_id"), Domain: request.Last.Fields[reseller.FieldDomain],
		Spellings: request.Last.Spellings, Goal: goal, Intent: request.Intent,
	}
	target.ResumeTransfer(request.Last)
	return lifecycle.Target[customer.State, customer.Action]{
		Planner: target, ReadBeforeWrites: target.ReadBeforeWrites, Shows: target.Shows, Check: target.Check, Announce: target.Announce,
		AsArguments: func(read customer.State) argument.Texts { return argument.Texts(read.Fields) },
	}
}

// importID takes a domain or a unique ID. The resource needs the domain, so an ID is looked up.
// The deletion policy is left unset, so that a block without one imports with no diff.
func importID(ctx context.Context, connected *connection.Connection, id string) (argument.Texts, error) {
	name, err := reseller.ParseCustomer(id)
	if err != nil || reseller.IsDomain(name) {
		return argument.Texts{reseller.FieldDomain: name, customer.ArgDeletionPolicy: ""}, err
	}
	found, err := find(ctx, connected, name)
	return argument.Texts{reseller.FieldDomain: found.Fields[reseller.FieldDomain], "customer_id": name, customer.ArgDeletionPolicy: ""}, err
}

// find fails for a customer whom Google does not know.
func find(ctx context.Context, connected *connection.Connection, name string) (reseller.Customer, error) {
	found, err := connected.Reseller.ReadCustomer(ctx, name)
	if err == nil && found.Relation == reseller.Unknown {
		problem, remedy := found.Relation.Explain()
		err = &gapi.Error{Cause: problem, Remedy: remedy}
	}
	return found, err
}
