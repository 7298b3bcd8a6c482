package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

// readModes gives the tasks their modes.
func (r *scheduleReader) readModes() {
	r.chooser = newChooser(r)
	seeds := collect.Map(r.tasks, func(tasks []placedTask) (seeds []flat.Var) {
		for _, t := range tasks {
			seeds = append(seeds, r.attributes(t)...)
		}
		return seeds
	})
	for a, choices := range r.chooser.gather(seeds) {
		r.addModes(a, seeds[a], choices)
	}
}

// addModes lists the ways in which an activity's choices can be made. If it finds none that
// can be scheduled, the activity is given one in which its tasks are as small as they may be.
func (r *scheduleReader) addModes(a int, seeds, choices []flat.Var) {
	interrupt.Poll(r.stop)
	activity := &r.Activities[a]
	choices, assignments := r.chooser.enumerate(choices)
	activity.vars, activity.Modes = make([]flat.Var, 0, 1+len(choices)), make([]Mode, 0, len(assignments))
	r.own(a, activity.Start)
	for _, x := range choices {
		r.own(a, x)
	}
	starts := r.m.Domains[activity.Start].Intersect(ir.Range(-farthestTime, farthestTime))
	for _, assignment := range assignments {
		room := make([]value, 0, len(choices)+2) // for the start and an end too
		mode := Mode{Starts: starts, values: append(room, value{moves: true})}
		for _, v := range assignment {
			mode.values = append(mode.values, value{offset: v})
		}
		activity.Modes = append(activity.Modes, mode)
	}
	if len(activity.Modes) > 0 {
		r.addPausingLengths(a, seeds)
	}
	r.addMovingTimes(a)
	possible := activity.Modes[:0]
	for k := range activity.Modes {
		if r.addUses(a, &activity.Modes[k]) {
			possible = append(possible, activity.Modes[k])
		}
	}
	if len(possible) > 0 {
		activity.Modes = possible
		return
	}
	for _, t := range r.tasks[a] {
		if t.resource != nobody {
			r.cover(r.sources[t.resource], false)
		}
	}
	for _, x := range activity.vars[1:] {
		if r.owner[x] == int32(a) {
			r.owner[x] = nobody
		}
	}
	activity.vars, activity.Modes = activity.vars[:1], []Mode{{Starts: starts, values: []value{{moves: true}}}}
}

// own adds a variable to those of an activity.
func (r *scheduleReader) own(a int, x flat.Var) {
	activity := &r.Activities[a]
	if r.owner[x] != nobody && r.owner[x] != int32(a) {
		r.tied[x] = true
	} else if !r.m.Fixed(x) {
		r.owner[x], r.column[x] = int32(a), int32(len(activity.vars))
	}
	activity.vars = append(activity.vars, x)
}

// valueOf returns that of a variable in a mode of an activity, if it has one there.
func (r *scheduleReader) valueOf(a int, mode *Mode, x flat.Var) (v value, known bool) {
	column := -1
	switch {
	case r.owner[x] == int32(a):
		column = int(r.column[x])
	case r.m.Fixed(x):
		return value{offset: r.m.Min(x)}, true
	case r.tied[x]:
		column = slices.Index(r.Activities[a].vars, x)
	}
	if column < 0 {
		return v, false
	}
	return mode.values[column], true
}

// constantOf is valueOf for a variable that the mode alone decides.
func (r *scheduleReader) constantOf(a int, mode *Mode, x flat.Var) (constant int64, known bool) {
	v, known := r.valueOf(a, mode, x)
	return v.offset, known && v.chosen()
}

// addMovingTimes gives an activity the times that equations tie to its start, such as its end.
func (r *scheduleReader) addMovingTimes(a int) {
	activity := &r.Activities[a]
	for k := range activity.Modes {
		mode := &activity.Modes[k]
		for queue := []flat.Var{activity.Start}; len(queue) > 0; queue = queue[1:] {
			for _, i := range r.arcsOf(queue[0]) {
				p := &r.arcs[i]
				if !p.Tight || p.Before != queue[0] || !r.isTime[p.After] {
					continue
				}
				v, follows := r.follow(a, mode, p)
				if follows && r.owner[p.After] == nobody {
					r.own(a, p.After)
					for other := range activity.Modes {
						activity.Modes[other].values = append(activity.Modes[other].values, value{offset: r.m.Min(p.After), parked: true})
					}
				}
				if follows && r.owner[p.After] == int32(a) && mode.values[r.column[p.After]].parked {
					mode.values[r.column[p.After]], queue = v, append(queue, p.After)
				}
			}
		}
	}
}

// follow returns the later time of an equation, if that holds in a mode and the mode decides its terms.
func (r *scheduleReader) follow(a int, mode *Mode, p *Precedence) (v value, follows bool) {
	condition, known := r.constantOf(a, mode, p.When.Var)
	if !known || !p.When.Accepts(condition) {
		return v, false
	}
	in := inMode{scheduleReader: r, a: a, mode: mode}
	later := in.total(flat.Sum{Terms: p.Terms, Offset: p.Lag}).plus(1, in.line(p.Before))
	v = value{offset: later.offset, moves: true, pauses: later.pauses == 1}
	return v, !in.unknown && !in.parked && v.line() == later && max(v.offset, -v.offset) <= farthestTime
}

// addUses reports whether the mode can be scheduled.
func (r *scheduleReader) addUses(a int, mode *Mode) bool {
	possible := true
	mode.Uses = make([]Use, 0, min(len(r.tasks[a]), usualUses))
	for _, t := range r.tasks[a] {
		use, takes := t.use(func(x flat.Var) int64 {
			v, known := r.valueOf(a, mode, x)
			possible = possible && known && (v.chosen() || x == t.Length && v.line() == line{pauses: 1, offset: v.offset})
			return v.offset
		})
		if !takes || use.Length == 0 && r.Renewables[use.Resource].Neighbours == nil {
			continue
		}
		length, _ := r.valueOf(a, mode, t.Length)
		use.Pauses = length.pauses
		start, _ := r.valueOf(a, mode, t.Start)
		possible = possible && (t.Start == r.Activities[a].Start || start == value{moves: true}) && use.Length <= longestSpan
		mode.Length = max(mode.Length, use.Length)
		if use.Amount == 0 {
			continue
		}
		if last := len(mode.Uses) - 1; last >= 0 && mode.Uses[last].Resource == use.Resource {
			// Two tasks that start together are taken for one that is as long as either.
			use.Amount, use.Length = use.Amount+mode.Uses[last].Amount, max(use.Length, mode.Uses[last].Length)
			use.Pauses, mode.Uses = use.Pauses || mode.Uses[last].Pauses, mode.Uses[:last]
		}
		possible = possible && use.Amount <= r.Renewables[use.Resource].Capacity
		mode.Uses = append(mode.Uses, use)
	}
	return possible
}
