// Package argument declares what users write. One declaration gives an argument's
// schema, its checks, its meaning to the lifecycle, and the field that it fills.
package argument

import (
	"strconv"
	"time"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Role is a set of flags that say what an argument means.
type Role int

const (
	// Required arguments may not be blank. For the others, blank means unset.
	Required Role = 1 << iota
	// Secret arguments are sensitive, get no diagnostic attached, and stay out of private state.
	Secret
	// Identifies marks an argument that must be known before Google can be read.
	Identifies
	// Replaces marks an argument whose change makes it another resource.
	Replaces
	// Exclusive marks an argument for which two resources with different values would undo each other's writes.
	Exclusive
	// Destroys marks an argument that decides what a destroy does.
	Destroys
)

// NotKnown fills a required argument that is unknown, so that messages can name it.
const NotKnown = "(known after apply)"

type kind int

const (
	text kind = iota
	flag
	number
	group
)

// Argument is one declaration. An argument's text is the one clean spelling of
// its value, and "" if it is unset or unknown. All comparing is done on that
// text, so a change of spelling is never a change.
type Argument struct {
	Name reconcile.Argument
	// Changed lists the computed attributes that an edit changes, even with no write.
	Changed []string
	// InPlaceOf, if set, names another argument. Putting this argument's value in that one's place gives the name
	// of something else that the resource relies on, such as the subscription that it switches from.
	InPlaceOf reconcile.Argument
	// Choices lists the words that an Enum takes.
	Choices []string

	description string
	kind        kind
	role        Role
	fallback    string
	clean       func(string) (string, error)
	fill        func(text string)
}

// Func declares a string that is handed to fill.
func Func(name reconcile.Argument, fill func(text string), description string) Argument {
	return Argument{Name: name, description: description, fill: fill}
}

// Text declares a string.
func Text[T ~string](name reconcile.Argument, field *T, description string) Argument {
	return Func(name, func(text string) { *field = T(text) }, description)
}

// Enum declares a string that takes one of a few words, in any letter case.
func Enum[T ~string](name reconcile.Argument, field *T, allowed []T, description string) Argument {
	enum := Text(name, field, description)
	for _, word := range allowed {
		enum.Choices = append(enum.Choices, string(word))
	}
	return enum.Clean(func(text string) (string, error) {
		value, err := input.Enum(text, allowed...)
		return string(value), err
	})
}

// Time declares a string that holds an instant.
func Time(name reconcile.Argument, field *time.Time, description string) Argument {
	fill := func(text string) { *field, _ = time.Parse(time.RFC3339, text) } // Unset gives the zero time.
	return Func(name, fill, description).Clean(func(text string) (string, error) {
		instant, err := input.Time(text)
		return input.FormatTime(instant), err
	})
}

// Bool declares a bool that is false when unset.
func Bool(name reconcile.Argument, field *bool, description string) Argument {
	return Argument{Name: name, description: description, kind: flag, fill: func(text string) { *field = text == "true" }}
}

// OptionalBool declares a bool that is nil when unset.
func OptionalBool(name reconcile.Argument, field **bool, description string) Argument {
	return Argument{Name: name, description: description, kind: flag, fill: func(text string) {
		*field = nil
		if text != "" {
			*field = new(text == "true")
		}
	}}
}

// Number declares a whole number that is 0 when unset.
func Number(name reconcile.Argument, field *int64, description string) Argument {
	return Argument{Name: name, description: description, kind: number, fill: func(text string) { *field, _ = strconv.ParseInt(text, 10, 64) }}
}

// Group declares a nested object. Its members are the arguments named name.member.
func Group(name reconcile.Argument, description string) Argument {
	return Argument{Name: name, description: description, kind: group, fill: func(string) {}}
}

// As gives the argument its roles.
func (a Argument) As(role Role) Argument {
	a.role |= role
	return a
}

// Clean sets the function that checks a value, and returns its one spelling.
func (a Argument) Clean(clean func(string) (string, error)) Argument {
	a.clean = clean
	return a
}

// Default sets the value of a string that is left out.
func (a Argument) Default(text string) Argument {
	a.fallback = text
	return a
}

// Changes sets Changed.
func (a Argument) Changes(attributes ...string) Argument {
	a.Changed = attributes
	return a
}

// AlsoNames sets InPlaceOf.
func (a Argument) AlsoNames(other reconcile.Argument) Argument {
	a.InPlaceOf = other
	return a
}

// Is reports whether the argument has any of the roles.
func (a Argument) Is(role Role) bool { return a.role&role != 0 }

// Accepts reports whether the text is a valid value.
func (a Argument) Accepts(text string) bool {
	if a.clean == nil {
		return true
	}
	_, err := a.clean(text)
	return err == nil
}

func (a Argument) parse(values object.Object) (string, error) {
	given := values.Text(a.Name)
	value := values.Get(a.Name)
	switch {
	case a.clean == nil || value.IsNull() || !value.IsKnown():
		return given, nil
	case input.Trim(given) == "" && !a.Is(Required):
		return "", nil
	}
	clean, err := a.clean(given)
	if err != nil {
		return given, err
	}
	return clean, nil
}

// TextIn returns the argument's text. A value that is not valid is given as it
// stands: only a refresh stores one, to show what Google has.
func (a Argument) TextIn(values object.Object) string {
	text, _ := a.parse(values)
	return text
}

// SetIn leaves the user's spelling alone if it already means the same.
func (a Argument) SetIn(values object.Object, text string) {
	if a.TextIn(values) != text {
		values.SetText(a.Name, text)
	}
}
