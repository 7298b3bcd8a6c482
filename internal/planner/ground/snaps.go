package ground

import (
	"math/big"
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
	r.Floor = new(big.Rat).Add(scale.Bound(floor), r.offset)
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

// snapProblem leaves out the strict variants that keep conditional effects, since a snap has none.
func (g *grounder) snapProblem(variants []variant, how reading) *snap.Problem {
	p := &snap.Problem{Goal: slices.Clone(g.goal), Actions: make([]snap.Action, 0, len(variants)), Metric: g.metric(), Inexact: how == loose}
	for i := range task.Until(g.ctx, len(variants)) {
		v := &variants[i]
		p.Inexact = p.Inexact || len(v.reads) > 0 // which lock more in a task than they do here
		if a, usable := g.snapAction(v, how); usable && (how == loose || len(v.kept) == 0) {
			p.Actions = append(p.Actions, a)
		}
	}
	p.Init, p.Atoms = g.initialAtoms(), 2*len(g.facts)
	return p
}

// snapAction finds a variant unusable if it breaks its own invariant, or if it
// has no length and no net effect, as a move from a place to itself.
func (g *grounder) snapAction(v *variant, how reading) (a snap.Action, usable bool) {
	if v.duration != nil && v.duration.Sign() <= 0 {
		if _, useful := g.action(v, how); !useful {
			return a, false
		}
	}
	a.Start, a.End, a.Invariant = v.snap(pddl.AtStart), v.snap(pddl.AtEnd), atomsAt(v.needs, pddl.OverAll)
	_, a.Upsets = locksOf(v.changes)
	a.Name, a.Line, a.Exact, a.Cost = g.name(v.instance), v.line(), v.duration, v.units
	return a, !slices.ContainsFunc(a.Invariant, func(atom int32) bool { return has(a.Start.Del, atom) })
}

// snap takes each kept effect to add its atoms, and to delete none.
func (v *variant) snap(when pddl.Moment) snap.Snap {
	s := snap.Snap{Pre: atomsAt(v.needs, when), Add: madeTrue(v.changes, when)}
	s.Del = opposites(s.Add)
	if len(v.kept) > 0 {
		s.Add = task.Union(s.Add, atomsAt(v.keptChanges(), when))
		s.Del = without(s.Del, s.Add)
	}
	return s
}
