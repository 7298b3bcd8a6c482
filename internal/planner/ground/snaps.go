package ground

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/snap"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// relax adds to r what holds for all the plans of PDDL 2.1.
func (g *grounder) relax(r *Result, p *snap.Problem) {
	p.Prune(g.ctx)
	scale := g.measureSnaps(p)
	if g.err != nil {
		return
	}
	floor := p.Earliest(g.ctx)
	if floor >= task.Never {
		r.Unsolvable = true
		return
	}
	r.Floor = scale.Bound(floor)
	relaxed := p.Relax(g.ctx)
	r.Bounds, r.Unsolvable = Timed{relaxed.Task, scale}, relaxed.Unsolvable
	if relaxed.Exact {
		r.Bounds, r.Unsolvable = r.Plans, r.Plans.Task == nil
	}
}

func (g *grounder) measureSnaps(p *snap.Problem) Scale {
	lengths := make([]length, 0, len(p.Actions))
	for i := range p.Actions {
		if a := &p.Actions[i]; a.Exact != nil {
			lengths = append(lengths, length{a.Name, a.Line, a.Exact, &a.Duration})
		}
	}
	return g.measure(lengths, 1)
}

func (g *grounder) snapProblem(goal []int32) *snap.Problem {
	p := &snap.Problem{Goal: slices.Clone(goal), Actions: make([]snap.Action, 0, len(g.instances))}
	for i := range task.Until(g.ctx, len(g.instances)) {
		if a, usable := g.snapAction(g.instances[i]); usable {
			p.Actions = append(p.Actions, a)
		}
	}
	p.Init, p.Atoms = g.initialAtoms(), 2*len(g.facts)
	return p
}

// snapAction finds an instance unusable if it breaks its own invariant, or if it
// has no length and no net effect, as a move from a place to itself.
func (g *grounder) snapAction(in instance) (a snap.Action, usable bool) {
	if in.duration != nil && in.duration.Sign() <= 0 {
		if _, useful := g.action(in); !useful {
			return a, false
		}
	}
	var locks task.Action
	a.Start, a.End = g.snap(in, pddl.AtStart, &locks), g.snap(in, pddl.AtEnd, &locks)
	a.Invariant, a.Upsets = g.conditions(in, pddl.OverAll), task.Union(locks.Upsets)
	a.Name, a.Line, a.Exact = g.name(in), in.schema.Line, in.duration
	return a, !slices.ContainsFunc(a.Invariant, func(atom int32) bool { return has(a.Start.Del, atom) })
}

func (g *grounder) snap(in instance, when pddl.Moment, locks *task.Action) snap.Snap {
	s := snap.Snap{Pre: g.conditions(in, when), Add: g.effects(in, when, locks)}
	for _, atom := range s.Add {
		s.Del = append(s.Del, opposite(atom))
	}
	return s
}

func (g *grounder) conditions(in instance, when pddl.Moment) []int32 {
	var atoms []int32
	for _, c := range in.schema.conditions {
		if c.when == when && c.changes() {
			atoms = append(atoms, atomOf(g.intern(c, in.binding), c.negated))
		}
	}
	return task.Union(atoms)
}
