package ground

import (
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/snap"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// Snaps is a problem whose plans are plans of PDDL 2.1.
type Snaps struct {
	Problem *snap.Problem // nil if the conservative model has all those plans
	Scale
	// Tail is how much longer the steps that grounding made up make a plan.
	Tail *big.Rat
}

// relax adds to r what holds for all the plans of PDDL 2.1, and the problem in which to find them.
func (g *grounder) relax(r *Result, p *snap.Problem) {
	p.Prune(g.ctx)
	scale := g.measureSnaps(p)
	if g.err != nil {
		return
	}
	floor := p.Earliest(g.ctx)
	if floor >= task.Never || p.Refute() {
		r.Unsolvable = true
		return
	}
	r.Floor = new(big.Rat).Add(scale.Bound(floor), r.offset)
	relaxed := p.Relax(g.ctx)
	r.Bounds, r.Unsolvable = Timed{relaxed.Task, scale}, relaxed.Unsolvable
	if relaxed.Exact {
		r.Bounds, r.Unsolvable = r.Plans, r.Plans.Task == nil
		return
	}
	if g.isPartial {
		p = g.snapProblem(g.variants, strict)
		p.Prune(g.ctx)
		scale = g.measureSnaps(p)
	}
	r.Snaps = Snaps{p, scale, g.tail()}
	if r.Plans.Task == nil {
		r.Plans.Scale = scale
	}
}

func (g *grounder) measureSnaps(p *snap.Problem) Scale {
	lengths := make([]length, 0, len(p.Actions))
	for i := range p.Actions {
		switch a := &p.Actions[i]; {
		case !a.IsPlain():
			lengths = append(lengths, length{a.Name, a.Line, a.Exact, &a.Duration})
		case a.IsTimed() && a.Time.Sign() > 0:
			lengths = append(lengths, length{exact: a.Time, ticks: &a.At})
		}
	}
	scale := g.measure(lengths, 1)
	p.Rounded = scale.Rounded
	return scale
}

// snapProblem leaves out the strict variants that keep an effect whose condition is of another moment.
func (g *grounder) snapProblem(variants []variant, how reading) *snap.Problem {
	p := &snap.Problem{Goal: slices.Clone(g.goal), Actions: make([]snap.Action, 0, len(variants)), Metric: g.metric(), Inexact: how == loose}
	for i := range task.Until(g.ctx, len(variants)) {
		v := &variants[i]
		p.Inexact = p.Inexact || len(v.reads) > 0 // which lock more in a task than they do here
		if a, usable := g.snapAction(v, how); usable && (how == loose || !slices.ContainsFunc(v.kept, keptEffect.spansMoments)) {
			p.Actions = append(p.Actions, a)
		}
	}
	p.Actions = append(p.Actions, g.timedActions()...)
	p.Init, p.Atoms = g.initialAtoms(), 2*len(g.facts)
	return p
}

// timedActions returns an action for the timed literals of each time.
func (g *grounder) timedActions() (actions []snap.Action) {
	for rest := g.timed; len(rest) > 0; {
		time, v := rest[0].time, variant{}
		for ; len(rest) > 0 && rest[0].time.Cmp(time) == 0; rest = rest[1:] {
			v.changes = append(v.changes, eventOf(rest[0].atom, pddl.AtStart))
		}
		a := snap.Action{Time: time, Start: v.snap(pddl.AtStart, strict)}
		_, a.Upsets = locksOf(v.changes)
		actions = append(actions, a)
	}
	return actions
}

// snapAction finds a variant unusable if it breaks its own invariant, or if it
// has no length and no net effect, as a move from a place to itself.
func (g *grounder) snapAction(v *variant, how reading) (a snap.Action, usable bool) {
	if v.duration != nil && v.duration.Sign() <= 0 {
		if _, useful := g.action(v, how); !useful {
			return a, false
		}
	}
	a.Start, a.End, a.Invariant = v.snap(pddl.AtStart, how), v.snap(pddl.AtEnd, how), atomsAt(v.needs, pddl.OverAll)
	_, a.Upsets = locksOf(v.changes)
	if how == strict {
		a.Upsets = task.Union(a.Upsets, a.Start.Del, a.End.Del)
	}
	a.Name, a.Line, a.Exact, a.Cost = g.name(v.instance), v.line(), v.duration, v.units
	return a, !slices.ContainsFunc(a.Invariant, func(atom int32) bool { return has(a.Start.Del, atom) })
}

// snap takes each loose kept effect to add its atoms, and to delete none.
func (v *variant) snap(when pddl.Moment, how reading) snap.Snap {
	s := snap.Snap{Pre: atomsAt(v.needs, when), Add: madeTrue(v.changes, when)}
	s.Del, s.Touches = opposites(s.Add), v.touches(when)
	if len(v.kept) == 0 {
		return s
	}
	s.Add = task.Union(s.Add, atomsAt(v.keptChanges(), when))
	if how == loose {
		s.Del = without(s.Del, s.Add)
		return s
	}
	s.Del = opposites(s.Add)
	for _, deletions := range []bool{true, false} { // an addition wins
		for _, k := range append([]keptEffect{{changes: v.changes}}, v.kept...) {
			atoms := slices.DeleteFunc(atomsAt(k.changes, when), func(atom int32) bool { return isNegation(atom) != deletions })
			if len(atoms) > 0 {
				s.Effects = append(s.Effects, task.Effect{Pre: atomsOf(k.needs), Add: atoms, Del: opposites(atoms)})
			}
		}
	}
	return s
}

func (k keptEffect) spansMoments() bool {
	events := slices.Concat(k.needs, k.changes)
	return slices.ContainsFunc(events, func(event int32) bool { return momentOf(event) != momentOf(events[0]) })
}

func (v *variant) touches(when pddl.Moment) []int32 {
	var touches []int32
	for _, atom := range atomsAt(slices.Concat(v.needs, v.reads, v.watches), when) {
		touches = append(touches, snap.Touch(factOf(atom), snap.Reads))
	}
	for _, atom := range atomsAt(slices.Concat(v.changes, v.keptChanges()), when) {
		role := snap.Adds
		if isNegation(atom) {
			role = snap.Deletes
		}
		touches = append(touches, snap.Touch(factOf(atom), role))
	}
	return task.Union(touches)
}
