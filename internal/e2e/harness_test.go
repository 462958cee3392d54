package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-googlesubs/internal/emulator"
	"terraform-provider-googlesubs/internal/provider"
	"terraform-provider-googlesubs/internal/tfcli"
)

const day = 24 * time.Hour

var tools *tfcli.Toolchain

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "googlesubs-e2e")
	if err == nil {
		tools, err = tfcli.Build(context.Background(), dir, provider.Address)
	}
	if err != nil {
		log.Fatal(err)
	}
	m.Run()
	if err := os.RemoveAll(dir); err != nil {
		log.Print(err)
	}
}

// world is a working folder, and an emulator whose clock starts on 2026-12-21.
type world struct {
	*testing.T
	*tfcli.Workspace
	google *emulator.Emulator
	host   string
	// checked is how many calls the assertions on writes have already covered.
	checked int
	// interceptor, if set, sees each request first, and returns true if it has answered it.
	interceptor atomic.Pointer[func(http.ResponseWriter, *http.Request) bool]
}

func newWorld(t *testing.T, scenarios ...string) *world {
	t.Helper()
	t.Parallel()
	w := &world{T: t, google: emulator.New()}
	server := httptest.NewServer(http.HandlerFunc(func(response http.ResponseWriter, request *http.Request) {
		if intercept := w.interceptor.Load(); intercept == nil || !(*intercept)(response, request) {
			w.google.ServeHTTP(response, request)
		}
	}))
	t.Cleanup(server.Close)
	w.host = server.Listener.Addr().String()
	w.Workspace = tools.Workspace(t.TempDir(), w.host)
	w.setenv(tfcli.ShortRunEnv...)
	w.load(`{"now": "2026-12-21T12:00:00Z"}`)
	for _, scenario := range scenarios {
		w.load(scenario)
	}
	return w
}

func (w *world) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w *world) load(scenario string) {
	w.Helper()
	w.must(w.google.Load(strings.NewReader(scenario)))
}

func (w *world) inject(faults ...emulator.Fault) {
	w.Helper()
	w.must(w.google.LoadWorld(emulator.World{Faults: faults}))
}

func (w *world) intercept(interceptor func(http.ResponseWriter, *http.Request) bool) {
	w.interceptor.Store(&interceptor)
}

// answerWith replaces Google with a server that gives one 200 to everything.
func (w *world) answerWith(body string) {
	w.intercept(func(response http.ResponseWriter, _ *http.Request) bool {
		_, _ = io.WriteString(response, body)
		return true
	})
}

func (w *world) configure(hcl ...string) *world {
	w.Helper()
	w.must(w.Configure(strings.Join(hcl, "\n")))
	return w
}

func (w *world) setenv(entries ...string) { w.Env = append(w.Env, entries...) }

func (w *world) write(name, content string) string {
	w.Helper()
	path := filepath.Join(w.Dir, name)
	w.must(os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (w *world) read(name string) string {
	w.Helper()
	content, err := os.ReadFile(filepath.Join(w.Dir, name))
	w.must(err)
	return string(content)
}

func (w *world) run(args ...string) outcome {
	w.Helper()
	result, err := w.Workspace.Run(w.Context(), args...)
	w.must(err)
	return outcome{w.T, result}
}

// plan saves its plan. Every plan in every test is checked to make no write.
func (w *world) plan(args ...string) outcome {
	w.Helper()
	before := len(w.google.Calls())
	result := w.run(append([]string{"plan", "-json", "-out=saved.plan"}, args...)...)
	for _, call := range w.google.Calls()[before:] {
		if call.Write {
			w.Fatalf("the plan made a write: %+v", call)
		}
	}
	return result
}

func (w *world) apply(args ...string) outcome {
	w.Helper()
	return w.run(append([]string{"apply", "-json", "-auto-approve"}, args...)...)
}

func (w *world) applySaved() outcome {
	w.Helper()
	return w.run("apply", "-json", "saved.plan")
}

// converge applies, and checks that the next plan is empty.
func (w *world) converge() *world {
	w.Helper()
	w.apply().succeeds()
	w.plan().isEmpty()
	return w
}

// newWrites returns the writes since it was last called.
func (w *world) newWrites() []emulator.Call {
	calls := w.google.Calls()
	writes := slices.DeleteFunc(calls[w.checked:], func(call emulator.Call) bool { return !call.Write })
	w.checked = len(calls)
	return writes
}

// wrote checks that the new writes are exactly these, by the last part of their
// names, and that none was refused.
func (w *world) wrote(methods ...string) []emulator.Call {
	w.Helper()
	writes := w.newWrites()
	var got []string
	for _, call := range writes {
		name := call.Method[strings.LastIndex(call.Method, ".")+1:]
		if !call.Changed {
			name += fmt.Sprintf(" (HTTP %d, no change)", call.Status)
		}
		got = append(got, name)
	}
	if !slices.Equal(got, methods) {
		w.Fatalf("writes: got %q, want %q", got, methods)
	}
	return writes
}

// instances returns the attributes of everything in state, by address.
func (w *world) instances() map[string]map[string]json.RawMessage {
	w.Helper()
	var state struct {
		Resources []struct {
			Mode, Type, Name string
			Instances        []struct {
				Key        json.RawMessage `json:"index_key"`
				Attributes map[string]json.RawMessage
			}
		}
	}
	if content, err := os.ReadFile(filepath.Join(w.Dir, "terraform.tfstate")); err == nil && len(content) > 0 {
		w.must(json.Unmarshal(content, &state))
	}
	all := map[string]map[string]json.RawMessage{}
	for _, resource := range state.Resources {
		address := resource.Type + "." + resource.Name
		if resource.Mode == "data" {
			address = "data." + address
		}
		for _, instance := range resource.Instances {
			if instance.Key == nil {
				all[address] = instance.Attributes
			} else {
				all[address+"["+string(instance.Key)+"]"] = instance.Attributes
			}
		}
	}
	return all
}

// hasState checks attributes of one instance, given as "name=value" with the
// value in compact JSON, less the quotes of a string.
func (w *world) hasState(address string, expectations ...string) {
	w.Helper()
	attributes, found := w.instances()[address]
	if !found {
		w.Fatalf("%s is not in state", address)
	}
	for _, expectation := range expectations {
		name, want, _ := strings.Cut(expectation, "=")
		got, err := json.Marshal(attributes[name])
		w.must(err)
		if _, exists := attributes[name]; !exists || strings.Trim(string(got), `"`) != want {
			w.Errorf("%s.%s: got %s, want %s", address, name, got, want)
		}
	}
}

func (w *world) hasNoState() {
	w.Helper()
	if all := w.instances(); len(all) > 0 {
		w.Fatalf("state is not empty: %s", all)
	}
}

func (w *world) purchase(token string) emulator.Purchase {
	w.Helper()
	all := w.google.World().Purchases
	return all[slices.IndexFunc(all, func(p emulator.Purchase) bool { return p.Token == token })]
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

// block writes HCL with one argument on each line.
func block(header string, arguments ...string) string {
	return header + " {\n" + strings.Join(arguments, "\n") + "\n}\n"
}

func providerBlock(arguments ...string) string { return block(`provider "googlesubs"`, arguments...) }

// later is a value that is unknown until apply, as terraform_data.<name>.output.
func later(name, value string) string {
	return block(`resource "terraform_data" "`+name+`"`, "input = "+value)
}
