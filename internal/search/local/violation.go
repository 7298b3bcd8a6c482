package local

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

type signedVar struct {
	x     int
	holds bool
}

// truth returns a node that is 1 when e holds, and else 0.
func (b *builder) truth(e *ir.Expr) nodeID {
	if e.Op == ir.OpOr {
		// Truths change less often than degrees of violation do.
		var holding form
		for _, part := range e.Args {
			b.addTo(&holding, 1, b.truth(part))
		}
		return b.linear(kindNonZero, holding)
	}
	var needs guards
	f, k, ok := b.comparison(&needs, e)
	switch {
	case !ok:
		return b.linear(kindZero, b.formOf(b.violation(e, true)))
	case len(needs) > 0:
		return b.linear(kindZero, b.formOf(append(needs, b.compared(f, k, true))...))
	}
	return b.linear(k, f)
}

// comparison states e, if it can, as a sum and the kind of node that is its truth.
func (b *builder) comparison(needs *guards, e *ir.Expr) (f form, k kind, ok bool) {
	switch {
	case !e.Op.IsBool():
		return b.sum(needs, e), kindNonZero, true
	case len(e.Args) != 2 || e.Op > ir.OpLe:
		return form{}, 0, false
	}
	f = b.sum(needs, e.Args...)
	f.constant += oneIf(e.Op == ir.OpLt)
	return f, [...]kind{kindZero, kindNonZero, kindAtMost, kindAtMost}[e.Op-ir.OpEq], true
}

// compared returns how far a comparison is from being true, or from being false.
func (b *builder) compared(f form, k kind, holds bool) nodeID {
	switch {
	case k == kindAtMost && holds:
		return b.linear(kindExcess, f)
	case k == kindAtMost:
		return b.linear(kindExcess, f.scaled(-1, 1))
	case (k == kindZero) == holds:
		return b.linear(kindDistance, f)
	}
	return b.linear(kindZero, f)
}

// violation returns how far e is from holding or, without holds, from not holding.
func (b *builder) violation(e *ir.Expr, holds bool) nodeID {
	switch e.Op {
	case ir.OpNot:
		return b.violation(e.Args[0], !holds)
	case ir.OpAnd, ir.OpOr, ir.OpImp:
		parts := make([]nodeID, len(e.Args))
		for i, a := range e.Args {
			parts[i] = b.violation(a, holds != (e.Op == ir.OpImp && i == 0))
		}
		if (e.Op == ir.OpAnd) == holds {
			return b.allOf(parts...)
		}
		return b.anyOf(parts...)
	case ir.OpXor, ir.OpIff:
		return b.parity(e, holds)
	case ir.OpVar:
		if x := int(e.Value); x < len(b.domains) {
			return b.booleanViolation(signedVar{x, holds})
		}
	}
	var needs guards
	degree := b.relation(&needs, e, holds)
	switch {
	case len(needs) == 0:
		return degree
	case holds:
		return b.allOf(append(needs, degree)...)
	}
	return b.anyOf(degree, b.linear(kindZero, b.formOf(needs...)))
}

// booleanViolation looks through a Boolean to the test that defines it, whose
// degree says more than 0 or 1.
func (b *builder) booleanViolation(v signedVar) nodeID {
	degree, known := b.degrees[v]
	if known {
		return degree
	}
	if test := b.definitions[v.x].expr; test != nil && test.Op.IsBool() && b.domains[v.x].Contains(0) && b.domains[v.x].Contains(1) {
		degree = b.violation(test, v.holds)
	} else {
		degree = b.compared(b.formOf(b.variable(nil, v.x)), kindNonZero, v.holds)
	}
	b.degrees[v] = degree
	return degree
}

// relation is violation for a test on integers that are all defined.
func (b *builder) relation(needs *guards, e *ir.Expr, holds bool) nodeID {
	if f, k, ok := b.comparison(needs, e); ok {
		return b.compared(f, k, holds)
	}
	if e.Op == ir.OpIn {
		set := e.Set
		if !holds {
			set = set.Complement()
		}
		return b.outside(b.sum(needs, e.Args[0]), set)
	}
	args := b.integers(needs, e.Args)
	switch {
	case len(args) < 2:
		return b.constant(oneIf(!holds))
	case e.Op == ir.OpNe:
		return b.compared(b.formOf(b.distinct(args, nil, true)), kindAtMost, holds)
	}
	return b.compared(b.formOf(b.distinct(args, nil, false)).scaled(1, -1), kindAtMost, holds)
}

func (b *builder) parity(e *ir.Expr, holds bool) nodeID {
	var held form
	for _, a := range e.Args {
		b.addTo(&held, 1, b.truth(a))
	}
	n := int64(len(e.Args))
	table := make([]int64, n+1)
	for count := range n + 1 {
		switch spread := min(count, n-count); {
		case e.Op == ir.OpXor:
			table[count] = oneIf((count%2 == 1) != holds)
		case holds:
			table[count] = spread
		default:
			table[count] = oneIf(spread == 0)
		}
	}
	return b.lookup(held, b.store(table), ir.Interval{Hi: max(1, n/2)})
}

// body returns the degree of violation of a constraint that has been lowered.
func (b *builder) body(body ir.Body) nodeID {
	var needs guards
	switch c := body.(type) {
	case *ir.Expr:
		return b.violation(c, true)
	case *ir.Conditional:
		return b.anyOf(b.violation(c.If, false), b.body(c.Then))
	case ir.All:
		for _, part := range c {
			needs = append(needs, b.body(part))
		}
		return b.allOf(needs...)
	case *constraint.Disjunctive[*ir.Expr]:
		operands := b.integers(&needs, ir.Operands(c.Segments()))
		return b.allOf(append(needs, b.noOverlap(overlaps{boxes: len(c.Tasks), axes: 1, zeroIgnored: true, changeovers: c.Changeovers}, operands))...)
	case *constraint.Cumulative[*ir.Expr]:
		body = c.Plain()
	}
	operands := b.integers(&needs, ir.Operands(body))
	var degree nodeID
	switch c := body.(type) {
	case *constraint.AllDifferent[*ir.Expr]:
		degree = b.distinct(operands, c.Except, true)
	case *constraint.DifferentRows[*ir.Expr]:
		degree = b.differentRows(c, operands)
	case *constraint.Table[*ir.Expr]:
		degree = b.table(c, operands)
	case *constraint.Regular[*ir.Expr]:
		degree = b.regular(c.Automaton, operands)
	case *constraint.Lex[*ir.Expr]:
		degree = b.lex(c.Strict, operands)
	case *constraint.Precedence[*ir.Expr]:
		degree = b.precedence(c.Values, operands)
	case *constraint.Circuit[*ir.Expr]:
		degree = b.circuit(c, operands)
	case *constraint.NoOverlap[*ir.Expr]:
		degree = b.noOverlap(overlaps{boxes: len(c.Boxes), axes: c.Axes(), zeroIgnored: c.ZeroIgnored}, operands)
	case *constraint.Cumulative[*ir.Expr]:
		degree = b.cumulative(operands)
	default:
		// Any other constraint is judged by its definition.
		degree = b.byDefinition(body)
	}
	return b.allOf(append(needs, degree)...)
}

func (b *builder) byDefinition(body ir.Body) nodeID {
	scope, values := ir.Scope(body), make([]int64, len(b.domains))
	operands := make([]nodeID, len(scope))
	for i, x := range scope {
		operands[i] = b.variable(nil, x)
	}
	b.size += len(values) / 4
	return b.function(b.over(operands, ir.Interval{Hi: 1}), func(v []int64) int64 {
		for i, x := range scope {
			values[x] = v[i]
		}
		return oneIf(!body.Holds(values))
	})
}
