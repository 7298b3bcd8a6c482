package overlap

import (
	"context"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/snap"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// maxUnitsPerTick keeps the longest action well below task.Never.
const maxUnitsPerTick = 1 << 19

// Problem is a problem of package snap with only the atoms that are needed, and in a
// unit of time that divides the gap between dependent moments. It is only read.
type Problem struct {
	snap.Problem
	unit     *big.Rat
	gap      int64
	touches  int     // their number
	literals []int32 // the timed literals, among the actions
	longest  int64
}

// NewProblem prepares a problem whose ticks have the given length for plans with the
// given gap. The result is of no use if ctx has ended.
func NewProblem(ctx context.Context, whole *snap.Problem, tick, gap *big.Rat) *Problem {
	parts := int64(maxUnitsPerTick)
	if exact := new(big.Rat).Quo(gap, tick).Denom(); exact.IsInt64() {
		parts = min(parts, exact.Int64())
	}
	p := &Problem{unit: new(big.Rat).Quo(tick, big.NewRat(parts, 1))}
	p.gap = p.units(gap)
	needed, touched := task.NewSet(whole.Atoms, whole.Goal...), task.NewSet(snap.Roles*whole.Atoms)
	for i := range task.Until(ctx, len(whole.Actions)) {
		a := &whole.Actions[i]
		needed.AddAll(a.Conditions())
		touched.AddAll(slices.Concat(a.Start.Touches, a.End.Touches))
	}
	atom, touch := task.Renumber(needed, whole.Atoms, 0), task.Renumber(contested(touched, whole.Atoms), snap.Roles*whole.Atoms, 0)
	narrow := func(s snap.Snap) snap.Snap {
		narrowed := snap.Snap{Pre: atom.All(s.Pre), Add: atom.All(s.Add), Del: atom.All(s.Del), Touches: touch.All(s.Touches)}
		for _, e := range s.Effects {
			narrowed.Effects = append(narrowed.Effects, task.Effect{Pre: atom.All(e.Pre), Add: atom.All(e.Add), Del: atom.All(e.Del)})
		}
		return narrowed
	}
	p.Atoms, p.Init, p.Goal, p.touches = atom.Count, atom.All(whole.Init), atom.All(whole.Goal), touch.Count
	for i := range task.Until(ctx, len(whole.Actions)) {
		a := whole.Actions[i]
		a.Start, a.End, a.Invariant = narrow(a.Start), narrow(a.End), atom.All(a.Invariant)
		a.Duration, a.At = parts*a.Duration, parts*a.At
		p.Actions, p.longest = append(p.Actions, a), max(p.longest, a.Duration)
		if a.IsTimed() {
			p.literals = append(p.literals, i)
		}
	}
	return p
}

// contested returns all the touches of each fact that is touched in more than one way.
func contested(touched task.Set, facts int) task.Set {
	all := task.NewSet(snap.Roles * facts)
	for touch := range touched.All() {
		if others := clashes(touch); slices.ContainsFunc(others[:], touched.Has) {
			all.Add(touch)
			all.AddAll(others[:])
		}
	}
	return all
}

// clashes returns the other touches of the same fact.
func clashes(touch int32) [snap.Roles - 1]int32 {
	first := touch - touch%snap.Roles
	return [...]int32{first + (touch+1)%snap.Roles, first + (touch+2)%snap.Roles}
}

// units returns a time in the problem's units, rounded up.
func (p *Problem) units(time *big.Rat) int64 {
	x := new(big.Rat).Quo(time, p.unit)
	whole := new(big.Int).Add(x.Num(), x.Denom())
	whole.Quo(whole.Sub(whole, big.NewInt(1)), x.Denom())
	if whole.Cmp(big.NewInt(horizon)) > 0 {
		return horizon
	}
	return whole.Int64()
}

// horizon is the latest that a plan may end.
const horizon = task.Never / 2

// The snaps are numbered by their actions.
func startOf(action int32) int32 { return 2 * action }

func endOf(action int32) int32 { return 2*action + 1 }

func isEnd(s int32) bool { return s%2 == 1 }

func (p *Problem) action(s int32) *snap.Action { return &p.Actions[s/2] }

func (p *Problem) snap(s int32) *snap.Snap {
	if isEnd(s) {
		return &p.action(s).End
	}
	return &p.action(s).Start
}
