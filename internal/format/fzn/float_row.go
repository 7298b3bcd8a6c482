package fzn

import (
	"math"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// floatTerm is a coefficient times a float or an integer.
type floatTerm struct {
	coefficient number
	operand     *ir.Expr
}

// floatRow says that a sum over distinct variables, plus a constant, compares so with zero.
type floatRow struct {
	op       ir.Op
	terms    []floatTerm
	constant number
}

func (r *reader) floatComparison(op ir.Op, a, b *ir.Expr) *floatRule {
	return r.rowRule(op, []floatTerm{{integer(1), a}, {integer(-1), b}})
}

func (c *call) floatLinear(op ir.Op) *floatRule {
	terms := []floatTerm{{integer(-1), c.term(2)}}
	if c.sameLength(0, 1) {
		for i, coefficient := range c.array(0) {
			terms = append(terms, floatTerm{c.numberAt(coefficient), c.array(1)[i]})
		}
	}
	return c.rowRule(op, terms)
}

// rowRule is the rule that a sum compares so with zero.
func (r *reader) rowRule(op ir.Op, terms []floatTerm) *floatRule {
	row := r.collect(op, terms)
	rule := &floatRule{row: row, roundedTest: func() *ir.Expr { return r.roundedRow(op, r.summands(row.terms), row.constant) }}
	for _, t := range row.terms {
		rule.operands = append(rule.operands, t.operand)
	}
	if op == ir.OpEq {
		rule.value = func(x *floatVariable) *fixed { return r.solvedValue(x, row) }
	}
	if row.isRounded() {
		return rule
	}
	rule.test = func() *ir.Expr { return r.scaledRow(op, row.terms, row.constant.value) }
	if op == ir.OpEq {
		rule.defines = func(x *floatVariable) *big.Int { return r.solvedDenominator(x, row.terms, row.constant.value) }
	}
	return rule
}

func (row *floatRow) isRounded() bool {
	return row.constant.rounded || slices.ContainsFunc(row.terms, func(t floatTerm) bool { return t.coefficient.rounded })
}

// collect leaves one term for each variable, and sums the others.
func (r *reader) collect(op ir.Op, terms []floatTerm) *floatRow {
	row := &floatRow{op: op, constant: integer(0)}
	places := map[int64]int{}
	var constants []floatTerm
	for _, t := range terms {
		place, seen := places[t.operand.Value]
		switch {
		case t.operand.Op != ir.OpVar:
			constants = append(constants, t)
		case seen:
			row.terms[place].coefficient = row.terms[place].coefficient.plus(t.coefficient)
		default:
			places[t.operand.Value], row.terms = len(row.terms), append(row.terms, t)
		}
	}
	row.terms = slices.DeleteFunc(row.terms, func(t floatTerm) bool { return t.coefficient.value.Sign() == 0 })
	for _, t := range constants {
		if !row.mayDrop(floatOf(t.operand)) {
			row.constant = row.constant.plus(t.coefficient.times(r.numberAt(t.operand)))
		}
	}
	return row
}

// mayDrop reports whether a constant is a residue, and nothing beside the coefficients.
func (row *floatRow) mayDrop(constant float64) bool {
	const negligible = 1e-4
	return isResidue(constant) && !slices.ContainsFunc(row.terms, func(t floatTerm) bool {
		return math.Abs(constant) > negligible*t.coefficient.size()
	})
}

// weight is a term's coefficient for the numerator of its variable.
func (r *reader) weight(t floatTerm) *big.Rat {
	return times(t.coefficient.value, reciprocal(r.denominator(t.operand)))
}

// solvedDenominator returns the denominator of x when an equation is solved for it.
func (r *reader) solvedDenominator(x *floatVariable, terms []floatTerm, constant *big.Rat) *big.Int {
	var own *big.Rat
	others := []*big.Rat{constant}
	for _, t := range terms {
		if r.floatVariable(t.operand) == x {
			own = t.coefficient.value
		} else {
			others = append(others, r.weight(t))
		}
	}
	denominator := big.NewInt(1)
	for _, weight := range others {
		denominator = lcm(denominator, over(weight, own).Denom())
	}
	return denominator
}

// scaledRow multiplies a row by the least factor that makes its weights integers.
func (r *reader) scaledRow(op ir.Op, terms []floatTerm, constant *big.Rat) *ir.Expr {
	if len(terms) == 0 {
		return r.apply(op, r.constant(int64(constant.Sign())), r.constant(0))
	}
	weights := make([]*big.Rat, len(terms))
	multiple, divisor := big.NewInt(1), new(big.Int)
	for i, t := range terms {
		weights[i] = r.weight(t)
		multiple = lcm(multiple, weights[i].Denom())
		divisor.GCD(nil, nil, divisor, weights[i].Num())
	}
	factor := new(big.Rat).SetFrac(multiple, divisor)
	total := r.over(ir.OpAdd, make([]*ir.Expr, len(terms)))
	for i, t := range terms {
		total.Args[i] = r.multiple(times(weights[i], factor).Num(), t.operand)
	}
	bound := times(negative(constant), factor)
	switch {
	case (op == ir.OpLt || op == ir.OpLe) && bound.Cmp(big.NewRat(ir.Limit, 1)) > 0:
		return r.constant(1)
	case op == ir.OpLt:
		return r.apply(op, total, r.constant(r.small(ceiling(bound))))
	case op == ir.OpLe, bound.IsInt():
		return r.apply(op, total, r.constant(r.small(floor(bound))))
	}
	return r.apply(op, r.constant(0), r.constant(1)) // the total is whole, so it differs from the bound
}
