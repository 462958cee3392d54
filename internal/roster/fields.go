package roster

import (
	"cmp"
	"strconv"
)

// field is what a column means. Its text is the column's own name.
type field string

const (
	customer         field = "customer"
	skuID            field = "sku_id"
	seats            field = "seats"
	plan             field = "plan"
	renewalType      field = "renewal_type"
	suspended        field = "suspended"
	startPaidService field = "start_paid_service"
	purchaseOrderID  field = "purchase_order_id"
	dealCode         field = "deal_code"
	createIfMissing  field = "create_if_missing"
	allowCommitment  field = "allow_commitment"
	switchFrom       field = "switch_from"
	postalCode       field = "postal_code"
	countryCode      field = "country_code"

	// These are other ways to name the customer and the SKU.
	domain     field = "domain"
	customerID field = "customer_id"
	skuName    field = "sku_name"

	// The Partner Sales Console calls the unique ID this. Its "Customer ID" is another API's.
	cloudIdentityID field = "cloud_identity_id"

	// GAM's columns hold whatever Google replied, which is more than Google accepts.
	annualSeats         field = "seats.numberOfSeats"
	maximumSeats        field = "seats.maximumNumberOfSeats"
	exportedPlan        field = "plan.planName"
	exportedRenewalType field = "renewalSettings.renewalType"

	// Only a book has these.
	transferToken field = "transfer_token"
	pullRecord    field = "pull_record"
)

// role is what a field is for.
type role int

const (
	// goalRole is that of an argument of the subscription, which a row may leave blank.
	goalRole role = iota
	customerRole
	skuRole
	// detailRole is that of a new customer's details, which stay in Columns too.
	detailRole
	// exportRole is that of GAM's columns, each of which stands for a goal.
	exportRole
)

// definition is all that the reader knows of one field.
type definition struct {
	field     field
	role      role
	standsFor field
	isFlag    bool
	// otherNames are read as the field. Lookalikes may mean something else, so they only get a warning.
	otherNames, lookalikes []string
	// read fills in a goal, and text gives it back in its one clean spelling.
	read func(r *reader, row row, f field, s *Subscription)
	text func(Subscription) string
	// detail is the place of a customer's detail.
	detail func(*Customer) *string
}

// definitions is filled by init, because the functions in it look fields up in it.
var (
	definitions  []definition
	fieldsByName map[string]field

	// customerNames and skuNames are in the order of preference.
	goals, flags, customerNames, skuNames, details []field
)

func init() {
	definitions = defineFields()
	fieldsByName = map[string]field{}
	byRole := map[role][]field{}
	for _, d := range definitions {
		byRole[d.role] = append(byRole[d.role], d.field)
		if d.isFlag {
			flags = append(flags, d.field)
		}
		for _, name := range append([]string{string(d.field)}, d.otherNames...) {
			fieldsByName[squash(name)] = d.field
		}
	}
	goals, customerNames, skuNames, details = byRole[goalRole], byRole[customerRole], byRole[skuRole], byRole[detailRole]
}

// defineFields lists the goals in the order in which they are read: the plan decides which cells give the seats and the renewal type.
func defineFields() []definition {
	return []definition{
		{field: domain, role: customerRole, otherNames: []string{"customer domain", "primary domain", "domain name"}},
		{field: customer, role: customerRole},
		{field: cloudIdentityID, role: customerRole},
		{field: customerID, role: customerRole, otherNames: []string{"unique id", "customer unique id"}},
		{field: skuID, role: skuRole, otherNames: []string{"sku"}},
		{field: skuName, role: skuRole, otherNames: []string{"edition"}},

		{
			field: plan, otherNames: []string{"payment plan", "plan name", "billing plan"},
			read: func(r *reader, row row, _ field, s *Subscription) { s.Plan = r.plan(row) },
			text: func(s Subscription) string { return s.Plan },
		},
		{
			field: seats, lookalikes: []string{"users", "license count", "licence count"},
			otherNames: []string{"licenses", "licences", "purchased licenses", "purchased licences", "number of seats", "seat count", "quantity", "qty"},
			read:       func(r *reader, row row, _ field, s *Subscription) { s.Seats = r.seats(row, s.Plan) },
			text:       seatsText,
		},
		{
			field: renewalType, otherNames: []string{"renewal option", "renewal setting"}, lookalikes: []string{"renewal", "renew", "auto renew"},
			read: func(r *reader, row row, _ field, s *Subscription) { s.RenewalType = r.renewalType(row, s.Plan) },
			text: func(s Subscription) string { return s.RenewalType },
		},
		flagField(suspended, func(s *Subscription) **bool { return &s.Suspended }, "suspend", "suspension"),
		flagField(startPaidService, func(s *Subscription) **bool { return &s.StartPaidService }),
		flagField(createIfMissing, func(s *Subscription) **bool { return &s.CreateIfMissing }, "create"),
		flagField(allowCommitment, func(s *Subscription) **bool { return &s.AllowCommitment }, "commitment"),
		referenceField(purchaseOrderID, func(s *Subscription) *string { return &s.PurchaseOrderID },
			"purchase order", "purchase order number", "po", "po number"),
		referenceField(dealCode, func(s *Subscription) *string { return &s.DealCode }),
		{
			field: "deletion_policy",
			read: func(r *reader, row row, f field, s *Subscription) {
				s.DeletionPolicy = read(r, row, f, func(c cell) (string, error) { return parseEnum(c, deletionPolicies) })
			},
			text: func(s Subscription) string { return s.DeletionPolicy },
		},
		{
			field: switchFrom, lookalikes: []string{"upgrade from", "switch"},
			read: func(r *reader, row row, f field, s *Subscription) { s.SwitchFrom = read(r, row, f, r.parseSKU) },
			text: func(s Subscription) string { return s.SwitchFrom },
		},

		detailField("alternate_email", func(c *Customer) *string { return &c.AlternateEmail }, "alternative email"),
		detailField("contact_name", func(c *Customer) *string { return &c.ContactName }),
		detailField("organization_name", func(c *Customer) *string { return &c.OrganizationName }, "organisation name"),
		detailField(postalCode, func(c *Customer) *string { return &c.PostalCode }, "postcode", "zip", "zip code"),
		detailField(countryCode, func(c *Customer) *string { return &c.CountryCode }),

		{field: annualSeats, role: exportRole, standsFor: seats},
		{field: maximumSeats, role: exportRole, standsFor: seats},
		{field: exportedPlan, role: exportRole, standsFor: plan},
		{field: exportedRenewalType, role: exportRole, standsFor: renewalType},
	}
}

func flagField(f field, place func(*Subscription) **bool, lookalikes ...string) definition {
	return definition{
		field: f, isFlag: true, lookalikes: lookalikes,
		read: func(r *reader, row row, f field, s *Subscription) { *place(s) = read(r, row, f, parseFlag) },
		text: func(s Subscription) string { return flagText(*place(&s)) },
	}
}

func referenceField(f field, place func(*Subscription) *string, otherNames ...string) definition {
	return definition{
		field: f, otherNames: otherNames,
		read: func(r *reader, row row, f field, s *Subscription) { *place(s) = read(r, row, f, r.parseReference) },
		text: func(s Subscription) string { return *place(&s) },
	}
}

func detailField(f field, place func(*Customer) *string, otherNames ...string) definition {
	return definition{field: f, role: detailRole, otherNames: otherNames, detail: place}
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

// definition is the zero value for a column that only a book has.
func (f field) definition() definition {
	for _, d := range definitions {
		if d.field == f {
			return d
		}
	}
	return definition{}
}

// goal is the field itself, or the one that a column of GAM's stands for.
func (f field) goal() field { return cmp.Or(f.definition().standsFor, f) }
