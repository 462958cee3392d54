package main

import (
	"fmt"
	"strings"

	"terraform-provider-googlesubs/internal/reseller/book/sheet"
	"terraform-provider-googlesubs/internal/review"
)

func describe(b storedBook, pulled *sheet.Pull) string {
	var text strings.Builder
	list := func(heading string, lines []string) {
		if len(lines) > 0 {
			fmt.Fprintf(&text, "%s (%d):\n", heading, len(lines))
		}
		for _, line := range lines {
			fmt.Fprintf(&text, "  %s\n", review.Printable(line))
		}
	}
	notCarried := make([]string, len(pulled.NotCarried))
	for i, thing := range pulled.NotCarried {
		notCarried[i] = thing.String()
	}
	list("Service has stopped", pulled.Stopped)
	list("Changed", pulled.Changed)
	list("Added", pulled.Added)
	list("Not carried down to the new rows", notCarried)
	list("Licensed seats", pulled.Licensed)
	list("Edits that Google has already", pulled.Met)
	list("Left as it is", pulled.Kept)
	if pulled.Facts > 0 {
		fmt.Fprintf(&text, "Cells of names, statuses, licensed seats and term ends that were brought up to date: %d\n", pulled.Facts)
	}
	if pulled.Recorded > 0 {
		fmt.Fprintf(&text, "Rows in which only pull_record changed: %d\n", pulled.Recorded)
	}
	if len(b.unchecked) > 0 {
		fmt.Fprintf(&text, "The pull used the last applied %s, because a plan made with -refresh-only does not show an expression's value.\n",
			strings.Join(b.unchecked, " and "))
	}
	return text.String()
}

// describeSave takes an empty backup for a file that did not exist before.
func describeSave(path, backup string, hasFormulas bool) string {
	if backup == "" {
		return "Made " + path + "."
	}
	text := "The old file is " + backup + "."
	if hasFormulas {
		text += "\nFormulas show their old results until they are recalculated. " +
			"Excel is asked to do that on opening; in LibreOffice, press Ctrl+Shift+F9."
	}
	return text
}
