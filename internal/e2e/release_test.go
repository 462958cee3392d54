package e2e

import (
	"archive/zip"
	"crypto/sha256"
	"debug/buildinfo"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/provider"
)

const (
	checkout     = "../.."
	thisPlatform = runtime.GOOS + "_" + runtime.GOARCH
	noticesName  = "THIRD_PARTY_NOTICES.txt"
)

// inCheckout runs a command at the top of the checkout.
func (w *world) inCheckout(env []string, command ...string) string {
	w.Helper()
	run := exec.CommandContext(w.Context(), command[0], command[1:]...)
	run.Dir, run.Env = checkout, append(os.Environ(), "TF_ACC_TERRAFORM_PATH="+tools.CLI)
	run.Env = append(run.Env, env...)
	output, err := run.CombinedOutput()
	if err != nil {
		w.Fatalf("%s: %v\n%s", command, err, output)
	}
	return string(output)
}

// found returns the first group of a pattern that must be in the text.
func (w *world) found(pattern, text string) string {
	w.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		w.Fatalf("%s is missing from:\n%s", pattern, text)
	}
	return match[1]
}

func (w *world) source(name string) string {
	w.Helper()
	content, err := os.ReadFile(filepath.Join(checkout, name))
	w.must(err)
	return string(content)
}

func (w *world) version() string {
	w.Helper()
	return w.found(`(?m)^VERSION \?= (.+)$`, w.source("GNUmakefile"))
}

func (w *world) namesIn(dir string) string {
	w.Helper()
	entries, err := os.ReadDir(dir)
	w.must(err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return strings.Join(names, " ")
}

// worksOnceInstalled expects the tools in the folder bin.
func (w *world) worksOnceInstalled() {
	w.Helper()
	w.configure(purchase("acknowledged = true"), subscription(suspend, "depends_on = ["+thePurchase+"]")).run("init").succeeds()
	w.converge()
	contains(w.T, w.wrote("acknowledge", "suspend")[0].UserAgent, "terraform-provider-googlesubs/"+w.version()+" ")
	bin := filepath.Join(w.Dir, "bin")
	contains(w.T, w.inCheckout(nil, filepath.Join(bin, "googlesubs-emulator"), "-check"), "acme.example")
	contains(w.T, w.inCheckout(nil, filepath.Join(bin, "googlesubs-review"), w.write("plan.json", w.plan().Stdout)), "## No writes")
}

// makeInstall installs into the working folder, which the CLI takes as its home.
func (w *world) makeInstall(env ...string) string {
	w.Helper()
	env = append(env, "HOME="+w.Dir, "GOBIN="+filepath.Join(w.Dir, "bin"), "XDG_CONFIG_HOME=")
	// Go's caches and settings would otherwise move with the home folder.
	for _, name := range []string{"GOCACHE", "GOMODCACHE", "GOPATH", "GOENV"} {
		env = append(env, name+"="+strings.TrimSpace(w.inCheckout(nil, "go", "env", name)))
	}
	w.setenv("TF_CLI_CONFIG_FILE=")
	return w.inCheckout(env, "make", "install")
}

func TestMakeInstallTwice(t *testing.T) {
	w := newWorld(t, aPurchase(`"acknowledged": false`), acme, aSubscription())
	w.makeInstall()
	equal(t, "the tools", w.namesIn(filepath.Join(w.Dir, "bin")), w.namesIn(filepath.Join(checkout, "cmd")))
	w.worksOnceInstalled()

	// An overlay changes the source for one build, and leaves the checkout alone.
	changed := w.write("changed.go", w.source("main.go")+"\nfunc init() { log.SetFlags(0) }\n")
	overlay := w.write("overlay.json", fmt.Sprintf(`{"Replace": {"main.go": %q}}`, changed))
	advice := w.makeInstall("GOFLAGS=-buildvcs=false -overlay=" + overlay)
	contains(t, w.run("init", "-no-color").Log, "checksums")

	w.must(os.Symlink(tools.CLI, filepath.Join(w.Dir, "bin", "terraform")))
	follow := exec.CommandContext(t.Context(), "bash", "-c", "bin/"+w.found(`(terraform providers lock .+)`, advice))
	follow.Dir, follow.Env = w.Dir, w.Env
	w.must(follow.Run())
	w.plan().isEmpty()
}

func TestMakeInstallInAPullRequestWithALockFileFromElsewhere(t *testing.T) {
	w := newExample(t, "pull-request")
	w.makeInstall()
	w.must(os.Symlink(tools.CLI, filepath.Join(w.Dir, "bin", "terraform")))
	w.write(".terraform.lock.hcl", block(fmt.Sprintf("provider %q", provider.Address),
		fmt.Sprintf("version = %q", w.version()), `hashes = ["h1:7HZ7xT+05hMock+IMXNAzQdoOw2hR87O99uQogg4u60="]`))
	w.must(os.Mkdir(filepath.Join(w.Dir, "child"), 0o700))
	w.write("child/main.tf", "")
	w.write("child.tf", block(`module "child"`, `source = "./child"`))

	equal(t, "the step succeeds", w.workflowStep("Accept this build"), true)
	equal(t, "the plan succeeds", w.workflowStep("Plan"), true)
	contains(t, w.read("review.md"), "## 1 write to Google")
	w.wrote()
}

// unzip unpacks an archive into a new folder, and returns the names in it.
func (w *world) unzip(name, into string) string {
	w.Helper()
	archive, err := zip.OpenReader(filepath.Join(w.Dir, name))
	w.must(err)
	defer archive.Close()
	w.must(os.CopyFS(filepath.Join(w.Dir, into), archive))
	return w.namesIn(filepath.Join(w.Dir, into))
}

// hasNoticesOfWhatIsLinked holds the notices in a folder against what its executables say of themselves.
func (w *world) hasNoticesOfWhatIsLinked(dir string, executables ...string) {
	w.Helper()
	var linked, noticed []string
	for _, name := range executables {
		info, err := buildinfo.ReadFile(filepath.Join(w.Dir, dir, name))
		w.must(err)
		linked = append(linked, "Go "+info.GoVersion)
		for _, module := range info.Deps {
			linked = append(linked, module.Path+" "+module.Version)
		}
	}
	notices := w.read(filepath.Join(dir, noticesName))
	for _, heading := range regexp.MustCompile(`={80}\n(.+): .+\n={80}\n`).FindAllStringSubmatch(notices, -1) {
		noticed = append(noticed, heading[1])
	}
	slices.Sort(linked)
	equal(w.T, "notices in "+dir, strings.Join(slices.Compact(noticed), "\n"), strings.Join(slices.Compact(linked), "\n"))
	contains(w.T, notices, "The Go Authors", "Redistributions in binary form must reproduce")
}

func TestAReleaseIsReproducibleAndInstallsFromAMirror(t *testing.T) {
	w := newWorld(t, aPurchase(`"acknowledged": false`), acme, aSubscription())
	prefix := "terraform-provider-googlesubs_" + w.version() + "_"
	toolsPrefix := "tools/googlesubs-tools_" + w.version() + "_"
	const platform = thisPlatform + ".zip"

	first, second := filepath.Join("mirror", provider.Address), "again"
	w.must(os.Mkdir(filepath.Join(w.Dir, second), 0o700))
	w.write("again/googlesubs-tools_0.1.0_"+platform, "")
	for _, out := range []string{first, second} {
		w.inCheckout(nil, "go", "run", "./internal/cmd/dist", "-version", w.version(), "-out", filepath.Join(w.Dir, out))
	}
	equal(t, "the files", w.namesIn(filepath.Join(w.Dir, second)), prefix+"SHA256SUMS "+prefix+platform+" "+prefix+"manifest.json tools")
	for sums, names := range map[string][]string{
		prefix + "SHA256SUMS":         {prefix + platform, prefix + "manifest.json"},
		toolsPrefix + "checksums.txt": {toolsPrefix + platform},
	} {
		var want string
		for _, name := range names {
			want += fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte(w.read(filepath.Join(first, name)))), filepath.Base(name))
		}
		equal(t, sums, w.read(filepath.Join(first, sums)), want)
		equal(t, sums+" of a second build", w.read(filepath.Join(second, sums)), want)
	}

	// The project's own licence, once it has one, sorts before the notices.
	executable := "terraform-provider-googlesubs_v" + w.version()
	toolNames := w.namesIn(filepath.Join(checkout, "cmd"))
	equal(t, "the provider's archive", w.found(noticesName+" (.+)", w.unzip(filepath.Join(first, prefix+platform), "unpacked")), executable)
	equal(t, "the tools' archive", w.found(noticesName+" (.+)", w.unzip(filepath.Join(first, toolsPrefix+platform), "bin")), toolNames)
	w.hasNoticesOfWhatIsLinked("unpacked", executable)
	w.hasNoticesOfWhatIsLinked("bin", strings.Fields(toolNames)...)

	mirror := block("filesystem_mirror", fmt.Sprintf("path = %q", filepath.Join(w.Dir, "mirror")))
	w.setenv("TF_CLI_CONFIG_FILE=" + w.write("mirror.tfrc", block("provider_installation", mirror)))
	w.worksOnceInstalled()
}

func TestMakeRenameOnACopy(t *testing.T) {
	w := newWorld(t)
	for name := range strings.FieldsSeq(w.namesIn(checkout)) {
		if !slices.Contains([]string{".git", "bin", "dist"}, name) {
			w.inCheckout(nil, "cp", "-R", name, w.Dir)
		}
	}
	// These settings share the build cache with the tests' own build.
	env := []string{"CGO_ENABLED=0", "GOFLAGS=-trimpath -buildvcs=false"}
	w.inCheckout(env, "make", "-C", w.Dir, "rename", "ADDRESS=first.example/one/googlesubs", "MODULE=git.example/one/provider")
	w.inCheckout(
		env,
		"make",
		"-C",
		w.Dir,
		"rename",
		"ADDRESS=second.example/Two/googlesubs",
		"MODULE=git.example/Two/terraform-provider-googlesubs",
	)

	oldHost, _, _ := strings.Cut(provider.Address, "/")
	oldModule := w.found(`module (.+)`, w.source("go.mod"))
	w.must(fs.WalkDir(os.DirFS(w.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || strings.Contains(name, ".terraform") || strings.Contains(name, ".tfstate") {
			return err
		}
		for _, old := range []string{provider.Address, oldHost + "/*", `"` + oldModule + "/internal", " " + oldModule + "/internal"} {
			if strings.Contains(w.read(name), old) {
				t.Errorf("%s still has %s", name, old)
			}
		}
		return nil
	}))
	const state = "internal/e2e/testdata/state/0.1.0/terraform.tfstate"
	equal(t, "the stored state is unchanged", w.read(state) == w.source(state), true)
	contains(t, w.read("examples/demo/main.tf"), `"second.example/two/googlesubs"`)
	equal(t, "files that are not formatted", w.inCheckout(nil, "gofmt", "-l", w.Dir), "")
	w.inCheckout(env, "go", "-C", w.Dir, "build", "./...")
	contains(
		t,
		w.inCheckout(env, "go", "-C", w.Dir, "test", "-vet=off", "-v", "-run", "^TestStateOfEveryRelease", "./internal/e2e"),
		"--- PASS",
	)
}

func TestMakeDemo(t *testing.T) {
	w := newWorld(t)
	temporary := t.TempDir()
	output := w.inCheckout([]string{"TMPDIR=" + temporary}, "make", "demo")
	book, resources, _ := strings.Cut(output, "Part 2")
	contains(t, book, "## 2 writes to Google", "  subscriptions.suspend\n", "cedar.example's Business Standard: seats 10 -> 12", "No changes.")
	equal(t, "changes of seats", strings.Count(book, "  subscriptions.changeSeats\n"), 1)
	contains(
		t,
		resources,
		"by 59 days, 2027-01-01 to 2027-03-01",
		"Apply complete! Resources: 6 added",
		"No changes.",
		"suspended          = false -> true",
		"## The plan failed",
		"suspensions is limited to 2",
		"  purchases.subscriptions.acknowledge\n",
		"  purchases.subscriptionsv2.defer\n",
		"  purchases.subscriptionsv2.cancel\n",
		"  subscriptions.suspend\n",
	)
	_, page, _ := strings.Cut(readGuide(t, "guides/review.md"), "```text\n")
	page, _, _ = strings.Cut(page, "```")
	contains(t, page, "## 4 writes to Google")
	contains(t, resources, page)
	left, err := os.ReadDir(temporary)
	w.must(err)
	equal(t, "files left behind", len(left), 0)
}

// savedPlanChangesNoValue is for a plan with no refresh. Terraform itself calls that an
// update if the schema has gained a sensitive argument, to store the mark on its null.
func (w *world) savedPlanChangesNoValue() {
	w.Helper()
	var saved struct {
		Changes []struct {
			Address string
			Change  struct{ Before, After json.RawMessage }
		} `json:"resource_changes"`
	}
	w.must(json.Unmarshal([]byte(w.run("show", "-json", "saved.plan").Stdout), &saved))
	equal(w.T, "resources in the plan", len(saved.Changes), len(w.instances()))
	for _, planned := range saved.Changes {
		equal(w.T, planned.Address, string(planned.Change.After), string(planned.Change.Before))
	}
}

// Each folder holds a state as that release wrote it. Never edit one: add another.
func TestStateOfEveryReleaseStillOpens(t *testing.T) {
	t.Parallel()
	releases, _ := filepath.Glob("testdata/state/*/terraform.tfstate")
	if len(releases) == 0 {
		t.Fatal("there is no fixture")
	}
	for _, state := range releases {
		release := filepath.Dir(state)
		t.Run(filepath.Base(release), func(t *testing.T) {
			w := openState(t, release, "scenario.json")
			w.plan("-refresh=false").isSilent()
			w.savedPlanChangesNoValue()
			w.plan().isEmpty().isSilent()

			// Only private state knows when this was suspended, and that these seats were accepted.
			w.google.Advance(50 * day)
			w.load(`{"subscriptions": [{"customer": "birch.example", "sku_id": 1010020025, "seats": 12}]}`)
			w.plan().isEmpty().warns("day 51 of its suspension").warns("Drift never buys seats")
		})
	}
}

func TestStateOfANewerReleaseIsRefused(t *testing.T) {
	w := newWorld(t, aPurchase())
	w.configure(purchase()).apply().succeeds()
	encode := base64.StdEncoding.EncodeToString
	private := encode([]byte(`{"googlesubs": "` + encode([]byte(`{"version": 99, "accepted": []}`)) + `"}`))
	w.write(
		"terraform.tfstate",
		regexp.MustCompile(`"private": ?"[^"]*"`).ReplaceAllString(w.read("terraform.tfstate"), `"private": "`+private+`"`),
	)
	w.plan().fails("written by a newer provider")
}
