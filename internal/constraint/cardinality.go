package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Cardinality requires Values[k] to occur in List exactly Occurs[k] times or, without
// Occurs, a number of times within Ranges[k]. With Closed, List takes no other value.
type Cardinality[T Operand] struct {
	List, Values, Occurs []T
	Ranges               []ir.Interval
	Closed               bool
}

func (*Cardinality[T]) Name() string                 { return "cardinality" }
func (c *Cardinality[T]) EachOperand(visit func(*T)) { each(visit, c.List, c.Values, c.Occurs) }
func (c *Cardinality[T]) Nodes() int64 {
	return perRule * int64(len(c.List)+1) * int64(len(c.Values)+1)
}
func (c *Cardinality[T]) Rules() []*ir.Expr { return c.OverCounts(plainCounts) }

func (c *Cardinality[T]) WellFormed() bool {
	return min(len(c.Occurs), len(c.Ranges)) == 0 && len(c.Occurs)+len(c.Ranges) == len(c.Values)
}

func (c *Cardinality[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.List, c.Values, c.Occurs)
	if !defined {
		return false
	}
	list, counted, occurs := v[:len(c.List)], v[len(c.List):][:len(c.Values)], v[len(c.List)+len(c.Values):]
	times := map[int64]int64{}
	for _, value := range list {
		times[value]++
	}
	for k, within := range c.Ranges {
		if n := times[counted[k]]; n < within.Lo || n > within.Hi {
			return false
		}
	}
	for k, n := range occurs {
		if times[counted[k]] != n {
			return false
		}
	}
	for _, value := range counted {
		delete(times, value)
	}
	return !c.Closed || len(times) == 0
}

func (c *Cardinality[T]) Confine(hull func([]T) ir.Interval, visit func([]T, ir.Interval)) int {
	visit(c.Occurs, positions(0, len(c.List)+1))
	if c.Closed {
		visit(c.List, hull(c.Values))
	}
	return len(c.Values)
}

func (c *Cardinality[T]) OverCounts(count Counter) (rules []*ir.Expr) {
	list, values := exprs(c.List), exprs(c.Values)
	equalTo := func(others []*ir.Expr, e *ir.Expr) []*ir.Expr {
		return collect.Map(others, func(other *ir.Expr) *ir.Expr { return eq(e, other) })
	}
	var counts []*ir.Expr
	isCounted := func(e *ir.Expr) *ir.Expr { return or(equalTo(values, e)...) }
	if slices.ContainsFunc(values, func(e *ir.Expr) bool { return e.Op != ir.OpConst }) {
		counts = collect.Map(values, func(v *ir.Expr) *ir.Expr { return sum(equalTo(list, v)...) })
	} else {
		numbers, _ := evalAll(nil, values)
		set := ir.DomainOf(numbers...)
		counts = count(list, slices.Repeat([]int64{1}, len(list)), numbers)
		isCounted = func(e *ir.Expr) *ir.Expr { return ir.In(e, set) }
	}
	if c.Closed {
		rules = collect.Map(list, isCounted)
	}
	for k, within := range c.Ranges {
		rules = append(rules, ir.In(counts[k], ir.Union(within)))
	}
	for k, n := range c.Occurs {
		rules = append(rules, eq(n.Expr(), counts[k]))
	}
	return rules
}

// MixedCardinality states counts that are an operand or, where that is nil, a range.
func MixedCardinality(list, values, occurs []*ir.Expr, ranges []ir.Interval, closed bool) ir.Body {
	if !slices.Contains(occurs, nil) {
		return &Cardinality[*ir.Expr]{List: list, Values: values, Occurs: occurs, Closed: closed}
	}
	ranged := &Cardinality[*ir.Expr]{List: list, Values: values, Ranges: slices.Clone(ranges), Closed: closed}
	exact := &Cardinality[*ir.Expr]{List: list}
	for k, n := range occurs {
		switch {
		case n == nil:
		case n.Op == ir.OpConst:
			ranged.Ranges[k] = ir.Interval{Lo: n.Value, Hi: n.Value}
		default:
			ranged.Ranges[k] = positions(0, len(list)+1)
			exact.Values, exact.Occurs = append(exact.Values, values[k]), append(exact.Occurs, n)
		}
	}
	if len(exact.Values) == 0 {
		return ranged
	}
	return ir.All{ranged, exact}
}
