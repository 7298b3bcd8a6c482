package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Unbounded, or its negation, is a side of a step that is open. It is past every
// difference of two values.
const Unbounded = 2*ir.Limit + 1

// Accumulation is a quantity that builds up along successors, such as a load or the time.
// If Next[i] names node j, counted from Base, then Arriving[j] - Leaving[i] lies from
// Least to Most of that arc. Without Most, as where a vehicle may wait, it has no ceiling.
//
// Where lists differ, List has that of each node, or -1. It chooses the matrices of the arc
// that leaves the node, and both levels of that arc lie Within the bounds of the list.
type Accumulation[T Operand] struct {
	Next, Leaving, Arriving []T
	List                    []T
	Base                    int64
	Least, Most             Matrices      `text:"-"` // the same, if the steps are exact
	Within                  []ir.Interval `text:"-"` // by list, or none
}

func (*Accumulation[T]) Name() string        { return "accumulation" }
func (c *Accumulation[T]) Successors() []T   { return c.Next }
func (c *Accumulation[T]) Rules() []*ir.Expr { return collect.Map(Parts(c), Decompose) }
func (c *Accumulation[T]) Frame() ir.All     { return listsInRange(c.List, c.Lists()) }

func (c *Accumulation[T]) EachOperand(visit func(*T)) {
	each(visit, c.Next, c.Leaving, c.Arriving, c.List)
}

func (c *Accumulation[T]) Nodes() int64 {
	return sizeOver(len(c.Next), slices.Concat(c.Least, c.Most)) + perRule*int64(len(c.Next))*int64(len(c.Within))
}

// Lists returns how many lists it tells apart.
func (c *Accumulation[T]) Lists() int { return max(len(c.Least), len(c.Within)) }

func (c *Accumulation[T]) WellFormed() bool {
	n, lists := len(c.Next), c.Lists()
	listed := len(c.List) == n && (len(c.Within) == 0 || len(c.Within) == lists) || len(c.List) == 0 && lists == 1 && len(c.Within) == 0
	capped := len(c.Most) == 0 || len(c.Most) == len(c.Least) && c.Most.wellFormed(n, lists)
	return len(c.Leaving) == n && len(c.Arriving) == n && listed && capped && c.Least.wellFormed(n, lists)
}

// IsExact reports whether each arc adds just its least step.
func (c *Accumulation[T]) IsExact() bool { return slices.Equal(c.Least, c.Most) }

// StepOn returns what an arc may add on a list.
func (c *Accumulation[T]) StepOn(list, from, to int) ir.Interval {
	least := c.Least.On(list)
	step := ir.Interval{Lo: least.At(from, to), Hi: Unbounded}
	if len(c.Most) > 0 {
		step.Hi = step.Lo
		if most := c.Most.On(list); most != least {
			step.Hi = most.At(from, to)
		}
	}
	return step
}

// Step returns what an arc may add on any list.
func (c *Accumulation[T]) Step(from, to int) ir.Interval {
	step := c.StepOn(0, from, to)
	for list := 1; list < len(c.Least); list++ {
		step = step.Join(c.StepOn(list, from, to))
	}
	return step
}

func (c *Accumulation[T]) Holds(values []int64) bool {
	arcs, linked := arcsOf(values, c.Next, c.List, c.Base, c.Lists())
	levels, defined := evalAll(values, c.Leaving, c.Arriving)
	if !linked || !defined {
		return false
	}
	for from, a := range arcs {
		before, after, step := levels[from], levels[len(arcs)+a.to], c.StepOn(a.list, from, a.to)
		if !step.Has(after-before) || c.Least.On(a.list).Bars(step.Lo) {
			return false
		}
		if len(c.Within) > 0 && a.list >= 0 && (!c.Within[a.list].Has(before) || !c.Within[a.list].Has(after)) {
			return false
		}
	}
	return true
}

// Derived refuses an open step too: only an implied accumulation, which is never decomposed, has one.
func (c *Accumulation[T]) Derived() []*ir.Expr {
	step := ir.Const(slices.Concat(c.Least, c.Most).Bounds().Magnitude())
	derived := []*ir.Expr{ir.Const(c.Base)}
	for _, within := range c.Within {
		derived = append(derived, ir.Const(within.Lo), ir.Const(within.Hi))
	}
	for _, level := range c.Leaving {
		derived = append(derived, sum(level.Expr(), step))
	}
	return derived
}

func (c *Accumulation[T]) EachLink(require func(*ir.Expr)) {
	least, most := newArcReader(c.Next, c.List, c.Base, c.Least), newArcReader(c.Next, c.List, c.Base, c.Most)
	arriving, exact := exprs(c.Arriving), c.IsExact()
	for from, next := range exprs(c.Next) {
		before, after := c.Leaving[from].Expr(), entry(arriving, next, c.Base)
		lowest := sum(before, least.at(from, require))
		switch {
		case exact:
			require(eq(lowest, after))
		case len(c.Most) == 0:
			require(le(lowest, after))
		default:
			require(and(le(lowest, after), le(after, sum(before, most.at(from, require)))))
		}
	}
	c.EachBound(require)
}

// EachBound gives the links that keep the levels within the bounds of their lists.
func (c *Accumulation[T]) EachBound(require func(*ir.Expr)) {
	lists := map[ir.Interval][]int64{}
	var distinct []ir.Interval
	for list, within := range c.Within {
		if lists[within] == nil {
			distinct = append(distinct, within)
		}
		lists[within] = append(lists[within], int64(list))
	}
	arriving := exprs(c.Arriving)
	for _, within := range distinct {
		alike, lo, hi := ir.DomainOf(lists[within]...), ir.Const(within.Lo), ir.Const(within.Hi)
		for from, list := range exprs(c.List) {
			if list.Op == ir.OpConst && !alike.Contains(list.Value) {
				continue
			}
			before, after := c.Leaving[from].Expr(), entry(arriving, c.Next[from].Expr(), c.Base)
			require(implies(ir.In(list, alike), and(le(lo, before), le(before, hi), le(lo, after), le(after, hi))))
		}
	}
}
