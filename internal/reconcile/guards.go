package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-googlesubs/internal/tally"
)

// Guards apply to every target, so a planner does not have to check them.
type Guards struct {
	TestOnly bool
	// Unconfirmed lists the writes that earlier runs sent for the target, and that no read has shown.
	Unconfirmed Record
	// SendAgain lists the IDs of the unconfirmed writes that the user has found did not land.
	SendAgain []string
}

// Guard takes out of a plan the steps that may not be sent, and says why.
func Guard[O, A any](guards Guards, target Target[O, A], observed O, plan Plan[A]) Plan[A] {
	if !slices.ContainsFunc(plan.Steps, func(step Step[A]) bool { return !step.IsOnlyListed() }) {
		return plan
	}
	if guards.TestOnly {
		if subject := target.Subject(observed); !subject.Test {
			return plan.withhold(0, notATest(target.String(), subject, plan.Steps))
		}
	}
	return Withhold(guards, plan)
}

func notATest[A any](name string, subject Subject, steps []Step[A]) Obstacle {
	asked := slices.IndexFunc(steps, func(s Step[A]) bool { return !s.Drift })
	return Obstacle{
		Argument: steps[max(asked, 0)].Argument, Fatal: asked >= 0,
		Summary: cmp.Or(subject.NotATest.Problem, "Nothing shows that "+name+" is for testing") + ", and test_only is set",
		Remedy:  cmp.Or(subject.NotATest.Remedy, "Remove test_only to change it."),
	}
}

var sentAgain = Caution{Key: "sent again", Text: "An earlier apply sent this too, and send_again says that it did not take effect."}

// Withhold takes out the first step that an earlier run left unconfirmed, and all after
// it, which may rest on it. Unlike Guard, it needs no read.
func Withhold[A any](guards Guards, plan Plan[A]) Plan[A] {
	for i, step := range plan.Steps {
		switch sent, found := guards.Unconfirmed.find(step.Key); {
		case !found:
		case slices.Contains(guards.SendAgain, sent.ID):
			plan.Steps = slices.Clone(plan.Steps)
			plan.Steps[i].AddCaution(sentAgain)
		default:
			return plan.withhold(i, Obstacle{
				Argument: step.Argument, Summary: "An earlier " + tally.UnconfirmedWords + ", and is not sent again: " + step.Summary,
				Remedy: sent.wayOut(step.WhereToLook),
			})
		}
	}
	return plan
}

func (p Plan[A]) withhold(from int, why Obstacle) Plan[A] {
	p.Steps, p.Withheld = p.Steps[:from:from], p.Steps[from:]
	p.Obstacles = append(slices.Clip(p.Obstacles), why)
	return p
}
