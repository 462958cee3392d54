package roster

import (
	"strconv"

	"terraform-provider-googlesubs/internal/roster/cells"
	"terraform-provider-googlesubs/internal/roster/columns"
	"terraform-provider-googlesubs/internal/roster/decode"
)

// definition is all that is known of one field: how to find its column, and how to read its cells.
type definition struct {
	columns.Definition
	// read fills in a goal, and text gives it back in its one clean spelling.
	read func(r *reader, row decode.Row, f columns.Field, s *Subscription)
	text func(Subscription) string
	// detail is the place of a customer's detail.
	detail func(*Customer) *string
}

// These are filled by init, because the functions in the definitions look fields up in them.
var (
	definitions []definition
	catalog     *columns.Catalog
)

func init() {
	definitions = defineFields()
	names := make([]columns.Definition, len(definitions))
	for i, d := range definitions {
		names[i] = d.Definition
	}
	catalog = columns.NewCatalog(names)
}

// defineFields lists the goals in the order in which they are read: the plan decides which cells give the seats and the renewal type.
func defineFields() []definition {
	return []definition{
		nameField(columns.Domain, columns.CustomerRole, "customer domain", "primary domain", "domain name"),
		nameField(columns.Customer, columns.CustomerRole),
		nameField(columns.CloudIdentityID, columns.CustomerRole),
		nameField(columns.CustomerID, columns.CustomerRole, "unique id", "customer unique id"),
		nameField(columns.SKUID, columns.SKURole, "sku"),
		nameField(columns.SKUName, columns.SKURole, "edition"),

		{
			Definition: columns.Definition{Field: columns.Plan, OtherNames: []string{"payment plan", "plan name", "billing plan"}},
			read:       func(r *reader, row decode.Row, _ columns.Field, s *Subscription) { s.Plan = r.plan(row) },
			text:       func(s Subscription) string { return s.Plan },
		},
		{
			Definition: columns.Definition{
				Field: columns.Seats, Lookalikes: []string{"users", "license count", "licence count"},
				OtherNames: []string{
					"licenses", "licences", "purchased licenses", "purchased licences", "number of seats", "seat count", "quantity", "qty",
				},
			},
			read: func(r *reader, row decode.Row, _ columns.Field, s *Subscription) { s.Seats = r.seats(row, s.Plan) },
			text: seatsText,
		},
		{
			Definition: columns.Definition{
				Field: columns.RenewalType, OtherNames: []string{"renewal option", "renewal setting"},
				Lookalikes: []string{"renewal", "renew", "auto renew"},
			},
			read: func(r *reader, row decode.Row, _ columns.Field, s *Subscription) {
				s.RenewalType = r.renewalType(row, s.Plan)
			},
			text: func(s Subscription) string { return s.RenewalType },
		},
		flagField("suspended", func(s *Subscription) **bool { return &s.Suspended }, "suspend", "suspension"),
		flagField("start_paid_service", func(s *Subscription) **bool { return &s.StartPaidService }),
		flagField(columns.CreateIfMissing, func(s *Subscription) **bool { return &s.CreateIfMissing }, "create"),
		flagField("allow_commitment", func(s *Subscription) **bool { return &s.AllowCommitment }, "commitment"),
		referenceField(columns.PurchaseOrderID, func(s *Subscription) *string { return &s.PurchaseOrderID },
			"purchase order", "purchase order number", "po", "po number"),
		referenceField(columns.DealCode, func(s *Subscription) *string { return &s.DealCode }),
		{
			Definition: columns.Definition{Field: "deletion_policy"},
			read: func(r *reader, row decode.Row, f columns.Field, s *Subscription) {
				s.DeletionPolicy = read(r, row, f, func(c decode.Cell) (string, error) { return cells.ParseEnum(c, deletionPolicies) })
			},
			text: func(s Subscription) string { return s.DeletionPolicy },
		},
		{
			Definition: columns.Definition{Field: columns.SwitchFrom, Lookalikes: []string{"upgrade from", "switch"}},
			read: func(r *reader, row decode.Row, f columns.Field, s *Subscription) {
				s.SwitchFrom = read(r, row, f, r.parseSKU)
			},
			text: func(s Subscription) string { return s.SwitchFrom },
		},

		detailField("alternate_email", func(c *Customer) *string { return &c.AlternateEmail }, "alternative email"),
		detailField("contact_name", func(c *Customer) *string { return &c.ContactName }),
		detailField("organization_name", func(c *Customer) *string { return &c.OrganizationName }, "organisation name"),
		detailField(columns.PostalCode, func(c *Customer) *string { return &c.PostalCode }, "postcode", "zip", "zip code"),
		detailField(columns.CountryCode, func(c *Customer) *string { return &c.CountryCode }),

		exportField(columns.AnnualSeats, columns.Seats),
		exportField(columns.MaximumSeats, columns.Seats),
		exportField(columns.ExportedPlan, columns.Plan),
		exportField(columns.ExportedRenewalType, columns.RenewalType),
	}
}

var deletionPolicies = []string{"ABANDON", "PREVENT", "SUSPEND", "CANCEL", "TRANSFER_TO_DIRECT"}

func nameField(f columns.Field, role columns.Role, otherNames ...string) definition {
	return definition{Definition: columns.Definition{Field: f, Role: role, OtherNames: otherNames}}
}

func flagField(f columns.Field, place func(*Subscription) **bool, lookalikes ...string) definition {
	return definition{
		Definition: columns.Definition{Field: f, IsFlag: true, Lookalikes: lookalikes},
		read: func(r *reader, row decode.Row, f columns.Field, s *Subscription) {
			*place(s) = read(r, row, f, cells.ParseFlag)
		},
		text: func(s Subscription) string { return flagText(*place(&s)) },
	}
}

func referenceField(f columns.Field, place func(*Subscription) *string, otherNames ...string) definition {
	return definition{
		Definition: columns.Definition{Field: f, OtherNames: otherNames},
		read: func(r *reader, row decode.Row, f columns.Field, s *Subscription) {
			*place(s) = read(r, row, f, r.parseReference)
		},
		text: func(s Subscription) string { return *place(&s) },
	}
}

func detailField(f columns.Field, place func(*Customer) *string, otherNames ...string) definition {
	return definition{Definition: columns.Definition{Field: f, Role: columns.DetailRole, OtherNames: otherNames}, detail: place}
}

func exportField(f, standsFor columns.Field) definition {
	return definition{Definition: columns.Definition{Field: f, Role: columns.ExportRole, StandsFor: standsFor}}
}

func seatsText(s Subscription) string {
	if s.Seats == 0 {
		return ""
	}
	return strconv.FormatInt(s.Seats, 10)
}

func flagText(value *bool) string {
	switch {
	case value == nil:
		return ""
	case *value:
		return "yes"
	}
	return "no"
}

// definitionOf gives the zero value for a column that only a book has.
func definitionOf(f columns.Field) definition {
	for _, d := range definitions {
		if d.Field == f {
			return d
		}
	}
	return definition{}
}
