package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

const (
	transferToken = "7A1F09C4E2B85D36"
	withToken     = `transfer_token = "` + transferToken + `"`
	handBack      = `deletion_policy = "TRANSFER_TO_DIRECT"`
	theirs        = "customer = " + theCustomer + ".domain"

	acmeElsewhere = `{"customers": [{"id": "C0acme", "domain": "acme.example", "foreign": true, "transfer_token": "` + transferToken + `"}]}`
	acmesVault    = `{"subscriptions": [{"customer": "C0acme", "sku_id": "Google-Vault", "seats": 20}]}`
)

func TestATransferAndItsSubscriptionsInOneApply(t *testing.T) {
	w := newWorld(t, acmeElsewhere, aSubscription(annual, `"minimum_transfer_seats": 25`), acmesVault)
	managed := subscription(theirs, `renewal_type = "CANCEL"`) + namedSubscription("vault", theirs, sku("Google-Vault"), "seats = 30")
	w.configure(customer(withToken), managed).plan().fails("needs allow_commitment", "Business Standard", "25 seats")
	w.configure(providerBlock("max_per_run = { transfers = 0, annual_terms = 0, annual_seats = 24 }"), customer(withToken, consent)).plan().
		fails("transfers is limited to 0").fails("annual_terms is limited to 0").fails("annual_seats is limited to 24")
	w.configure(providerBlock("read_only = true"), customer(withToken, consent)).apply().fails("read-only")
	w.wrote()

	planned := w.configure(customer(withToken, consent), managed).plan().
		warns("Transfers acme.example to you: Business Standard (ANNUAL_MONTHLY_PAY, 25 seats), Google Vault (FLEXIBLE, 20 seats)",
			"annual_terms 1, annual_seats 25, transfers 1").
		warns("acme.example/"+standard, "CANCEL", "Counts: writes 1").warns("acme.example/Google-Vault", "30", "Counts: writes 1")
	equal(t, "the plan says that they are not yours", planned.find("warning", []string{"not yours"}), false)
	w.run("apply", "-json", "-parallelism=1", "saved.plan").succeeds()
	writes := w.newWrites()
	equal(t, "writes", len(writes), 5)
	equal(t, "the first write", writes[0].Method, "batch")
	w.hasState(theSubscription, "current_seats=25", "current_renewal_type=CANCEL")
	w.hasState("googlesubs_reseller_subscription.vault", "current_seats=30")
	w.plan().isEmpty().isSilent()

	// They leave again, and the token that is still in the configuration would work.
	w.load(acmeElsewhere)
	w.apply().warns("not yours", "Nothing is transferred for a resource that is in state")
	w.wrote()
}

func TestATransferWhoseTokenIsUnknownUntilApply(t *testing.T) {
	w := newWorld(t, acmeElsewhere, aSubscription())
	base := later("token", `"`+transferToken+`"`) + customer("transfer_token = terraform_data.token.output")
	w.configure(base, subscription(theirs, suspend)).plan().fails("not known until apply", "customer_id")
	w.configure(base, subscription("customer = "+theCustomer+".customer_id", suspend)).plan().
		warns("may transfer them to you", "May count: writes, transfers")
	w.applySaved().succeeds()
	w.wrote("insert", "suspend")
}

func TestHandingACustomerBack(t *testing.T) {
	w := newWorld(t, acme, aSubscription(), acmesVault)
	w.configure(customer(`deletion_policy = "PREVENT"`)).apply().isSilent()
	w.plan("-destroy").fails("PREVENT")
	w.configure(customer(handBack), subscription(theirs)).apply().isSilent()
	w.plan("-replace="+theCustomer).fails("cannot be replaced", "TRANSFER_TO_DIRECT")
	w.configure(subscription()).plan().fails("still declares")

	w.configure().plan().names("Transfers acme.example to Google: Google Vault, Business Standard")
	w.load(subscriptionBecomes(`"sku_id": "` + identity + `"`))
	w.applySaved().fails("changed after the plan was made", "Cloud Identity Premium")
	w.wrote()

	w.configure(customer(handBack), subscription(theirs)).apply().succeeds()
	w.apply("-destroy").warns("Transfers acme.example to Google", identity, "transfers 1", "(on destroy)")
	w.wrote("batch", "delete", "delete", "delete")
	equal(t, "they have left", w.google.World().Customers[0].Foreign, true)
	w.hasNoState()
}

func TestListingWhatATokenOffers(t *testing.T) {
	w := newWorld(t, acmeElsewhere, aSubscription(`"minimum_transfer_seats": 25`, `"transfer_sku_id": "`+plus+`"`),
		acmesVault, customersTheOtherWay)
	list := func(arguments ...string) string {
		return block(`data "googlesubs_reseller_subscriptions" "it"`, arguments...)
	}
	w.configure(list(withToken)).plan().fails("transfer_token needs customer")
	w.configure(list(withToken, `customer = "acme.example"`, sku(plus))).apply().isSilent()
	rows := strings.Join(strings.Fields(string(w.instances()["data.googlesubs_reseller_subscriptions.it"]["subscriptions"])), "")
	contains(t, rows, `"current_legacy_sku_id":"`+standard+`"`, `"minimum_transferable_seats":25`,
		`"transferability_expiration_time":"2027-01-04T`)
	equal(t, "rows", strings.Count(rows, `"transfer_info"`), 1)
	w.google.Advance(15 * day)
	w.plan().fails("does not accept the transfer token", "expired")
	w.wrote()
}

func TestATransferTokenReachesNeitherTheOutputNorTheTraceLog(t *testing.T) {
	w := newWorld(t, acmeElsewhere, aSubscription(), acmesVault)
	w.setenv("TF_LOG=TRACE", "GOOGLE_SDK_GO_LOGGING_LEVEL=debug")
	apply := func(wantExit int, want string, faults ...emulator.Fault) {
		t.Helper()
		w.inject(faults...)
		result := w.run("apply", "-auto-approve", "-no-color")
		all := result.Stdout + result.Log
		equal(t, "exit code", result.ExitCode, wantExit)
		equal(t, "the output has "+want, strings.Contains(all, want), true)
		if at := strings.Index(all, transferToken); at >= 0 {
			t.Fatalf("the token shows: …%s", all[max(at-300, 0):at+len(transferToken)])
		}
	}
	echo := func(method string, status int) emulator.Fault {
		return emulator.Fault{Kind: emulator.Refuse, Method: method, Match: transferToken, Status: status, Message: "bad token " + transferToken}
	}
	w.configure(providerBlock(`retry_timeout = "0s"`), customer(withToken, newCustomerDetails))
	apply(1, "[redacted]", echo("subscriptions.list", 403))
	apply(1, "connection broke", emulator.Fault{Kind: emulator.Drop, Match: transferToken, Times: -1})
	w.google.ClearFaults()
	apply(1, "Google is unavailable", emulator.Fault{Kind: emulator.ProxyPage, Method: "customers.insert"})
	w.configure(customer(withToken, newCustomerDetails))
	apply(0, "[redacted]", echo("subscriptions.insert", 400))
	apply(0, "Google API call")
	equal(t, "mentions of the token in state", strings.Count(w.read("terraform.tfstate"), transferToken), 1)
}

func TestTransferExample(t *testing.T) {
	w := newExample(t, "transfer")
	scenario, err := os.ReadFile(filepath.Join(examples, "transfer", "scenario.json"))
	w.must(err)
	w.load(string(scenario))
	w.setenv("TF_VAR_transfer_token=5EC2E7")
	w.converge().wrote("insert", "batch", "insert", "insert", "changeSeats")
	w.plan("-destroy").fails("PREVENT")
}

func TestWhatATransferLeftBehindOutlastsItsToken(t *testing.T) {
	const left = "Not moved: Google Vault (Google-Vault)."
	for name, test := range map[string]struct {
		// tokenBecomes is what becomes of the token, and wayOut the arguments that the error advises.
		tokenBecomes, wayOut string
		writes               []string
	}{
		"expired, and a new token": {`{"now": "2027-01-10T12:00:00Z"}`, `transfer_token = "AB12"`, []string{"insert"}},
		"replaced, and given up":   {`{"customers": [{"id": "C0acme", "transfer_token": "CD34"}]}`, "", nil},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, acmeElsewhere, aSubscription(), acmesVault, `{"switches": {"partial_batch": "kept"}}`)
			w.inject(emulator.Fault{Kind: emulator.Refuse, Method: "subscriptions.insert", Skip: 1, Status: 400})
			vault := namedSubscription("vault", theirs, sku("Google-Vault"), mayOrder, flexible, "seats = 20")
			first := w.configure(customer(withToken), vault).apply().fails("would buy a second one")
			equal(t, "it says what is left", first.find("warning", []string{"only in part", left}), true)
			equal(t, "writes", len(w.newWrites()), 3)

			w.load(test.tokenBecomes)
			w.apply("-refresh-only").succeeds()
			second := w.apply().fails("Google does not accept transfer_token", "Moved: Google Workspace Business Standard", left)
			equal(t, "the token shows", strings.Contains(first.Stdout+second.Stdout, transferToken), false)
			w.wrote()

			w.load(`{"customers": [{"id": "C0acme", "transfer_token": "AB12", "transfer_token_expiry": "now+14d"}]}`)
			w.configure(customer(test.wayOut)).apply().succeeds()
			w.wrote(test.writes...)
			w.plan().isEmpty().isSilent()
		})
	}
}
