package e2e

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

var updateGuides = flag.Bool("update-guides", false, "write what the guides' commands print into the guides")

var (
	// codeBlock matches a fenced block of a guide, and the comment on the line above it, if there is one.
	codeBlock  = regexp.MustCompile("(?ms)^(?:<!-- ([^\n]*) -->\n)?```(\\w+)\n(.*?)^```$")
	exportLine = regexp.MustCompile(`(?m)^export .*\n`)
	randomRef  = regexp.MustCompile(`\[ref(\s)[a-z2-7]{8}\]`)
	lineEnd    = regexp.MustCompile(`(?m) +$`)
)

// followGuide does what a guide's blocks say, in order, as far as the heading until:
//
//   - A terraform block becomes main.tf.
//   - A shell block is run, with the world's emulator in place of the one at 127.0.0.1:8085. What it exports stays set.
//   - A text block must be what the last shell block printed. If the guide shows only
//     some lines, a comment above the block has the sed command that picks them.
//   - A block below the comment "not run" is passed over.
//
// With -update-guides, it rewrites the text blocks instead of checking them.
func (w *world) followGuide(name, until string) {
	w.Helper()
	w.useMirror().setenv("TF_CLI_ARGS=-no-color")
	settings, output := "set -o pipefail\n", ""
	guide, rest, found := strings.Cut(readGuide(w.T, name), until)
	equal(w.T, name+" has the heading "+until, found, true)
	updated := codeBlock.ReplaceAllStringFunc(guide, func(whole string) string {
		parts := codeBlock.FindStringSubmatch(whole)
		switch comment, language, text := parts[1], parts[2], parts[3]; {
		case comment == "not run":
		case language == "terraform":
			w.write("main.tf", text)
		case language == "shell":
			script := strings.ReplaceAll(text, "127.0.0.1:8085", w.host)
			output = w.mustRun(settings + script)
			settings += strings.Join(exportLine.FindAllString(script, -1), "")
		case language == "text":
			shown := w.shownOutput(output, comment)
			if shown != text && !*updateGuides {
				w.Errorf("%s shows:\n%s\nbut the command prints this. If that is right, run the test with -update-guides.\n%s", name, text, shown)
			}
			return strings.TrimSuffix(whole, text+"```") + shown + "```"
		}
		return whole
	})
	if *updateGuides {
		w.must(os.WriteFile(filepath.Join("../../docs", name), []byte(updated+until+rest), 0o600))
	}
}

// useMirror takes away the development override, which adds a warning to every output. Terraform then needs an init.
func (w *world) useMirror() *world {
	mirror := block("filesystem_mirror", fmt.Sprintf("path = %q", mirrorFolder()))
	w.setenv("TF_CLI_CONFIG_FILE=" + w.write("terraformrc", block("provider_installation", mirror)))
	return w
}

func (w *world) mustRun(script string) string {
	w.Helper()
	output, succeeded := w.runScript(script)
	if !succeeded {
		w.Fatal("the command failed")
	}
	return output
}

// shownOutput passes a command's output through a filter, and takes out what differs from run to run.
func (w *world) shownOutput(output, filter string) string {
	w.Helper()
	if filter != "" {
		w.write("output.txt", output)
		output = w.mustRun("< output.txt " + filter)
	}
	output = strings.Trim(lineEnd.ReplaceAllString(output, ""), "\n")
	if output == "" {
		w.Fatalf("%q leaves nothing to show", filter)
	}
	return randomRef.ReplaceAllString(output, "[ref${1}k3vq7ma2]") + "\n"
}
