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
// Least[i][j] to Most[i][j]. Without Most, as where a vehicle may wait, it has no ceiling.
// The two matrices may be one, and are only read.
type Accumulation[T Operand] struct {
	Next, Leaving, Arriving []T
	Base                    int64
	Least, Most             [][]int64 `text:"-"`
}

func (*Accumulation[T]) Name() string                 { return "accumulation" }
func (c *Accumulation[T]) EachOperand(visit func(*T)) { each(visit, c.Next, c.Leaving, c.Arriving) }
func (c *Accumulation[T]) Nodes() int64               { return 2 * pairs(len(c.Next)) }
func (c *Accumulation[T]) Rules() []*ir.Expr          { return collect.Map(Parts(c), Decompose) }

func (c *Accumulation[T]) WellFormed() bool {
	n := len(c.Next)
	isSquare := func(m [][]int64) bool {
		return len(m) == n && !slices.ContainsFunc(m, func(row []int64) bool { return len(row) != n })
	}
	return len(c.Leaving) == n && len(c.Arriving) == n && isSquare(c.Least) && (len(c.Most) == 0 || isSquare(c.Most))
}

// Step returns what an arc may add.
func (c *Accumulation[T]) Step(from, to int) ir.Interval {
	if len(c.Most) == 0 {
		return ir.Interval{Lo: c.Least[from][to], Hi: Unbounded}
	}
	return ir.Interval{Lo: c.Least[from][to], Hi: c.Most[from][to]}
}

func (c *Accumulation[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.Next, c.Leaving, c.Arriving)
	n := len(c.Next)
	for from := 0; defined && from < n; from++ {
		to := v[from] - c.Base
		if to < 0 || to >= int64(n) {
			return false
		}
		if rise, step := v[2*n+int(to)]-v[n+from], c.Step(from, int(to)); rise < step.Lo || rise > step.Hi {
			return false
		}
	}
	return defined
}

// Derived refuses an open step too: only an implied accumulation, which is never decomposed, has one.
func (c *Accumulation[T]) Derived() []*ir.Expr {
	derived := []*ir.Expr{ir.Const(c.Base)}
	for _, steps := range [...][][]int64{c.Least, c.Most} {
		for from, row := range steps {
			level := c.Leaving[from].Expr()
			derived = append(derived, sum(level, ir.Const(slices.Min(row))), sum(level, ir.Const(slices.Max(row))))
		}
	}
	return derived
}

func (c *Accumulation[T]) Frame() ir.All { return nil }

func (c *Accumulation[T]) EachLink(require func(*ir.Expr)) {
	arriving, numbers := exprs(c.Arriving), Numbers{}
	for from, next := range exprs(c.Next) {
		after := func(steps [][]int64) *ir.Expr {
			return sum(c.Leaving[from].Expr(), ir.Element(numbers.Of(steps[from]), next, c.Base))
		}
		level := ir.Element(arriving, next, c.Base)
		switch {
		case len(c.Most) == 0:
			require(le(after(c.Least), level))
		case slices.Equal(c.Least[from], c.Most[from]):
			require(eq(after(c.Least), level))
		default:
			require(and(le(after(c.Least), level), le(level, after(c.Most))))
		}
	}
}

// Numbers makes one expression of each number, so that a matrix of them costs a pointer a cell.
type Numbers map[int64]*ir.Expr

// Of returns the values as expressions.
func (known Numbers) Of(values []int64) []*ir.Expr {
	return collect.Map(values, func(v int64) *ir.Expr {
		if known[v] == nil {
			known[v] = ir.Const(v)
		}
		return known[v]
	})
}
