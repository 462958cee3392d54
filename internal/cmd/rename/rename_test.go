package main

import (
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

// The module path starts out as the executable's name, as the project's own does.
var start = names{"old.example/local/googlesubs", "plugin"}

// checkout is a small project as it should be under the given names.
func checkout(n names) fstest.MapFS {
	fill := strings.NewReplacer("ADDRESS", n.address, "MODULE", n.module, "OLD", start.address)
	files := fstest.MapFS{}
	for name, content := range map[string]string{
		"go.mod":        "module MODULE\n\nrequire code.example/plugin v1.0.0\n",
		"tools/go.mod":  "module MODULE/tools\n",
		".golangci.yml": "allow:\n  - MODULE/internal/a\n  - pkg: MODULE\nlocal-prefixes: [MODULE]\n",
		addressFile:     "package provider\n\nconst Address = \"ADDRESS\"\n\nconst agent = \"plugin/smoke\"\n",
		"main.go": "// Command plugin serves.\npackage main\n\n" +
			"import (\n\t\"MODULE/internal/a\"  // One.\n\t\"MODULE/internal/bb\" // Two.\n)\n\nvar (\n\ta = \"ADDRESS\"\n)\n",
		"README.md": "# plugin\r\ngo install MODULE/cmd/...\r\ncp plugin_1.zip mirror/ADDRESS/ /src/plugin/cmd/\r\n",

		"examples/a/.github/workflows/plan.yml":   "run: terraform providers lock ADDRESS\n",
		"examples/a/.terraform.lock.hcl":          "OLD",
		"examples/a/terraform.tfstate.backup":     "OLD",
		"internal/e2e/testdata/state/1/resources": "OLD",
		".git/packed":      "OLD",
		"dist/archive.zip": "\x00OLD",
	} {
		files[name] = &fstest.MapFile{Data: []byte(fill.Replace(content))}
	}
	return files
}

func written(t *testing.T, files fs.FS) string {
	t.Helper()
	root := t.TempDir()
	if err := os.CopyFS(root, files); err != nil {
		t.Fatal(err)
	}
	return root
}

func wantFiles(t *testing.T, root string, want fstest.MapFS) {
	t.Helper()
	for name, file := range want {
		got, err := fs.ReadFile(os.DirFS(root), name)
		if err != nil || string(got) != string(file.Data) {
			t.Errorf("%s: got %q and error %v, want %q", name, got, err, file.Data)
		}
	}
}

func TestOneNameAfterAnother(t *testing.T) {
	root := written(t, checkout(start))
	for _, wanted := range []names{
		{"one.example/a/googlesubs", "git.example/A/plugin"},
		{"one.example/a/googlesubs", "git.example/A/plugin"},
		{"sub.one.example:8443/a/googlesubs", "git.example/A/plugin/v2"},
		{"same.example/b/googlesubs", "same.example/b/googlesubs"},
		{"two.example/c/googlesubs", "git.example/cmd/internal"},
		{start.address, "git.example/plugin"},
	} {
		if _, err := rename(root, wanted); err != nil {
			t.Fatal(err)
		}
		wantFiles(t, root, checkout(wanted))
	}
}

func TestAFileThatDoesNotParseStopsEveryEdit(t *testing.T) {
	files := checkout(start)
	files["z.go"] = &fstest.MapFile{Data: []byte(`import "plugin/internal/a" {`)}
	root := written(t, files)
	_, err := rename(root, names{"one.example/a/googlesubs", "git.example/a"})
	if err == nil || !strings.Contains(err.Error(), "z.go") {
		t.Errorf("got %v", err)
	}
	wantFiles(t, root, files)
}

func TestNamesAsTyped(t *testing.T) {
	const address, module = "one.example/acme/googlesubs", "git.example/Acme/plugin"
	got, err := parseNames(" One.Example/Acme/googlesubs", module+" ")
	if err != nil || got != (names{address, module}) {
		t.Errorf("got %v and error %v", got, err)
	}
	for typed, want := range map[names]string{
		{"", module}:                           "HOST/NAMESPACE/googlesubs",
		{"acme/googlesubs", module}:            "HOST/NAMESPACE/googlesubs",
		{"https://" + address, module}:         "HOST/NAMESPACE/googlesubs",
		{"one.example/a_b/googlesubs", module}: "namespace",
		{"one.example/acme/other", module}:     "must end in /googlesubs",
		{address, ""}:                          "missing",
		{address, "plugin"}:                    "missing dot",
		{address, "https://" + module}:         "no https://",
		{address, "git@git.example:a/b"}:       "invalid char",
		{address, module + "/"}:                "trailing slash",
	} {
		_, err := parseNames(typed.address, typed.module)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", typed, err, want)
		}
	}
}
