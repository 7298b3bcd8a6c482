package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// readMilestones makes activities of the other times that arcs join to those of activities.
func (r *scheduleReader) readMilestones() {
	for a := 0; a < len(r.Activities); a++ {
		for _, own := range r.Activities[a].vars {
			if !r.isTime[own] {
				continue
			}
			for _, i := range r.arcsOf(own) {
				p := &r.arcs[i]
				if x := p.Before + p.After - own; r.owner[x] == nobody && r.isPlain(p) && r.isMilestone(x) {
					lengths := r.lengthsAfter(x)
					r.addModes(r.addActivity(x), lengths, r.chooser.gather([][]flat.Var{lengths})[0])
				}
			}
		}
	}
}

// isPlain reports whether an arc has no third time, and is no sum that gives the cost.
func (r *scheduleReader) isPlain(p *Precedence) bool {
	copies := r.structure.Cost().Copies
	if len(p.Terms) > 0 && (slices.Contains(copies, p.After) || slices.Contains(copies, p.Before)) && p.Tight {
		return false
	}
	return !slices.ContainsFunc(p.Terms, func(t flat.Term) bool { return r.isTime[t.Var] })
}

// isMilestone reports whether x can be scheduled as early as its arcs allow, and is worth it.
// One that only follows a single activity, such as a tardiness, is a function of that.
func (r *scheduleReader) isMilestone(x flat.Var) bool {
	if !r.mayBeTime(x) || r.chooser.isCore[x] || r.pausing[x] != nil || r.m.Min(x) > farthestTime || r.m.Max(x) < -farthestTime {
		return false
	}
	if body := r.definitions.Global(x); body != nil {
		maximum, is := body.(*flat.Maximum)
		if !is || maximum.Result.Negated || slices.ContainsFunc(maximum.List, func(v flat.View) bool { return v.Negated }) {
			return false
		}
		if item, _ := r.definitions.Item(x); len(r.scope(item)) > 2 {
			return true // of several times, even if only one can be the greatest
		}
	}
	if slices.ContainsFunc(r.fewUses(x), r.listsTask) {
		return false
	}
	earlier := flat.NoVar
	for _, i := range r.arcsOf(x) {
		p := &r.arcs[i]
		switch {
		case !r.isPlain(p):
		case p.Before == x:
			return true
		case earlier == flat.NoVar:
			earlier = p.Before
		case earlier != p.Before && (r.owner[earlier] == nobody || r.owner[earlier] != r.owner[p.Before]):
			return true
		}
	}
	return false
}

// listsTask reports whether an item is a table on a time of a task, which may tie another time to that.
func (r *scheduleReader) listsTask(item flat.Item) bool {
	if item.Kind != flat.InGlobal {
		return false
	}
	_, isTable := r.m.Globals[item.Index].Body.(*table)
	return isTable && slices.ContainsFunc(r.scope(item), func(x flat.Var) bool { return r.isTime[x] && r.owner[x] != nobody })
}

// lengthsAfter returns the variables of nobody that lengthen the arcs from a milestone: it may be a
// task that needs no resource.
func (r *scheduleReader) lengthsAfter(x flat.Var) (lengths []flat.Var) {
	for _, i := range r.arcsOf(x) {
		p := &r.arcs[i]
		if p.Before != x || p.When != flat.True() || !r.isPlain(p) {
			continue
		}
		for _, t := range p.Terms {
			if t.Coef > 0 && r.chooser.claimed[t.Var] == 0 && !r.isGuard[t.Var] {
				lengths = append(lengths, t.Var)
			}
		}
	}
	return lengths
}
