// Package columns finds what each column of a table means, from its header.
package columns

import "terraform-provider-googlesubs/internal/roster/cells"

// Field is what a column means. Its text is the column's own name.
type Field string

// The fields that other code refers to by name.
const (
	Customer        Field = "customer"
	SKUID           Field = "sku_id"
	Seats           Field = "seats"
	Plan            Field = "plan"
	RenewalType     Field = "renewal_type"
	PurchaseOrderID Field = "purchase_order_id"
	DealCode        Field = "deal_code"
	CreateIfMissing Field = "create_if_missing"
	SwitchFrom      Field = "switch_from"
	PostalCode      Field = "postal_code"
	CountryCode     Field = "country_code"

	// These are other ways to name the customer and the SKU.
	Domain     Field = "domain"
	CustomerID Field = "customer_id"
	SKUName    Field = "sku_name"

	// The Partner Sales Console calls the unique ID this. Its "Customer ID" is another API's.
	CloudIdentityID Field = "cloud_identity_id"

	// GAM's columns hold whatever Google replied, which is more than Google accepts.
	AnnualSeats         Field = "seats.numberOfSeats"
	MaximumSeats        Field = "seats.maximumNumberOfSeats"
	ExportedPlan        Field = "plan.planName"
	ExportedRenewalType Field = "renewalSettings.renewalType"

	// Only a book has these.
	TransferToken Field = "transfer_token"
	PullRecord    Field = "pull_record"
)

// Role is what a field is for.
type Role int

// The roles.
const (
	// GoalRole is that of an argument of the subscription, which a row may leave blank.
	GoalRole Role = iota
	CustomerRole
	SKURole
	// DetailRole is that of a new customer's details, which stay in Columns too.
	DetailRole
	// ExportRole is that of GAM's columns, each of which stands for a goal.
	ExportRole
)

// Definition says how a field's column is found.
type Definition struct {
	Field Field
	Role  Role
	// StandsFor is the goal that a column of GAM's gives.
	StandsFor Field
	IsFlag    bool
	// OtherNames are read as the field. Lookalikes may mean something else, so they only get a warning.
	OtherNames, Lookalikes []string
}

// Catalog holds the fields that a header can name.
type Catalog struct {
	// CustomerNames and SKUNames are in the order of preference.
	Goals, Flags, CustomerNames, SKUNames, Details []Field

	definitions []Definition
	byName      map[string]Field
}

// NewCatalog keeps the order of the definitions.
func NewCatalog(definitions []Definition) *Catalog {
	c := &Catalog{definitions: definitions, byName: map[string]Field{}}
	byRole := map[Role][]Field{}
	for _, d := range definitions {
		byRole[d.Role] = append(byRole[d.Role], d.Field)
		if d.IsFlag {
			c.Flags = append(c.Flags, d.Field)
		}
		for _, name := range append([]string{string(d.Field)}, d.OtherNames...) {
			c.byName[cells.Squash(name)] = d.Field
		}
	}
	c.Goals, c.CustomerNames, c.SKUNames, c.Details = byRole[GoalRole], byRole[CustomerRole], byRole[SKURole], byRole[DetailRole]
	return c
}

// goal is the field itself, or the one that a column of GAM's stands for.
func (c *Catalog) goal(f Field) Field {
	for _, d := range c.definitions {
		if d.Field == f && d.StandsFor != "" {
			return d.StandsFor
		}
	}
	return f
}
