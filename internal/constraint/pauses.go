package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Pauses puts breaks on the lists of a sequence, as for drivers. Next, Leaving, Arriving, List
// and Steps are those of the [Accumulation] that is the time, with nodes counted from 0.
//
// Break k belongs to the list Owners[k], and runs from Starts[k] for Lengths[k], which is
// positive. It lies on an arc of that list if it starts at or after the level of the tail and
// before that of the head. It then starts no sooner than the Stay at the tail allows and ends
// by the level of the head, and the arc takes its step and the lengths of all its breaks. So a
// break may interrupt a drive, but no service. Any other break is off duty: one that starts
// before Departures[k] also ends by then.
type Pauses[T Operand] struct {
	Starts, Departures            []T
	Next, Leaving, Arriving, List []T      `text:"-"`
	Owners, Lengths               []int64  // by break
	Stay                          []int64  `text:"-"` // by node
	Steps                         Matrices `text:"-"`
}

func (*Pauses[T]) Name() string        { return "pauses" }
func (c *Pauses[T]) Successors() []T   { return c.Next }
func (c *Pauses[T]) Rules() []*ir.Expr { return collect.Map(Parts(c), Decompose) }

func (c *Pauses[T]) EachOperand(visit func(*T)) {
	each(visit, c.Starts, c.Departures, c.Next, c.Leaving, c.Arriving, c.List)
}

func (c *Pauses[T]) Nodes() int64 {
	return sizeOver(len(c.Next), c.Steps) * int64(1+len(c.Starts))
}

// lists returns one more than the greatest list that a node may name.
func (c *Pauses[T]) lists() int {
	if len(c.Steps) > 1 {
		return len(c.Steps)
	}
	return Impassable - 1
}

func (c *Pauses[T]) WellFormed() bool {
	n, breaks := len(c.Next), len(c.Starts)
	byNode := len(c.Leaving) == n && len(c.Arriving) == n && len(c.List) == n && len(c.Stay) == n
	byBreak := len(c.Departures) == breaks && len(c.Owners) == breaks && len(c.Lengths) == breaks
	return byNode && byBreak && c.Steps.wellFormed(n, len(c.Steps)) && !slices.ContainsFunc(c.Lengths, func(length int64) bool { return length <= 0 })
}

func (c *Pauses[T]) Holds(values []int64) bool {
	arcs, linked := arcsOf(values, c.Next, c.List, 0, c.lists())
	levels, levelled := evalAll(values, c.Leaving, c.Arriving)
	times, timed := evalAll(values, c.Starts, c.Departures)
	if !linked || !levelled || !timed {
		return false
	}
	owned := map[int64][]int{}
	for k, list := range c.Owners {
		owned[list] = append(owned[list], k)
		if start, departure := times[k], times[len(c.Starts)+k]; start < departure && start+c.Lengths[k] > departure {
			return false
		}
	}
	for from, a := range arcs {
		before, after, paused := levels[from], levels[len(arcs)+a.to], int64(0)
		for _, k := range owned[int64(a.list)] {
			if times[k] < before || times[k] >= after {
				continue
			}
			if times[k] < before+c.Stay[from] || times[k]+c.Lengths[k] > after {
				return false
			}
			paused += c.Lengths[k]
		}
		steps := c.Steps.On(a.list)
		if step := steps.At(from, a.to); steps.Bars(step) || paused > 0 && before+step+paused > after {
			return false
		}
	}
	return true
}

func (c *Pauses[T]) Derived() (derived []*ir.Expr) {
	paused := sum(Numbers{}.Of(c.Lengths)...)
	longest, _ := paused.Bounds(nil)
	step, pause := ir.Const(c.Steps.Bounds().Magnitude()), ir.Const(longest.Magnitude())
	for from, level := range exprs(c.Leaving) {
		derived = append(derived, sum(level, step, pause, ir.Const(c.Stay[from])))
	}
	for k, start := range exprs(c.Starts) {
		derived = append(derived, sum(start, ir.Const(c.Lengths[k])), ir.Const(c.Owners[k]))
	}
	return append(derived, paused)
}

func (c *Pauses[T]) Frame() ir.All {
	frame := listsInRange(c.List, c.lists())
	for k, departure := range exprs(c.Departures) {
		start := c.Starts[k].Expr()
		frame = append(frame, or(le(departure, start), le(sum(start, ir.Const(c.Lengths[k])), departure)))
	}
	return frame
}

func (c *Pauses[T]) EachLink(require func(*ir.Expr)) {
	steps, arriving, starts := newArcReader(c.Next, c.List, 0, c.Steps), exprs(c.Arriving), exprs(c.Starts)
	for from, next := range exprs(c.Next) {
		list := c.List[from].Expr()
		before, after, paused := c.Leaving[from].Expr(), entry(arriving, next, 0), sum()
		require(ir.In(next, ir.Union(positions(0, len(c.Next)))))
		for k, start := range starts {
			if list.Op == ir.OpConst && list.Value != c.Owners[k] {
				continue
			}
			length := ir.Const(c.Lengths[k])
			onArc := and(equals(list, c.Owners[k]), le(before, start), lt(start, after))
			require(implies(onArc, and(le(sum(before, ir.Const(c.Stay[from])), start), le(sum(start, length), after))))
			paused.Args = append(paused.Args, ir.Apply(ir.OpMul, length, onArc))
		}
		require(or(equals(paused, 0), le(sum(before, steps.at(from, require), paused), after)))
	}
}
