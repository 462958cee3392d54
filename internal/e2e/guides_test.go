package e2e

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/emulator"
)

func readGuide(t *testing.T, name string) string {
	t.Helper()
	guide, err := os.ReadFile(filepath.Join("../../docs", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(guide)
}

func TestTroubleshootingQuotesMessagesThatExist(t *testing.T) {
	var source strings.Builder
	files, _ := filepath.Glob("../*/*.go")
	nested, _ := filepath.Glob("../*/*/*.go")
	for _, file := range append(files, nested...) {
		if !strings.HasSuffix(file, "_test.go") && !strings.HasPrefix(filepath.ToSlash(file), "../emulator/") {
			code, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			source.Write(code)
		}
	}
	keys := regexp.MustCompile("(?m)^\\| `(.+?)` \\|").FindAllStringSubmatch(readGuide(t, "guides/troubleshooting.md"), -1)
	if len(keys) == 0 {
		t.Fatal("the page has no messages")
	}
	for _, key := range keys {
		for message := range strings.SplitSeq(key[1], "`, `") {
			if !strings.Contains(source.String(), message) {
				t.Errorf("no message says %q", message)
			}
		}
	}
}

func TestTheEmulatorGuideNamesEveryField(t *testing.T) {
	var guides strings.Builder
	pages, _ := filepath.Glob("../../docs/emulator/*.md")
	for _, page := range pages {
		guides.WriteString(readGuide(t, "emulator/"+filepath.Base(page)))
	}
	for _, entry := range []reflect.Type{
		reflect.TypeFor[emulator.Purchase](), reflect.TypeFor[emulator.Customer](), reflect.TypeFor[emulator.Subscription](),
		reflect.TypeFor[emulator.Switches](), reflect.TypeFor[emulator.Fault](), reflect.TypeFor[emulator.Order](),
		reflect.TypeFor[emulator.EndedItem](),
		reflect.TypeFor[emulator.QuantityRefund](),
	} {
		for _, field := range reflect.VisibleFields(entry) {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if field.IsExported() && !field.Anonymous && !strings.Contains(guides.String(), "`"+name+"`") {
				t.Errorf("the guide lacks %s of %s", name, entry.Name())
			}
		}
	}
}

func TestTheEmulatorGuideScenario(t *testing.T) {
	_, scenario, _ := strings.Cut(readGuide(t, "emulator/README.md"), "```json")
	scenario, _, _ = strings.Cut(scenario, "```")
	w := newWorld(t, scenario)
	w.configure(subscription(resume)).apply().succeeds()
	w.hasState(theSubscription, "status=ACTIVE")
	equal(t, "faults left unused", len(w.google.World().Faults), 0)
}

func TestTheTutorial(t *testing.T) {
	w := newWorld(t, emulator.DefaultScenario)
	w.needsPrograms("curl")
	w.setenv("GOOGLESUBS_EMULATOR_HOST=") // The tutorial must set it.
	w.followGuide("guides/tutorial.md", "## Next")
	w.wroteSorted("subscriptions.changeSeats", "subscriptions.changeSeats", "subscriptions.changeSeats", "subscriptionsv2.defer")
	w.hasNoState()
}

func TestTheGuideToPreviewEnvironments(t *testing.T) {
	w := newExample(t, "preview-environment")
	w.followGuide("guides/preview-environments.md", "## What a destroy leaves behind")
}

func TestTheGuideToReviewing(t *testing.T) {
	w := newWorld(t)
	w.must(os.CopyFS(w.Dir, os.DirFS(filepath.Join(examples, "demo"))))
	w.load(w.read("scenario.json"))
	w.useMirror().run("init").succeeds()
	w.followGuide("guides/review.md", "## What the page shows")
}
