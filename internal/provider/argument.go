package provider

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/reconcile"
)

// role is a set of flags that say what an argument means to the lifecycle.
type role int

const (
	// required arguments may not be blank. For the others, blank means unset.
	required role = 1 << iota
	// secret arguments get no diagnostic attached, and stay out of private state.
	secret
	// identifies marks an argument without which there is nothing to read.
	identifies
	// replaces marks an argument whose change names another subscription.
	replaces
	// decides marks an argument that, while unknown, may hide a costly step.
	decides

	plain role = 0
)

// argument is a handle on one argument in a model. Its text is the one clean
// spelling of its value, and "" if it is unset or unknown. All comparing is done
// on that text, so a change of spelling is never a change.
type argument struct {
	name  reconcile.Argument
	role  role
	get   func() attr.Value
	set   func(attr.Value)
	clean func(string) (string, error)
}

func bind[T attr.Value](name reconcile.Argument, field *T, role role, clean func(string) (string, error)) argument {
	return argument{
		name: name, role: role, clean: clean,
		get: func() attr.Value { return *field },
		set: func(value attr.Value) { *field, _ = value.(T) },
	}
}

func (a argument) is(role role) bool { return a.role&role != 0 }

func (a argument) parse() (string, error) {
	value := a.get()
	if value.IsNull() || value.IsUnknown() {
		return "", nil
	}
	typed, isString := value.(types.String)
	text := typed.ValueString()
	if !isString {
		text = value.String()
	}
	switch {
	case a.clean == nil:
		return text, nil
	case input.Trim(text) == "" && !a.is(required):
		return "", nil
	}
	clean, err := a.clean(text)
	if err != nil {
		return text, err
	}
	return clean, nil
}

// text gives a value that is not valid as it stands: only Read stores one, to
// show what Google has.
func (a argument) text() string {
	text, _ := a.parse()
	return text
}

// setText leaves the user's spelling alone if it already means the same.
func (a argument) setText(text string) {
	if a.text() == text {
		return
	}
	switch a.get().(type) {
	case types.Bool:
		a.set(types.BoolPointerValue(unlessBlank(text, text == "true")))
	case types.Int64:
		number, _ := strconv.ParseInt(text, 10, 64) // The text came from a number.
		a.set(types.Int64PointerValue(unlessBlank(text, number)))
	default:
		a.set(stringOrNull(text))
	}
}

func unlessBlank[T any](text string, value T) *T {
	if text == "" {
		return nil
	}
	return &value
}

func pathOf(name reconcile.Argument) path.Path {
	outer, inner, nested := strings.Cut(string(name), ".")
	if nested {
		return path.Root(outer).AtName(inner)
	}
	return path.Root(outer)
}

// enum makes a cleaner for an argument that takes one of a few words.
func enum[T ~string](allowed ...T) func(string) (string, error) {
	return func(text string) (string, error) {
		value, err := input.Enum(text, allowed...)
		return string(value), err
	}
}

// arguments are all of a model's arguments.
type arguments []argument

func (all arguments) named(name reconcile.Argument) argument {
	return all[slices.IndexFunc(all, func(a argument) bool { return a.name == name })]
}

func (all arguments) text(name reconcile.Argument) string { return all.named(name).text() }

// label is the text for a message, which also has to name what is not known yet.
func (all arguments) label(name reconcile.Argument) string {
	if all.named(name).get().IsUnknown() {
		return "(known after apply)"
	}
	return all.text(name)
}

func (all arguments) anyUnknown(role role) bool {
	return slices.ContainsFunc(all, func(a argument) bool { return a.is(role) && a.get().IsUnknown() })
}

func (all arguments) validate(diags *diag.Diagnostics) {
	for _, a := range all {
		_, err := a.parse()
		if err != nil && a.is(secret) {
			diags.AddError("Invalid "+string(a.name), sentence(err.Error()))
		} else if err != nil {
			diags.AddAttributeError(pathOf(a.name), "Invalid "+string(a.name), sentence(err.Error()))
		}
	}
}

// keepSpelling takes the prior value of each argument that was only respelt, so
// that the plan shows no diff for it. It reports whether any diff is left.
func (all arguments) keepSpelling(prior arguments) (differs bool) {
	for i, a := range all {
		now, before := a.get(), prior[i].get()
		switch {
		case now.Equal(before):
		case !now.IsUnknown() && !now.IsNull() && !before.IsNull() && a.text() == prior[i].text():
			a.set(before)
		default:
			differs = true
		}
	}
	return differs
}
