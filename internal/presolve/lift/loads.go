package lift

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// loads reads how much work each task puts on a machine before the makespan.
type loads struct {
	*machines
	makespan flat.Var
	tails    map[flat.Var]int64
	leaving  map[flat.Var][]structure.Precedence // under conditions too
}

// addLoads states that the work on a machine with optional tasks fits before the makespan. The
// machine's propagator cannot tell that while the tasks are yet to be assigned.
func addLoads(p *edit.Editor) {
	s := structure.Of(p.Model)
	var flexible []*structure.Resource
	for _, r := range s.Stated() {
		optional := 0
		for _, t := range r.Tasks {
			if t.Optional && p.Boolean(t.Present) {
				optional++
			}
		}
		if r.Capacity == flat.NoVar && optional > 1 {
			flexible = append(flexible, r)
		}
	}
	if len(flexible) == 0 || s.Schedule().Makespan == flat.NoVar {
		return
	}
	l := &loads{newMachines(p), s.Schedule().Makespan, s.Schedule().Tails(p.Model), map[flat.Var][]structure.Precedence{}}
	l.findSwitches()
	for _, precedence := range s.Precedences() {
		l.leaving[precedence.Before] = append(l.leaving[precedence.Before], precedence)
	}
	for _, r := range flexible {
		l.add(r.Tasks)
	}
}

func (l *loads) add(tasks []flat.Task) {
	row := flat.Row{Terms: []flat.Term{{Coef: -1, Var: l.makespan}}, Origin: flat.NoOrigin}
	// The least time before the first task, and after the last.
	before, after := int64(edit.HeavySize), int64(edit.HeavySize)
	for _, t := range tasks {
		length, tail, leads := l.measure(t)
		if !leads || length <= 0 || tail < length || !l.Light(t.Start) || tail > edit.HeavySize/int64(len(tasks)) {
			continue
		}
		before, after = min(before, l.Min(t.Start)), min(after, tail-length)
		if t.Optional {
			row.Terms = append(row.Terms, flat.Term{Coef: length, Var: t.Present})
		} else {
			row.Constant -= length
		}
	}
	idle := min(before+after, l.Min(l.makespan)) // the row must hold without any task too
	row.Terms, row.Constant = flat.MergeTerms(row.Terms), row.Constant-idle
	if len(row.Terms) > 2 && l.Light(l.makespan) && l.Weight(&row) <= edit.HeavySize {
		l.Rows = append(l.Rows, row)
		l.Changes++
	}
}

// measure returns the least length of a task that is present, and the least time from its start to the makespan.
func (l *loads) measure(t flat.Task) (length, tail int64, leads bool) {
	present := flat.True()
	if t.Optional {
		present = l.Normal(flat.GE(t.Present, 1))
	}
	lengths := l.values(t.Length, l.synonyms[present])
	if len(lengths) == 0 {
		return 0, 0, false
	}
	length = lengths.Min()
	for _, p := range l.leaving[t.Start] {
		rest, known := l.tails[p.After]
		if !known || p.When != flat.True() && l.Normal(p.When) != present {
			continue
		}
		rest += p.Least(l.Model)
		if flat.Coefficient(p.Terms, t.Length) == 1 {
			rest += length - l.Min(t.Length)
		}
		tail, leads = max(tail, rest), true
	}
	return length, tail, leads
}
