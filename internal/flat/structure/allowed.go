package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// restrictStarts narrows the starts of each mode by the items that speak of its activity alone:
// deadlines, calendars, and rules on the choices. Modes that are left without a start go.
func (r *scheduleReader) restrictStarts() {
	for a := range r.Activities {
		for _, x := range r.Activities[a].vars[1:] {
			if r.isTime[x] {
				r.restrict(a, func(in *inMode) ir.Domain { return in.within(x, r.m.Domains[x]) })
			}
		}
	}
	for item := range r.Items() {
		if a := r.subject(item); a != nobody && !r.Covers(item) {
			r.cover(item, r.restrict(a, func(in *inMode) ir.Domain { return in.item(item) }))
		}
	}
	for a := range r.Activities {
		r.Activities[a].Modes = slices.DeleteFunc(r.Activities[a].Modes, func(mode Mode) bool { return len(mode.Starts) == 0 })
	}
}

// subject returns the one activity that an item speaks of, or nobody. A guard stands for what it implies.
func (r *scheduleReader) subject(item flat.Item) int {
	subject, anyOwner := int32(nobody), int32(nobody)
	for _, x := range r.scope(item) {
		a := r.owner[x]
		if a == nobody && r.isGuard[x] {
			a = r.guarded(x)
		}
		switch {
		case a == nobody, !r.tied[x] && subject != nobody && subject != a:
			return nobody
		case !r.tied[x]:
			subject = a
		}
		anyOwner = a
	}
	if subject == nobody {
		return int(anyOwner)
	}
	return int(subject)
}

// guarded returns the owner of the first time that shares an item with a guard.
func (r *scheduleReader) guarded(x flat.Var) int32 {
	for _, item := range r.fewUses(x) {
		for _, y := range r.scope(item) {
			if item.Kind != flat.InGlobal && r.isTime[y] && r.owner[y] != nobody {
				return r.owner[y]
			}
		}
	}
	return nobody
}

// restrict keeps each mode to the starts that a rule allows, unless that leaves none at all.
// It reports whether the rule then surely holds.
func (r *scheduleReader) restrict(a int, allowed func(*inMode) ir.Domain) (holds bool) {
	modes := r.Activities[a].Modes
	narrowed, some := make([]ir.Domain, 0, 8), false
	holds = true
	var in inMode
	for k := range modes {
		in = inMode{scheduleReader: r, a: a, mode: &modes[k]}
		starts := modes[k].Starts
		if len(starts) > 0 {
			set := allowed(&in)
			whole := len(set) == 1 && set.Min() <= starts.Min() && starts.Max() <= set.Max()
			// A parked time could have another value, so it rules out nothing.
			if !whole && !in.parked && !in.unknown {
				starts = r.intersect(starts, set)
			}
			holds = holds && !in.unknown && !in.loose && (whole || !in.parked)
		}
		narrowed, some = append(narrowed, starts), some || len(starts) > 0
	}
	for k := 0; some && k < len(modes); k++ {
		modes[k].Starts = narrowed[k]
	}
	return holds && some
}

// intersect returns the times in both sets. Once long calendars have been copied for many modes, it
// shares a part of the calendar instead, and gives up the intervals that a window cuts.
func (r *scheduleReader) intersect(a, b ir.Domain) ir.Domain {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) == 1 && r.copied > mostCopied {
		first, end := b.Locate(a.Min()), b.Locate(a.Max()+1)
		if first < len(b) && b[first].Lo < a.Min() {
			first++
		}
		if end-first >= leastShared {
			return b[first:end:end]
		}
	}
	both := a.Intersect(b)
	r.copied += len(both)
	return both
}
