package customer

import (
	"testing"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

func TestPlanFor(t *testing.T) {
	existing := State{
		Customer: reseller.Customer{
			Relation: reseller.Managed,
			Fields: reseller.Fields{
				reseller.FieldDomain: "a.example", reseller.FieldType: reseller.DomainCustomer,
				reseller.FieldPhoneNumber: "+1 (650) 555-0100", reseller.FieldAlternateEmail: "IT@b.example",
			},
		},
	}
	address := func(more reseller.Fields) reseller.Fields {
		more[reseller.FieldContactName], more[reseller.FieldOrganizationName] = "c", "o"
		more[reseller.FieldPostalCode], more[reseller.FieldCountryCode] = "1", "US"
		return more
	}
	for name, test := range map[string]struct {
		fields   reseller.Fields
		customer State
		want     string
	}{
		"formatted otherwise": {
			reseller.Fields{reseller.FieldPhoneNumber: "+16505550100", reseller.FieldAlternateEmail: "it@b.example"},
			existing, "",
		},
		"patch":      {reseller.Fields{reseller.FieldLocality: "x"}, existing, "patch"},
		"own domain": {reseller.Fields{reseller.FieldAlternateEmail: "it@a.example"}, existing, "error:alternate_email"},
		"type":       {reseller.Fields{reseller.FieldType: reseller.TeamCustomer}, existing, "error:customer_type"},
		"create": {
			address(reseller.Fields{reseller.FieldAlternateEmail: "it@b.example"}),
			State{Customer: reseller.Customer{Relation: reseller.Unknown}},
			"create",
		},
		"create a team": {
			address(reseller.Fields{reseller.FieldType: reseller.TeamCustomer, reseller.FieldPrimaryAdmin: "it@a.example"}),
			State{Customer: reseller.Customer{Relation: reseller.Unknown}},
			"create",
		},
		"details missing": {
			address(reseller.Fields{}),
			State{Customer: reseller.Customer{Relation: reseller.Unknown}},
			"error:create_if_missing",
		},
		"someone else's": {reseller.Fields{}, State{Customer: reseller.Customer{Relation: reseller.Foreign}}, "error:domain"},
	} {
		test.fields[reseller.FieldDomain] = "a.example"
		plan := PlanFor(Goal{Fields: test.fields, CreateIfMissing: true}, test.customer, reconcile.Intent{Origin: reconcile.Create})
		var got string
		for _, obstacle := range plan.Obstacles {
			got += map[bool]string{true: "error:", false: "warning:"}[obstacle.Fatal] + string(obstacle.Argument)
		}
		for _, step := range plan.Steps {
			got += map[bool]string{true: "create", false: "patch"}[step.Action.Call == Create]
		}
		if got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}
