package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-googlesubs/internal/reseller/book/sheet"
)

func TestAnErroredPlanIsRefused(t *testing.T) {
	b := drifted(t)
	errored := strings.Replace(planOf(b, b.json()), "{", `{"errored": true, `, 1)
	contains(t, exits(t, 1, errored), "the plan ended with an error")
	contains(t, exits(t, 1, errored, "-overwrite"), "the plan ended with an error")
	isUntouched(t, "book.csv")
}

func TestSeveralDocumentsAreAllPulledOrNoneIs(t *testing.T) {
	relative := drifted(t)
	at := func(path string) storedBook {
		write(t, path, thirty)
		return applied(sheet.Source{Path: path}, acme(flexible(standard, 35)))
	}
	first, second := at(must(filepath.Abs("book.csv"))), at(filepath.Join(t.TempDir(), "book.csv"))
	const noBook = `{"format_version": "1.0"}`
	for message, documents := range map[string][]string{
		"does not say from which folder":  {stateOf(second), stateOf(relative)},
		"has 2 plans or states":           {noBook, stateOf(relative)},
		"document 2 of the 2":             {stateOf(first), `{"format_version": "1.2", "errored": true}`},
		"what follows document 1":         {stateOf(first), "12:00:01 INFO Unit ./south", stateOf(second)},
		"is cut short":                    {stateOf(first), stateOf(second)[:80]},
		"two books that are both kept in": {stateOf(first), stateOf(first)},
	} {
		contains(t, exits(t, 1, strings.Join(documents, "\n")), message)
		isUntouched(t, "book.csv")
		holds(t, second.Path, thirty)
	}
	exits(t, 0, stateOf(first)+"\n"+noBook+stateOf(second)+"\n")
	contains(t, read(first.Path), "acme.example,1010020028,35")
	contains(t, read(second.Path), "acme.example,1010020028,35")
}

func TestAToolsCopyOfTheBookIsNotEdited(t *testing.T) {
	for folder, message := range map[string]string{
		".terragrunt-cache/a1/b2": "${get_terragrunt_dir()}/book.csv", ".terraform/modules/book": "keep the book outside the module",
	} {
		b := drifted(t)
		original := must(filepath.Abs("book.csv"))
		check(t, os.MkdirAll(folder, 0o700))
		t.Chdir(folder)
		write(t, "book.csv", thirty)
		contains(t, exits(t, 1, stateOf(b)), "would be lost", message)
		isUntouched(t, "book.csv")

		b.Path = original
		contains(t, exits(t, 0, stateOf(b)), "seats 30 -> 35")
	}
}

// refreshOnly is a plan with no resource_changes, whose book is in an instance of a module.
func refreshOnly(b storedBook, expressions string) string {
	const block = `"type": "googlesubs_reseller_book", "name": "all"`
	return `{"format_version": "1.2", "prior_state": {"values": {"root_module": {"child_modules": [
			{"address": "module.books[\"module.x\"]", "resources": [{` + block + `, "values": ` + b.json() + `}]}]}}},
		"configuration": {"root_module": {"module_calls": {"books": {"module": {"resources": [
			{` + block + `, "expressions": {` + expressions + `}}]}}}}}}`
}

func TestAPlanThatOnlyRefreshesShowsChangedLiterals(t *testing.T) {
	b := drifted(t)
	const samePath = `"path": {"constant_value": "book.csv"}`
	for _, expressions := range []string{
		`"path": {"constant_value": "new.csv"}`,
		samePath + `, "sheet": {"constant_value": "North"}`,
		samePath + `, "enforce": {"constant_value": ["seats"]}`,
		samePath + `, "whole_book": {"constant_value": false}`,
	} {
		contains(t, exits(t, 1, refreshOnly(b, expressions)), "apply that first")
	}
	enforcing := b
	enforcing.Enforce = []string{"seats"}
	contains(t, exits(t, 1, refreshOnly(enforcing, samePath)), "changes enforce")
	isUntouched(t, "book.csv")

	exits(t, 0, refreshOnly(b, samePath+`, "whole_book": {"constant_value": true}`), "-dry-run")
	contains(t, exits(t, 0, refreshOnly(b, `"path": {"references": ["path.module"]}`)), "seats 30 -> 35")
}
