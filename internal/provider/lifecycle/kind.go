// Package lifecycle implements Terraform's resource protocol once, for all resources but the book. It names each planned write
// in a warning, counts it, and lets the apply send no other. A resource supplies a Kind, a Model and a Target.
package lifecycle

import (
	"context"

	"terraform-provider-googlesubs/internal/input"
	"terraform-provider-googlesubs/internal/provider/argument"
	"terraform-provider-googlesubs/internal/provider/attribute"
	"terraform-provider-googlesubs/internal/provider/connection"
	"terraform-provider-googlesubs/internal/provider/object"
	"terraform-provider-googlesubs/internal/reconcile"
)

// Kind describes one resource type. O is what a read gives, and A is a write.
// The JSON form of O is stored in private state.
type Kind[O, A any] struct {
	// Name follows the provider's name, as in googlesubs_<Name>.
	Name        string
	Description string
	New         func() Model[O, A]
	// Import gives the arguments and attributes that an import ID names.
	Import func(ctx context.Context, connected *connection.Connection, id string) (argument.Texts, error)
	// Changes lists the computed attributes that a step can change. Only those are
	// unknown in the plan of an update.
	Changes func(reconcile.Step[A]) []string
	// Cumulative is true if two resources with equal steps on one subject both send them, as two deferrals
	// do. Replacing or renaming such a resource would send its write again, so both are refused.
	Cumulative bool
	// Migrate extracts the unconfirmed writes from private state of format 2, which kept them
	// inside the stored read. It sets the Request of each to the text of its argument.
	Migrate func(Request[O]) reconcile.Record
	// Identity is nil for a resource that has none.
	Identity *Identity
}

// Model is one resource block.
type Model[O, A any] interface {
	// Arguments are bound to the model's own fields, which are filled in before any
	// other method is called.
	Arguments() argument.List
	// Attributes gives the computed attributes for a read. For the zero read, it
	// serves only for the schema.
	Attributes(O) attribute.List
	// Validate checks the arguments against each other, with no I/O.
	Validate(unknown []reconcile.Argument) []reconcile.Obstacle
	// Target does no I/O. The connection has no clients while it is pending.
	Target(*connection.Connection, Request[O]) Target[O, A]
}

// Request is what a model needs, besides its own arguments, to build its target.
type Request[O any] struct {
	reconcile.Intent
	// Accepted is the goal that the last apply took on, or nil if there was none.
	Accepted argument.Texts
	// Last is the last read, or the zero value.
	Last O
	// Values holds the arguments, and the computed attributes as they are in state.
	Values object.Object
}

// Removed lists those of the named arguments that the user has just removed from the
// configuration. One that was false does not count, since it asked for nothing.
func (r Request[O]) Removed(names ...reconcile.Argument) (removed []reconcile.Argument) {
	for _, name := range names {
		if before := r.Accepted[name]; before != "" && before != "false" && r.Knows(name) && r.Asks(name) &&
			input.Trim(r.Values.Text(name)) == "" {
			removed = append(removed, name)
		}
	}
	return removed
}

// Withdraws reports whether a bool that was accepted as true is now false.
func (r Request[O]) Withdraws(name reconcile.Argument) bool {
	return r.Accepted[name] == "true" && r.Values.Text(name) == "false"
}

// Every resource that has a deletion_policy takes these two values, which send nothing. Any other policy sends writes.
const (
	Abandon = "ABANDON"
	Prevent = "PREVENT"

	argDeletionPolicy reconcile.Argument = "deletion_policy"
)

// DeletionPolicy declares the argument. acting lists the resource's policies that send writes, and description explains them.
func DeletionPolicy(field *string, acting []string, description string) argument.Argument {
	return argument.Enum(argDeletionPolicy, field, append(append([]string{Abandon}, acting...), Prevent),
		"What destroying the resource does. `ABANDON` (the default) only forgets it. "+description+
			" `PREVENT` makes a destroy fail. A destroy uses the policy in state, so apply a change first.").Default(Abandon).As(argument.Destroys)
}
