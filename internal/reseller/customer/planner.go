package customer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-googlesubs/internal/reconcile"
	"terraform-provider-googlesubs/internal/reseller"
)

type step = reconcile.Step[Action]

var patchableFields = append([]reconcile.Argument{reseller.FieldAlternateEmail, reseller.FieldPhoneNumber}, reseller.AddressFields...)

const howToAdoptATeam = "Find their unique ID in the Partner Sales Console, and adopt them with an import block or terraform import, " +
	"giving that ID."

type planner struct {
	reconcile.Draft[Action]
	goal     Goal
	customer State
}

// PlanFor returns the steps that take a customer to their goal, and what
// stands in the way.
func PlanFor(goal Goal, customer State, intent reconcile.Intent) Plan {
	p := &planner{reconcile.Draft[Action]{Intent: intent, Name: goal.Fields[reseller.FieldDomain]}, goal, customer}
	creating, exists := intent.Origin == reconcile.Create, customer.Relation == reseller.Managed || customer.Relation == reseller.Foreign
	switch {
	case intent.Origin == reconcile.Destroy:
		if goal.Removal == reseller.TransferToDirect {
			p.transferOut()
		}
	case creating && exists && goal.transfers():
		if p.transferIn() {
			p.update()
		}
	case customer.Relation == reseller.Managed:
		p.update()
	case creating && goal.CreateIfMissing && !goal.transfers() &&
		(customer.Relation == reseller.Unknown || customer.Relation == amongTeams && goal.isTeam()):
		p.create()
	default:
		p.blockAbsent()
	}
	return p.Plan
}

func (p *planner) update() {
	p.checkFixedFields()
	p.patch()
	p.noteSpellings()
}

func (p *planner) blockAbsent() {
	relation, transfers := p.customer.Relation, p.goal.transfers()
	problem, remedy := relation.Explain()
	switch {
	case relation == amongTeams && transfers:
		problem, remedy = teamsShareIt, "Transfer them in the Partner Sales Console. "+howToAdoptATeam
	case relation == amongTeams:
		problem, remedy = teamsShareIt, howToAdoptATeam+` To add another team there, set customer_type = "team" and create_if_missing = true.`
	case relation == reseller.Foreign && p.Origin == reconcile.Update:
		remedy += " Nothing is transferred for a resource that is in state: " +
			"to take them back, run terraform state rm, and apply with transfer = true or a new transfer_token."
	case relation == reseller.Foreign && p.Origin == reconcile.Import:
		remedy += " An import never transfers: declare the resource with transfer = true or transfer_token, and apply."
	case relation == reseller.Foreign:
	case p.Origin == reconcile.Create && transfers:
		remedy += fmt.Sprintf(" A transfer is for a customer who exists, so nobody is created while %s is set.", p.goal.transferArgument())
	case p.Origin == reconcile.Create && p.withoutWWW() != "":
		remedy += " Try " + p.withoutWWW() + ", without www."
	case p.Origin == reconcile.Create:
		remedy += " To create them, set create_if_missing = true."
	}
	set := slices.DeleteFunc(slices.Clone(patchableFields), func(name reconcile.Argument) bool { return p.goal.Fields[name] == "" })
	p.BlockAll(append([]reconcile.Argument{reseller.FieldDomain}, set...), "cannot be managed: "+problem, remedy)
}

// withoutWWW returns the domain without its leading "www.", or "" if it has none.
func (p *planner) withoutWWW() string {
	if bare, found := strings.CutPrefix(p.Name, "www."); found && reseller.IsDomain(bare) {
		return bare
	}
	return ""
}

// missingDetails lists what customers.insert needs and the fields lack.
func missingDetails(fields reseller.Fields) (missing []string) {
	contact := reseller.FieldAlternateEmail
	if fields[reseller.FieldType] == reseller.TeamCustomer {
		contact = reseller.FieldPrimaryAdmin
	}
	for _, name := range []reconcile.Argument{
		contact, reseller.FieldContactName, reseller.FieldOrganizationName,
		reseller.FieldPostalCode, reseller.FieldCountryCode,
	} {
		if fields[name] == "" {
			missing = append(missing, string(name))
		}
	}
	return missing
}

func (p *planner) create() {
	fields := p.goal.Fields
	creation := step{
		Action: Action{
			Call: Create, Fields: fields, AmongTeams: p.customer.Relation == amongTeams,
			Expected: reseller.Account{
				Relation: reseller.Managed, Domain: p.Name,
				CustomerType: cmp.Or(fields[reseller.FieldType], reseller.DomainCustomer),
			},
		},
		Kind:    kindCreate,
		Sending: reconcile.Sending{Key: "create " + p.Name + " " + fields[reseller.FieldPrimaryAdmin], Once: true},
		Cause:   reconcile.Cause{Argument: ArgCreateIfMissing},
		Effect:  reconcile.Effect{Serious: true},
		Wording: reconcile.Wording{
			Summary:     "Creates the customer " + p.Name,
			Explanation: "The API cannot delete a customer, so this cannot be undone here.",
		},
	}
	if p.goal.isTeam() {
		// A domain does not identify a team, so only the ID in Google's reply can find the team again.
		creation.Summary += ", a team of " + fields[reseller.FieldPrimaryAdmin]
		creation.NeedsStoredRead, creation.Invisible = true, creation.Action.AmongTeams
		creation.WhereToLook = "No read can show a team without the ID in Google's reply. " +
			"If the team exists, run terraform state rm on the resource. " + howToAdoptATeam
	}
	if creation.Action.AmongTeams && !p.customer.teamsAreNew {
		creation.AddCaution(reconcile.Caution{
			Key: "another team",
			Text: "The domain has teams already, and Google does not say which, so this adds one more. " +
				"If this team exists, as after an apply that lost Google's reply, do not apply. " + howToAdoptATeam,
		})
	}
	switch missing := missingDetails(fields); {
	case p.withoutWWW() != "":
		p.Block(reseller.FieldDomain, "cannot be created: a customer's domain is given without www.",
			fmt.Sprintf("Set domain = %q.", p.withoutWWW()))
	case len(missing) > 0:
		p.Block(ArgCreateIfMissing, "cannot be created: details are missing", "Google needs these as well: "+strings.Join(missing, ", ")+".")
	case p.alternateEmailFits(p.Name):
		p.Add(creation)
	}
}

func (p *planner) alternateEmailFits(domain string) bool {
	if !strings.HasSuffix(p.goal.Fields[reseller.FieldAlternateEmail], "@"+domain) {
		return true
	}
	p.Block(reseller.FieldAlternateEmail, "cannot have an alternate email in their own domain",
		"Google writes to it when that domain is down. Give an address elsewhere.")
	return false
}

func (p *planner) checkFixedFields() {
	for _, name := range []reconcile.Argument{reseller.FieldType, reseller.FieldPrimaryAdmin} {
		if found := p.customer.Fields[name]; found != "" && p.differs(name) {
			remedy := fmt.Sprintf("Set %s = %q, or remove it.", name, found)
			if found == reseller.DomainCustomer {
				remedy += " A team becomes a domain customer by verifying their domain."
			}
			p.Block(name, fmt.Sprintf("has the %s %q, which the API cannot change", name, found), remedy)
		}
	}
}

func (p *planner) patch() {
	change := step{
		Action:  Action{Fields: reseller.Fields{}},
		Kind:    kindUpdate,
		Sending: reconcile.Sending{Key: "patch"},
	}
	var changes []string
	for _, name := range patchableFields {
		switch {
		case !p.differs(name):
		case name == reseller.FieldPhoneNumber && p.customer.phoneDropped:
			p.Block(name, "has a phone number that Google does not take",
				"Google dropped it without an error. Give a real number with its country code, or remove phone_number.")
		case name != reseller.FieldAlternateEmail || p.alternateEmailFits(p.customer.Fields[reseller.FieldDomain]):
			change.Action.Fields[name] = p.goal.Fields[name]
			change.Repairs = append(change.Repairs, reconcile.Difference{Argument: name, Found: p.customer.Fields[name]})
			change.Parts = append(change.Parts, string(name))
			changes = append(changes, p.describeChange(name))
			if change.Argument == "" || p.Asks(name) {
				change.Argument = name
			}
		}
	}
	// Google may merge an address or replace it. Sending the whole address gives the right result either way.
	if change.Action.Fields.HasAddress() {
		for _, name := range reseller.AddressFields {
			change.Action.Fields[name] = cmp.Or(p.goal.Fields[name], p.customer.Fields[name])
		}
	}
	if len(change.Repairs) > 0 {
		change.Summary = "Updates " + p.Name + ": " + strings.Join(changes, ", ")
		change.Explanation = "These details can be changed again."
		if p.customer.Relation != reseller.Managed {
			change.Explanation = "Google shows the old values only after the transfer. One that is right already is then not sent."
		}
		p.Add(change)
	}
}

func (p *planner) describeChange(name reconcile.Argument) string {
	if found := p.customer.Fields[name]; found != "" {
		return fmt.Sprintf("%s from %q to %q", name, found, p.goal.Fields[name])
	}
	if p.customer.Relation == reseller.Managed {
		return fmt.Sprintf("%s from nothing to %q", name, p.goal.Fields[name])
	}
	// Google does not show the details of a customer who is yet to be transferred.
	return fmt.Sprintf("%s to %q", name, p.goal.Fields[name])
}

func (p *planner) noteSpellings() {
	for _, name := range p.customer.respelled {
		spelling := p.customer.Spellings[name]
		if spelling.Shown == "" {
			p.Note(name, fmt.Sprintf("is shown by Google with no %s", name),
				fmt.Sprintf("Google accepted %q, and leaves it out of its replies. "+
					"It counts as set, and is sent again only if you edit it or Google shows another value.", spelling.Sent))
		} else {
			p.Note(name, fmt.Sprintf("has %s spelt %q by Google", name, spelling.Shown),
				fmt.Sprintf("Google accepted %q, and keeps it as %q. The two count as the same from now on, so there is nothing to change.",
					spelling.Sent, spelling.Shown))
		}
	}
}

func (p *planner) differs(name reconcile.Argument) bool {
	wanted, found := p.goal.Fields[name], p.customer.Fields[name]
	return wanted != "" && !sameField(name, wanted, found) && p.customer.Spellings[name] != Spelling{wanted, found}
}

// sameField compares a clean value with one that Google may have formatted its own way.
func sameField(name reconcile.Argument, wanted, found string) bool {
	if clean, err := reseller.ParseField(name, found); err == nil {
		found = clean
	}
	return wanted == found
}
