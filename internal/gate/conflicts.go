package gate

import (
	"cmp"
	"fmt"

	"terraform-provider-googlesubs/internal/reconcile"
)

// This file words the conflicts that the registry finds.

// HowToAbandon is the advice for a user who does not want a deletion policy to run.
const HowToAbandon = `To only forget it, set deletion_policy = "ABANDON" and apply that first. ` +
	"A destroy uses the policy in the state, and not the one in the configuration."

// HowToDropDeposed is the advice for the object that create_before_destroy leaves behind when its
// destroy fails. Editing the configuration cannot change that object's deletion policy.
const HowToDropDeposed = " If the plan calls it a deposed object, run terraform state rm on the resource, and apply to adopt it again."

const (
	howToMove = "That happens when a resource or a for_each key is renamed, or when a count list shifts. " +
		"Add a moved block from the old address to the new one. "
	howToSeparate = "If they are different things, remove the one and add the other in separate applies."
)

func fatal(summary, remedy string) reconcile.Obstacle {
	return reconcile.Obstacle{Summary: summary, Remedy: remedy, Fatal: true}
}

func (p party) kind() string { return cmp.Or(p.book, "a resource") }

func policyHarms(name string, kept, removed party) reconcile.Obstacle {
	summary := "This plan runs a deletion policy on something that it still declares: " + name
	if kept.uncertain {
		summary = "This plan runs a deletion policy on something that it may still declare: " + name
	}
	destroyed := "One resource is destroyed with deletion_policy = " + removed.policy
	switch {
	case kept.book != "" && kept.uncertain:
		return fatal(summary, fmt.Sprintf("%s, and %s may list %s in a row that cannot be read yet. %s",
			destroyed, kept.book, removed.name, HowToAbandon))
	case kept.book != "":
		return fatal(summary, fmt.Sprintf("%s, while %s has a row that relies on %s. %s If the policy is meant to run, delete the row.",
			destroyed, kept.book, removed.name, HowToAbandon))
	case kept.uncertain:
		return fatal(summary, destroyed+", and a new one like it has a value that is not known until apply, so it may turn out the same. "+
			howToMove+howToSeparate)
	}
	return fatal(summary, destroyed+", while another relies on the same thing. "+howToMove+HowToAbandon+HowToDropDeposed)
}

func recordIsLost(name string, writer party) reconcile.Obstacle {
	const destroyed = "One resource is destroyed, with the only record of what it has sent, while "
	summary := "This plan forgets a write, and could make it again: " + name
	switch {
	case writer.book != "":
		return fatal(summary, destroyed+writer.book+" writes to the same thing. Keep the resource until its plan has no warning.")
	case writer.uncertain:
		return fatal(summary, destroyed+"another, with a value that is not known until apply, may write to the same thing. "+
			howToMove+howToSeparate)
	}
	return fatal(summary, destroyed+"another writes to the same thing. "+howToMove+howToSeparate)
}

func replacedTwice(own party) reconcile.Obstacle {
	return fatal("Another resource replaces what this one relies on: "+own.name,
		"Two resources or books switch away from the same subscription, or one buys what the other switches away from. "+
			"What each sends would depend on which is applied first, so the plan cannot name it. "+
			"Keep each switch in one place, and apply a chain of switches one at a time.")
}

func wouldRepeat(planner, holder party) reconcile.Obstacle {
	return fatal("One resource would repeat a write that another has left unconfirmed: "+planner.name,
		fmt.Sprintf("An earlier apply of %s sent this write, and no read has shown its result. Google could carry it out twice. "+
			"Leave the write out of %s until the plan has no warning about the earlier one.",
			cmp.Or(holder.book, "one resource"), cmp.Or(planner.book, "the second resource")))
}

func refundedTwice(order string, own, other party) reconcile.Obstacle {
	return fatal("This plan would refund order "+order+" twice",
		fmt.Sprintf("The writes to %s and to %s both pay it back, because revoking a purchase refunds its latest order. "+
			"Keep one of the two. To refund the order and also end access, set revoke = true on its googlesubs_play_order.", other.name, own.name))
}

func oppositeGoals(argument reconcile.Argument, own, other goal) reconcile.Obstacle {
	obstacle := reconcile.Obstacle{
		Argument: argument,
		Summary:  fmt.Sprintf("Two resources give %s opposite goals for %s", own.name, argument),
		Remedy: fmt.Sprintf("This one asks for %s, and another for %s, so each apply undoes the one before. "+
			"Keep one resource for it, or make them agree.", own.value, other.value),
	}
	if own.book != "" || other.book != "" {
		obstacle.Remedy = fmt.Sprintf("In %s it is %s, and in %s it is %s, so one undoes what the other writes. "+
			"Manage it in one place, or make them agree.", own.kind(), own.value, other.kind(), other.value)
	}
	return obstacle
}
