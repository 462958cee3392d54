package e2e

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
)

const examples = "../../examples"

// newExample copies an example into the emulator's default world, at the real time.
func newExample(t *testing.T, name string) *world {
	t.Helper()
	w := newWorld(t, `{"now": "`+time.Now().UTC().Format(time.RFC3339)+`"}`, emulator.DefaultScenario)
	w.must(os.CopyFS(w.Dir, os.DirFS(filepath.Join(examples, name))))
	return w
}

func inDays(days int) string { return time.Now().UTC().AddDate(0, 0, days).Format(time.DateOnly) }

// needsCLI takes the first minor versions of Terraform and of OpenTofu that have a feature.
func (w *world) needsCLI(terraform, openTofu int) {
	w.Helper()
	var name string
	var major, minor int
	_, err := fmt.Sscanf(w.run("version").Stdout, "%s v%d.%d", &name, &major, &minor)
	w.must(err)
	needed := terraform
	if name == "OpenTofu" {
		needed = openTofu
	}
	if major == 1 && minor < needed {
		w.Skipf("needs %s 1.%d", name, needed)
	}
}

func TestOverdueExample(t *testing.T) {
	w := newExample(t, "overdue")
	w.apply(`-var=overdue=["Acme.example"]`).succeeds()
	contains(t, w.wrote("suspend")[0].URL, "C01acme00")
	w.plan(`-var=overdue=["typo.example"]`).fails("typo.example")
	w.converge().wrote("activate")
}

func TestRenewalsExample(t *testing.T) {
	w := newExample(t, "renewals")
	w.plan().warns("end within 30 days", "birch.example (1010020025), 40 seats, then AUTO_RENEW_MONTHLY_PAY")
	w.load(`{"subscriptions": [{"customer": "birch.example", "sku_id": 1010050001, "plan": "ANNUAL_MONTHLY_PAY",
		"commitment_end_time": "now+2d"}]}`)
	_, soonest, _ := strings.Cut(w.plan().reviewed().Warnings[0].Detail, "\n")
	soonest, _, _ = strings.Cut(soonest, "\n")
	contains(t, soonest, "birch.example (1010050001)")
	w.load(`{"subscriptions": [{"customer": "birch.example", "sku_id": 1010020025, "commitment_end_time": "now+31d"},
		{"customer": "birch.example", "sku_id": 1010050001, "commitment_end_time": "now+31d"}]}`)
	w.plan().isSilent()
}

func TestTestAccountsExample(t *testing.T) {
	w := newExample(t, "test-accounts")
	w.setenv("TF_VAR_active_until="+inDays(60), `TF_VAR_tokens={checkout = "token-new", customer = "token-real"}`)
	w.plan().fails(`["customer"]`, "real purchase")
	w.setenv(`TF_VAR_tokens={checkout = "token-new"}`)
	w.converge().apply("-destroy").succeeds()
	w.wrote("acknowledge", "defer")

	w.apply("-var=retire=true").names("Acknowledges")
	w.apply("-destroy").succeeds()
	w.wrote("cancel")
	contains(t, w.apply().warns("is canceled, and will not renew", "from your side, which is for good").Stdout, `{"checkout":"CANCELED"}`)
	w.wrote()
}

func TestModuleTestExample(t *testing.T) {
	w := newExample(t, "module-test")
	w.needsCLI(6, 6)
	contains(t, w.run("test", "-no-color").succeeds().Stdout, "3 passed, 0 failed")
	w.wrote("changeSeats", "suspend", "activate")
}

func TestEphemeralExampleStoresNoToken(t *testing.T) {
	w := newExample(t, "ephemeral-resources/googlesubs_play_purchase")
	w.needsCLI(10, 11)
	w.configure().setenv("TF_VAR_token=token-expired")
	w.plan().fails("no longer subscribed")
	w.setenv("TF_VAR_token=token-active")
	w.plan().succeeds()
	w.applySaved().succeeds()
	contains(t, w.lastCall("purchases.subscriptionsv2.get").URL, "token-active")

	plan, err := zip.OpenReader(filepath.Join(w.Dir, "saved.plan"))
	w.must(err)
	defer plan.Close()
	stored := w.read("terraform.tfstate")
	for _, file := range plan.File {
		content, err := fs.ReadFile(plan, file.Name)
		w.must(err)
		stored += string(content)
	}
	equal(t, "the token is stored", strings.Contains(stored, "token-active"), false)
}

// The registry's examples have literal dates, so they run at the tests' fixed time.
func TestReferenceExamples(t *testing.T) {
	t.Parallel()
	folders, _ := filepath.Glob(filepath.Join(examples, "[rd][ea]*s", "googlesubs_*"))
	pages, _ := filepath.Glob("../../docs/[rd][ea]*s/*.md")
	equal(t, "examples of resources and data sources", len(folders), len(pages))
	for _, folder := range folders {
		t.Run(strings.TrimPrefix(folder, examples), func(t *testing.T) {
			w := newWorld(t, emulator.DefaultScenario)
			w.must(os.CopyFS(w.Dir, os.DirFS(folder)))
			w.setenv("TF_VAR_token=token-new")
			w.configure().converge()
			if _, err := os.Stat(filepath.Join(folder, "import.sh")); err != nil {
				return
			}
			_, command, _ := strings.Cut(w.read("import.sh"), "\nterraform ")
			args := strings.Fields(command)
			w.run("state", "rm", args[1]).succeeds()
			w.run(args...).succeeds()
			w.newWrites()
			w.converge().wrote()
		})
	}
}

func TestProviderExample(t *testing.T) {
	w := newExample(t, "provider")
	w.must(os.Mkdir(filepath.Join(w.Dir, "keys"), 0o700))
	w.write("keys/terraform.json", googleKey())
	w.write("main.tf", subscription())
	w.plan().succeeds()
	equal(t, "caller", w.lastCall("subscriptions.list").Caller, admin)
}
