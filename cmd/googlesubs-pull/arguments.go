package main

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
)

// moduleCall matches one step of a module's address, such as module.books["north"].
var moduleCall = regexp.MustCompile(`module\.([^.\[]+)(?:\[(?:"(?:[^"\\]|\\.)*"|\d+)\])?`)

type resourceChange struct {
	Address string `json:"address"`
	Type    string `json:"type"`
	Change  struct {
		After json.RawMessage `json:"after"`
	} `json:"change"`
}

type configuredModule struct {
	Resources []struct {
		Type        string          `json:"type"`
		Name        string          `json:"name"`
		Expressions json.RawMessage `json:"expressions"`
	} `json:"resources"`
	Calls map[string]struct {
		Module configuredModule `json:"module"`
	} `json:"module_calls"`
}

// configuredBook has nil for an argument that is left out.
type configuredBook struct {
	Path      *expression `json:"path"`
	Sheet     *expression `json:"sheet"`
	Enforce   *expression `json:"enforce"`
	WholeBook *expression `json:"whole_book"`
}

// expression has a value only if it is a literal.
type expression struct {
	Value json.RawMessage `json:"constant_value"`
}

// checkArguments refuses a plan whose configuration gives a book other arguments than the state has.
// Google was read for those in the state, and the pull would go by them too.
//
// An ordinary plan shows the new values. One that only refreshes shows just the literals, so the rest are left unchecked.
func (d document) checkArguments(stored storedBook) (unchecked []string, err error) {
	wanted := stored
	isStored := func(c resourceChange) bool { return c.Type == bookType && c.Address == stored.address }
	if i := slices.IndexFunc(d.Changes, isStored); i >= 0 {
		var planned *storedBook
		if err := json.Unmarshal(d.Changes[i].Change.After, &planned); err != nil {
			return nil, fmt.Errorf("the planned values of %s cannot be read: %w", stored.address, err)
		}
		// A book that is being destroyed has no new values.
		if planned != nil {
			wanted = *planned
		}
	} else if block, found := d.Configuration.Module.find(stored); found {
		unchecked = slices.Concat(
			takeLiteral("path", block.Path, &wanted.Path), takeLiteral("sheet", block.Sheet, &wanted.Sheet),
			takeLiteral("enforce", block.Enforce, &wanted.Enforce), takeLiteral("whole_book", block.WholeBook, &wanted.WholeBook),
		)
	}
	const advice = "apply that first, and then pull"
	switch was, is := stored.settings(), wanted.settings(); {
	case stored.source() != wanted.source():
		return nil, fmt.Errorf("the configuration changes the path or sheet of the book %s; %s", stored.Path, advice)
	case was.Partial != is.Partial || !slices.Equal(was.Enforce, is.Enforce):
		return nil, fmt.Errorf("the configuration changes enforce or whole_book of the book %s; %s", stored.Path, advice)
	}
	return unchecked, nil
}

// takeLiteral sets an argument to its configured value. It returns the argument's name if the plan does not have that value.
func takeLiteral[T any](name string, e *expression, argument *T) (unchecked []string) {
	var value T
	if e != nil && json.Unmarshal(e.Value, &value) != nil {
		return []string{name}
	}
	*argument = value
	return nil
}

func (m configuredModule) find(b storedBook) (block configuredBook, found bool) {
	for _, call := range moduleCall.FindAllStringSubmatch(b.module, -1) {
		m = m.Calls[call[1]].Module
	}
	for _, resource := range m.Resources {
		if resource.Type == bookType && resource.Name == b.name {
			err := json.Unmarshal(resource.Expressions, &block)
			return block, err == nil
		}
	}
	return block, false
}
