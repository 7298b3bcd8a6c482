package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// mostLinks is the largest decomposition that stands for a global which has no degree of its own.
const mostLinks = 1 << 22

// globalViolations returns degrees that are all 0 exactly where a global holds. The frame of
// a composite one is left to the items beside it.
func (b *builder) globalViolations(body flat.Body) guards {
	var parts guards
	switch c := body.(type) {
	case *flat.Maximum, *flat.Operation, *flat.Element, *flat.Lookup, *flat.NValues:
		return b.equalling(structure.ResultOf(c), c)
	case *constraint.Total[flat.Var]:
		return b.equalling(c.Result, c)
	case *flat.Formula:
		return b.expression(nil, c.Expr.Renamed(renaming(c.Scope)))
	case *flat.Conditional:
		then := constraint.Rewrite(c.Then, func(e *ir.Expr) *ir.Expr { return e.Renamed(renaming(c.Scope)) })
		return guards{b.provided(c.When, b.allOf(b.bodyViolations(then)...))}
	case *flat.Parity:
		return guards{b.parityOf(b.holding(c.Lits...), len(c.Lits), c.Odd)}
	case *flat.NotAllEqual:
		return guards{b.linear(kindExcess, b.formOf(b.distinct(b.nodesOf(c.List), nil, false)).scaled(-1, 2))}
	case *flat.AllDifferent:
		return guards{b.distinct(collect.Map(c.List, func(x flat.Shifted) nodeID { return b.linear(kindSum, b.shifted(x)) }), c.Except, true)}
	case *constraint.Sequence[flat.Var]:
		return b.sequence(c)
	case *constraint.Accumulation[flat.Var]:
		return b.accumulation(c)
	case *constraint.Calendar[flat.Var]:
		return guards{b.calendar(c)}
	case *constraint.Disjunctive[flat.Var]:
		operands := b.integers(&parts, ir.Operands(c.Segments()))
		return append(parts, b.noOverlap(overlaps{boxes: len(c.Tasks), axes: 1, zeroIgnored: true, changeovers: c.Changeovers}, operands))
	case *constraint.Cumulative[flat.Var]:
		operands := b.integers(&parts, ir.Operands(c.Plain()))
		return append(parts, b.cumulative(operands))
	case constraint.Counted:
		return b.expression(nil, c.OverCounts(b.loads)...)
	}
	if links := linksOf(body.(constraint.Global[flat.Var])); links != nil {
		return b.bodyViolations(links)
	}
	return guards{b.overOperands(body)}
}

// linksOf returns the simpler constraints that a global stands for, or nil if there are none or too many.
func linksOf(body constraint.Global[flat.Var]) (links ir.All) {
	switch c := body.(type) {
	case *constraint.Setups[flat.Var]:
		if n := int64(len(c.Previous)); n*n <= mostLinks/16 {
			return c.Plain()
		}
	case constraint.Composite:
		if body.Nodes() <= mostLinks {
			c.EachLink(func(test *ir.Expr) { links = append(links, test) })
		}
	}
	return links
}

// overOperands returns the degree of a global that takes its operands as they are.
func (b *builder) overOperands(body flat.Body) nodeID {
	var operands []nodeID
	body.EachOperand(func(x *flat.Var) { operands = append(operands, b.varNodes[*x]) })
	switch c := body.(type) {
	case *constraint.AllDifferent[flat.Var]:
		return b.distinct(operands, c.Except, true)
	case *constraint.DifferentRows[flat.Var]:
		return b.differentRows(c, operands)
	case *constraint.Table[flat.Var]:
		return b.table(c, operands)
	case *constraint.Regular[flat.Var]:
		return b.regular(c.Automaton, operands)
	case *constraint.Lex[flat.Var]:
		degree := b.lex(c.Strict, operands)
		b.orders[degree] = c
		return degree
	case *constraint.Precedence[flat.Var]:
		return b.precedence(c.Values, operands)
	case *constraint.Circuit[flat.Var]:
		return b.circuit(c, operands)
	case *constraint.NoOverlap[flat.Var]:
		return b.noOverlap(overlaps{boxes: len(c.Boxes), axes: c.Axes(), zeroIgnored: c.ZeroIgnored}, operands)
	}
	// Any other is judged by its definition.
	own, operands := compact(b, body.(constraint.Global[flat.Var]))
	return b.function(b.over(operands, ir.Interval{Hi: 1}), func(v []int64) int64 { return oneIf(!own.Holds(v)) })
}

// compact returns the same global over the variables from 0 on, and their nodes.
func compact[G constraint.Global[flat.Var]](b *builder, c G) (own G, operands []nodeID) {
	numbers := map[flat.Var]int{}
	renamed := constraint.Convert(c, func(x flat.Var) flat.Var {
		number := collect.Number(numbers, x)
		if number == len(operands) {
			operands = append(operands, b.varNodes[x])
		}
		return flat.Var(number)
	})
	return renamed.(G), operands
}

// bodyViolations is globalViolations for a constraint over expressions.
func (b *builder) bodyViolations(body ir.Body) (parts guards) {
	switch c := body.(type) {
	case *ir.Expr:
		return b.expression(nil, c)
	case ir.All:
		for _, part := range c {
			parts = append(parts, b.bodyViolations(part)...)
		}
		return parts
	case constraint.Composite:
		parts = b.bodyViolations(c.Frame())
	}
	own := constraint.Convert(body.(constraint.Global[*ir.Expr]), func(e *ir.Expr) flat.Var { return b.name(b.integer(&parts, e)) })
	return append(parts, b.globalViolations(own)...)
}

func renaming(scope []flat.Var) func(int) int { return func(i int) int { return int(scope[i]) } }

// equalling returns the violations of a global that computes x.
func (b *builder) equalling(x flat.Var, body flat.Body) (needs guards) {
	f := b.formOf(b.result(&needs, body))
	b.addTo(&f, -1, b.varNodes[x])
	return guards{b.allOf(append(needs, b.linear(kindDistance, f))...)}
}

// result returns what a global computes.
func (b *builder) result(needs *guards, body flat.Body) nodeID {
	switch c := body.(type) {
	case *flat.Maximum:
		return b.maximum(c)
	case *flat.Operation:
		return b.atom(needs, ir.Apply(c.Op, c.A.Expr(), c.B.Expr()))
	case *flat.Element:
		return b.element(append([]nodeID{b.index(needs, b.shifted(c.Index), len(c.List))}, b.nodesOf(c.List)...)...)
	case *flat.Lookup:
		b.need(needs, b.outside(b.shifted(c.Index), ir.Range(0, int64(len(c.Values)-1))))
		return b.lookup(b.shifted(c.Index), c.Values)
	case *flat.NValues:
		return b.distinct(b.nodesOf(c.List), c.Except, false)
	case *constraint.Calendar[flat.Var]:
		return supposing(b, c.Task.Length, 0, func() nodeID { return b.elapsed(c) })
	}
	return b.total(needs, body.(*constraint.Total[flat.Var]))
}

// globalValue returns the value that a global gives x, or the bound that a formula puts on it.
func (b *builder) globalValue(needs *guards, item flat.Item, x flat.Var) nodeID {
	body := b.global(item).Body
	if c, isFormula := body.(*flat.Formula); isFormula {
		return b.integer(needs, otherSide(c.Expr.Renamed(renaming(c.Scope)), x))
	}
	counted, isCounted := body.(constraint.Counted)
	if !isCounted {
		return b.result(needs, body)
	}
	if c, isChannel := body.(*constraint.Channel[flat.Var]); isChannel && b.counts[item] == nil && slices.Contains(b.nodesOf(c.X), noNode) {
		counted = &constraint.Channel[flat.Var]{X: c.Y, Y: c.X, XBase: c.YBase, YBase: c.XBase}
	}
	if b.counts[item] == nil {
		b.counts[item] = newCountTests(counted.OverCounts(b.loads), len(b.domains))
	}
	return b.integer(needs, b.counts[item].take(x))
}

func (b *builder) maximum(c *flat.Maximum) nodeID {
	sign := 1 - 2*oneIf(c.Result.Negated)
	view := func(v flat.View) form {
		return b.formOf(b.varNodes[v.Var]).scaled(sign*(v.Of(1)-v.Of(0)), sign*(v.Offset-c.Result.Offset))
	}
	if c.Result == (flat.View{Var: c.Result.Var}) && len(c.List) == 2 && c.List[0] == c.List[1].Neg() {
		return b.magnitude(view(c.List[0]))
	}
	return b.extremum(collect.Map(c.List, func(v flat.View) nodeID { return b.linear(kindSum, view(v)) }), c.Result.Negated)
}

// elapsed returns the length of a task that pauses, or some length outside its domain.
func (b *builder) elapsed(c *constraint.Calendar[flat.Var]) nodeID {
	own, operands := compact(b, c)
	hull := b.domains[c.Task.Length].Hull()
	within := ir.Interval{Lo: hull.Lo - 1, Hi: hull.Hi + 1}
	return b.function(b.over(operands, within), func(v []int64) int64 { return min(max(own.Elapsed(v), within.Lo), within.Hi) })
}

func (b *builder) calendar(c *constraint.Calendar[flat.Var]) nodeID {
	own, operands := compact(b, c)
	return b.function(b.over(operands, ir.Interval{Hi: maxDegree}), func(v []int64) int64 {
		if own.Holds(v) {
			return 0
		}
		gap := own.Elapsed(v) - v[own.Task.Length]
		return min(max(own.Shift(v), gap, -gap, 1), maxDegree)
	})
}

// lead adds the followers of the levels of a global, whether or not it is a requirement.
func (b *builder) lead(item flat.Item) {
	switch c := b.global(item).Body.(type) {
	case *constraint.Sequence[flat.Var]:
		b.leadLists(c)
	case *constraint.Accumulation[flat.Var]:
		b.leadLevels(c)
	}
}
