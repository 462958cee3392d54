package e2e

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"terraform-provider-googlesubs/internal/provider"
)

// The guides and the workflow have shell commands, which these helpers run as they are written.

// mirrorFolder is where terraform init can find the provider that TestMain built.
func mirrorFolder() string {
	folder, _, _ := strings.Cut(tools.Provider, filepath.FromSlash(provider.Address))
	return folder
}

// terraformFolder holds the CLI as terraform, even if it is tofu. It is beside the mirror, so TestMain removes it.
var terraformFolder = sync.OnceValues(func() (string, error) {
	dir := filepath.Join(mirrorFolder(), "..", "cli")
	return dir, errors.Join(os.Mkdir(dir, 0o700), os.Symlink(tools.CLI, filepath.Join(dir, "terraform")))
})

func (w *world) needsPrograms(names ...string) {
	w.Helper()
	for _, name := range names {
		if _, err := exec.LookPath(name); err != nil {
			w.Skip("needs", name)
		}
	}
}

// runScript runs bash in the world's folder, and returns all that it printed. Programs
// in the world's folder bin come first on its PATH.
func (w *world) runScript(script string, env ...string) (output string, succeeded bool) {
	w.Helper()
	programs, err := tools.Programs()
	w.must(err)
	cli, err := terraformFolder()
	w.must(err)
	path := strings.Join([]string{filepath.Join(w.Dir, "bin"), programs, cli, os.Getenv("PATH")}, ":")
	run := exec.CommandContext(w.Context(), "bash", "-e", "-c", script)
	run.Dir, run.Env = w.Dir, slices.Concat(w.Env, env, []string{"PATH=" + path})
	printed, err := run.CombinedOutput()
	w.Logf("$ %s\n%s", script, printed)
	if !errors.As(err, new(*exec.ExitError)) {
		w.must(err)
	}
	return string(printed), err == nil
}
