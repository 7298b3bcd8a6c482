package fzn

import (
	"math"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// compareExactly posts the comparisons of quotients and functions that need no
// rounded value: a/b >= 0.35 is 20a >= 7b for b > 0, and sqrt(x) <= 6.5 is x <= 42.
func (r *reader) compareExactly() {
	for _, rule := range r.floats.rules {
		last := len(rule.operands) - 1
		usable := rule.divides || rule.function != nil && rule.function.monotone
		if usable && rule.link == 0 && rule.lacking == 1 && !slices.ContainsFunc(rule.operands[:last], r.isInexact) {
			r.floatVariable(rule.operands[last]).source = rule
		}
	}
	for _, rule := range r.floats.rules {
		if rule.row == nil || rule.posted || r.ctx.Err() != nil {
			continue
		}
		if test := r.exactRow(rule.row); test != nil {
			r.fillIn(rule, test)
		}
	}
	for _, x := range r.floats.order {
		if x.source != nil && r.ctx.Err() == nil {
			r.boundExactly(x)
		}
	}
	r.floats.prober = nil
}

func (r *reader) isInexact(e *ir.Expr) bool {
	return r.lacksDenominator(e) || e.Op == opFloat && r.numberAt(e).rounded
}

func (r *reader) hasSource(e *ir.Expr) bool {
	x := r.floatVariable(e)
	return x != nil && x.source != nil
}

// boundExactly posts the declared bounds of x as comparisons. If nothing else
// needs the value of x, it is never computed.
func (r *reader) boundExactly(x *floatVariable) {
	r.atVariable(x)
	needed := !r.problem.Vars[x.index].Hidden || x.index == r.problem.ObjectiveVar() ||
		slices.ContainsFunc(x.rules, func(rule *floatRule) bool { return !rule.posted && rule != x.source })
	for _, set := range x.sets {
		if len(set.Args) != 2 {
			needed = true
			continue
		}
		for side, sign := range []int64{-1, 1} {
			end, bound := floatOf(set.Args[side]), r.numberAt(set.Args[side])
			if end*float64(sign) >= noBound {
				continue
			}
			// A bound that MiniZinc computed may be rounded inward, unless it is plainly a fraction.
			const plainBits = 13
			bound.rounded = bound.doubt > 0 && bound.value.Denom().BitLen() > plainBits
			test := r.exactRow(&floatRow{ir.OpLe, []floatTerm{{integer(sign), ir.Var(x.index)}}, bound.times(integer(-sign))})
			if test == nil || isResidue(end) {
				needed = true
				continue
			}
			r.post(ir.Constraint{Body: test, Kind: "domain", Name: r.call.name})
		}
	}
	if needed {
		return
	}
	x.denominator, r.problem.Vars[x.index].Domain = big.NewInt(1), ir.Range(0, 0)
	if x.source.divides {
		r.fillIn(x.source, r.isNotZero(x.source.operands[1]))
	} else {
		r.fillIn(x.source, r.functionWithin(x.source, math.Inf(-1), math.Inf(1)))
	}
}

// exactRow returns the test for a row on quotients or on one function, or nil if it needs their values.
func (r *reader) exactRow(row *floatRow) *ir.Expr {
	const mostQuotients = 2
	var quotients, exact []floatTerm
	for _, t := range row.terms {
		switch x := r.floatVariable(t.operand); {
		case !r.hasSource(t.operand) && r.lacksDenominator(t.operand):
			return nil
		case !r.hasSource(t.operand):
			exact = append(exact, t)
		case x.source.divides:
			quotients = append(quotients, t)
		case len(row.terms) == 1:
			return r.invertedRow(row, x.source)
		default:
			return nil
		}
	}
	if len(quotients) == 0 || len(quotients) > mostQuotients || row.isRounded() {
		return nil
	}
	test := r.crossMultiplied(row, quotients, exact)
	if r.floats.overflow || r.overflows(test) {
		test = nil
	}
	r.floats.overflow = false
	return test
}

// crossMultiplied multiplies a row by its divisors, which turns it round where their product is negative.
func (r *reader) crossMultiplied(row *floatRow, quotients, exact []floatTerm) *ir.Expr {
	operand := func(t floatTerm, i int) *ir.Expr { return r.floatVariable(t.operand).source.operands[i] }
	timesDivisors := func(except int, factors ...*ir.Expr) *ir.Expr {
		for i, t := range quotients {
			if i != except {
				factors = append(factors, r.ownNumerator(operand(t, 1)))
			}
		}
		if len(factors) == 1 {
			return factors[0]
		}
		return r.over(ir.OpMul, factors)
	}
	divisors := timesDivisors(-1)
	weights, products := []*big.Rat{row.constant.value}, []*ir.Expr{divisors}
	for _, t := range exact {
		weights, products = append(weights, r.weight(t)), append(products, timesDivisors(-1, t.operand))
	}
	for i, t := range quotients {
		unit := new(big.Rat).SetFrac(r.denominator(operand(t, 1)), r.denominator(operand(t, 0)))
		weights, products = append(weights, times(t.coefficient.value, unit)), append(products, timesDivisors(i, r.ownNumerator(operand(t, 0))))
	}
	multiple := big.NewInt(1)
	for _, weight := range weights {
		multiple = lcm(multiple, weight.Denom())
	}
	total := r.over(ir.OpAdd, nil)
	for i, weight := range weights {
		if weight.Sign() != 0 {
			total.Args = append(total.Args, r.multiple(times(weight, whole(multiple)).Num(), products[i]))
		}
	}
	zero := r.constant(0)
	plain, turned := r.apply(row.op, total, zero), r.apply(row.op, zero, total)
	mayTurn := slices.ContainsFunc(quotients, func(t floatTerm) bool {
		divisor := operand(t, 1)
		return divisor.Op != ir.OpVar || r.hull(int(divisor.Value)).Lo < 0
	})
	if !mayTurn || row.op == ir.OpEq || row.op == ir.OpNe {
		return plain
	}
	return r.apply(ir.OpOr, r.apply(ir.OpAnd, r.apply(ir.OpLt, zero, divisors), plain), r.apply(ir.OpAnd, r.apply(ir.OpLt, divisors, zero), turned))
}

// invertedRow turns the comparison of a monotone function with a constant into one of its argument.
func (r *reader) invertedRow(row *floatRow, source *floatRule) *ir.Expr {
	coefficient := row.terms[0].coefficient
	bound := row.constant.times(coefficient.inverse())
	rounding := 10 * ownRounding // exp and pow enlarge that of their arguments
	if source.function.isRoot {
		rounding = printing
	}
	value, margin := -toFloat(bound.value), bound.doubt+rounding*bound.size()
	// The values from lo to hi count as equal to the bound, and those up to below or from above do not.
	lo, hi, inf := value-margin, value+margin, math.Inf(1)
	below, above := math.Nextafter(lo, -inf), math.Nextafter(hi, inf)
	switch rising := coefficient.value.Sign() > 0; {
	case row.op == ir.OpEq:
		return r.functionWithin(source, lo, hi)
	case row.op == ir.OpNe:
		return r.apply(ir.OpNot, r.functionWithin(source, lo, hi))
	case row.op == ir.OpLe && rising:
		return r.functionWithin(source, -inf, hi)
	case row.op == ir.OpLe:
		return r.functionWithin(source, lo, inf)
	case rising:
		return r.functionWithin(source, -inf, below)
	}
	return r.functionWithin(source, above, inf)
}

// functionWithin returns the test that a monotone function is defined, and from lo to hi.
func (r *reader) functionWithin(source *floatRule, lo, hi float64) *ir.Expr {
	operand := source.operands[0]
	span := curve{source.function, r.denominator(operand).Int64()}.between(ir.Around0(ir.Limit), lo, hi)
	argument, tests := r.ownNumerator(operand), r.over(ir.OpAnd, nil)
	if span.Empty() {
		return r.constant(0)
	}
	if span.Lo > -ir.Limit {
		tests.Args = append(tests.Args, r.apply(ir.OpLe, r.constant(span.Lo), argument))
	}
	if span.Hi < ir.Limit {
		tests.Args = append(tests.Args, r.apply(ir.OpLe, argument, r.constant(span.Hi)))
	}
	return tests
}
