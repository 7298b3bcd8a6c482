package xcsp

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// weighted multiplies each item by its coefficient, if there are coefficients.
func (r *reader) weighted(n *node, list []*ir.Expr, coeffs *node) []*ir.Expr {
	if coeffs == nil {
		return list
	}
	factors, kind := r.list(coeffs), coeffs.name
	if kind == "coeffs" {
		kind = "coefficients"
	}
	r.sameLength(n, len(list), len(factors), kind)
	return r.mapped(list, func(i int, e *ir.Expr) *ir.Expr { return r.times(factors[i], e) })
}

func (r *reader) sum(n *node) ir.Body {
	terms := r.weighted(n, r.bag(r.child(n, "list")), r.optional(n, "coeffs"))
	return r.conditioned(n, r.over(ir.OpAdd, terms))
}

func (r *reader) count(n *node) ir.Body {
	list, values := r.bag(r.child(n, "list")), r.setOf(r.terms(r.child(n, "values")))
	one := len(values.Args) == 0 && values.Set.Size() == 1
	hits := r.mapped(list, func(_ int, e *ir.Expr) *ir.Expr {
		if one {
			return r.equals(e, values.Set.Min())
		}
		return r.membership(operatorIn, e, values)
	})
	return r.conditioned(n, r.over(ir.OpAdd, hits))
}

func (r *reader) nValues(n *node) ir.Body {
	return r.conditioned(n, ir.NValues(r.bag(r.child(n, "list")), r.exceptions(n)))
}

func (r *reader) cardinality(n *node) ir.Body {
	values := r.child(n, "values")
	list, counted, occurs := r.bag(r.child(n, "list")), r.values(values), r.terms(r.child(n, "occurs"))
	if len(occurs) != len(counted) {
		r.fail("cardinality has %d values but %d occurrences", len(counted), len(occurs))
	}
	r.spend(2 * len(occurs))
	ranges := make([]ir.Interval, len(occurs))
	occurs = r.mapped(occurs, func(k int, term *ir.Expr) *ir.Expr {
		switch {
		case term.Op != termSet || len(term.Args) > 0 || len(term.Set) > 1:
			return r.operand(term)
		case len(term.Set) == 0:
			return r.constant(-1) // no count lies in an empty range
		}
		ranges[k] = term.Set[0]
		return nil
	})
	return constraint.MixedCardinality(list, counted, occurs, ranges, r.boolAttr(values, "closed", false))
}

func (r *reader) knapsack(n *node) ir.Body {
	list, conditions := r.list(r.child(n, "list")), n.all("condition")
	var onWeight condition
	switch limit := r.optional(n, "limit"); {
	case limit == nil && len(conditions) == 2:
		onWeight = r.condition(conditions[0])
	case limit == nil || len(conditions) != 1:
		r.fail("knapsack takes two conditions: on the weight, then on the profit")
	case isTuples(limit):
		onWeight = r.condition(limit)
	default:
		onWeight = condition{operatorLe, r.single(limit)}
	}
	onProfit := r.condition(conditions[len(conditions)-1])
	position := func(name string) int { return slices.Index(n.children, r.child(n, name)) }
	if len(conditions) == 2 && position("profits") < position("weights") {
		r.fail("knapsack takes <weights> and their condition first, then <profits> and theirs")
	}
	total := func(name string) *ir.Expr { return r.over(ir.OpAdd, r.weighted(n, list, r.child(n, name))) }
	return ir.All{r.meets(total("weights"), onWeight), r.meets(total("profits"), onProfit)}
}

// flow balances what leaves each node against what enters it. Nodes count from
// the least that an arc names.
func (r *reader) flow(n *node) ir.Body {
	list, balance, arcs := r.list(r.child(n, "list")), r.list(r.child(n, "balance")), r.child(n, "arcs")
	ends := r.transpose(r.matrix(arcs))
	if len(ends) != 2 {
		r.fail("flow needs arcs such as (0,1)")
	}
	r.sameLength(n, len(list), len(ends[0]), "arcs")
	from, to := r.integers(arcs, ends[0]), r.integers(arcs, ends[1])
	first := min(r.hull(ends[0]).Lo, r.hull(ends[1]).Lo)
	r.spend(3 * (len(balance) + len(list)))
	net := make([][]*ir.Expr, len(balance))
	for i, x := range list {
		tail, head := from[i]-first, to[i]-first
		if max(tail, head) >= int64(len(net)) {
			r.fail("flow has %d balances, too few for the arc (%d,%d)", len(net), from[i], to[i])
		}
		net[tail] = append(net[tail], x)
		net[head] = append(net[head], r.times(r.constant(-1), x))
	}
	parts := ir.All{}
	for node, terms := range net {
		parts = append(parts, r.relate(operatorEq, r.over(ir.OpAdd, terms), balance[node]))
	}
	if r.optional(n, "weights") != nil || r.optional(n, "condition") != nil {
		parts = append(parts, r.conditioned(n, r.over(ir.OpAdd, r.weighted(n, list, r.child(n, "weights")))))
	}
	return parts
}
