package fzn

import (
	"math"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// wordsPerFloat is about what an operand takes, with its exact coefficient.
const wordsPerFloat = 40

// floatBuiltin adds a predicate on floats, with its _reif and _imp forms.
func (p predicates) floatBuiltin(name, signature string, rule func(*call) *floatRule) {
	tied := parseShapes(signature + "b")
	p.add(predicate{name: name, params: tied[:len(signature)], float: rule, weight: wordsPerFloat})
	p.add(predicate{name: name + "_reif", params: tied, float: rule, weight: wordsPerFloat, link: ir.OpIff})
	p.add(predicate{name: name + "_imp", params: tied, float: rule, weight: wordsPerFloat, link: ir.OpImp})
}

func (p predicates) addFloatBuiltins() {
	for name, op := range map[string]ir.Op{"eq": ir.OpEq, "ne": ir.OpNe, "le": ir.OpLe, "lt": ir.OpLt} {
		p.floatBuiltin("float_"+name, "ff", func(c *call) *floatRule { return c.floatComparison(op, c.term(0), c.term(1)) })
		p.floatBuiltin("float_lin_"+name, "DFf", func(c *call) *floatRule { return c.floatLinear(op) })
	}
	p.floatBuiltin("int2float", "if", func(c *call) *floatRule { return c.floatComparison(ir.OpEq, c.term(0), c.term(1)) })
	p.floatBuiltin("float_plus", "fff", func(c *call) *floatRule {
		return c.rowRule(ir.OpEq, []floatTerm{{integer(1), c.term(0)}, {integer(1), c.term(1)}, {integer(-1), c.term(2)}})
	})
	p.floatBuiltin("float_times", "fff", func(c *call) *floatRule { return c.floatProduct(c.term(2), c.term(0), c.term(1)) })
	p.floatBuiltin("float_div", "fff", func(c *call) *floatRule { return c.floatQuotient(c.term(2), c.term(0), c.term(1)) })
	p.floatBuiltin("float_pow", "fff", (*call).floatPower)
	for name, f := range functions() {
		p.add(predicate{name: "float_" + name, params: parseShapes("ff"), float: func(c *call) *floatRule { return c.functionRule(f, c.term(0), c.term(1)) }})
	}
	p.floatBuiltin("float_abs", "ff", func(c *call) *floatRule { return c.floatChoice(c.term(1), ir.OpAbs, nil, c.term(0)) })
	for name, op := range map[string]ir.Op{"min": ir.OpMin, "max": ir.OpMax} {
		p.floatBuiltin("float_"+name, "fff", func(c *call) *floatRule { return c.floatChoice(c.term(2), op, nil, c.term(0), c.term(1)) })
		p.floatBuiltin("array_float_"+name+"imum", "fF", func(c *call) *floatRule { return c.floatChoice(c.term(0), op, nil, c.array(1)...) })
	}
	for _, name := range []string{"array_float_element", "array_var_float_element"} {
		p.floatBuiltin(name, "iFf", func(c *call) *floatRule { return c.floatChoice(c.term(2), ir.OpElement, c.term(0), c.array(1)...) })
	}
	p.floatBuiltin("float_in", "fdd", func(c *call) *floatRule { return c.membership(c.term(0), c.floatSet(c.term(1), c.term(2))) })
	p.floatBuiltin("float_set_in", "fr", func(c *call) *floatRule { return c.membership(c.term(0), c.term(1)) })
	p.floatBuiltin("float_dom", "fD", func(c *call) *floatRule {
		c.require(c.length(1)%2 == 0, "the ends do not make pairs")
		return c.membership(c.term(0), c.floatSet(c.array(1)[:c.length(1)/2*2]...))
	})
}

// denominator returns that of a literal, an integer, or a variable that has one.
func (r *reader) denominator(e *ir.Expr) *big.Int {
	if x := r.floatVariable(e); x != nil {
		return x.denominator
	}
	if e.Op == opFloat {
		return r.fraction(e).Denom()
	}
	return big.NewInt(1)
}

// numerator returns e times a multiple of its denominator, as an integer.
func (r *reader) numerator(e *ir.Expr, denominator *big.Int) *ir.Expr {
	if e.Op == opFloat {
		return r.constant(r.small(times(r.fraction(e), whole(denominator)).Num()))
	}
	return r.multiple(new(big.Int).Quo(denominator, r.denominator(e)), e)
}

func (r *reader) multiple(factor *big.Int, e *ir.Expr) *ir.Expr {
	if k := r.small(factor); k != 1 {
		return r.apply(ir.OpMul, r.constant(k), e)
	}
	return e
}

// roundedFunction is the rule that the result has a value, which the operands decide.
func (r *reader) roundedFunction(result *ir.Expr, operands []*ir.Expr, value func() fixed) *floatRule {
	return &floatRule{
		operands: append(slices.Clip(operands), result),
		value: func(x *floatVariable) *fixed {
			if r.isAmong(x, operands) {
				return nil
			}
			return new(value())
		},
		roundedTest: func() *ir.Expr {
			return r.roundedRow(ir.OpEq, []summand{{integer(1), value()}, {integer(-1), r.fixedOf(result)}}, integer(0))
		},
	}
}

func (r *reader) isAmong(x *floatVariable, operands []*ir.Expr) bool {
	return slices.ContainsFunc(operands, func(e *ir.Expr) bool { return r.floatVariable(e) == x })
}

// exactly adds to a function's rule the fraction that is its result for exact operands.
func (r *reader) exactly(rule *floatRule, denominator func() *big.Int, numerator func() *ir.Expr) *floatRule {
	operands, result := rule.operands[:len(rule.operands)-1], rule.operands[len(rule.operands)-1]
	rule.defines = func(x *floatVariable) *big.Int {
		if r.isAmong(x, operands) {
			return nil
		}
		return denominator()
	}
	rule.test = func() *ir.Expr {
		own := denominator()
		common := lcm(own, r.denominator(result))
		return r.equal(r.numerator(result, common), r.multiple(new(big.Int).Quo(common, own), numerator()))
	}
	return rule
}

// floatChoice is for an operator whose result is an operand, or its negation. Only an element has an index.
func (r *reader) floatChoice(result *ir.Expr, op ir.Op, index *ir.Expr, operands ...*ir.Expr) *floatRule {
	denominator := func() *big.Int {
		common := big.NewInt(1)
		for _, e := range operands {
			common = lcm(common, r.denominator(e))
		}
		return common
	}
	pick := func(numerators []*ir.Expr) *ir.Expr {
		if op == ir.OpElement {
			return ir.Element(numerators, index, 1)
		}
		return r.over(op, numerators)
	}
	rule := r.roundedFunction(result, operands, func() fixed { return r.choice(op, operands, r.scaleOf(result), pick) })
	return r.exactly(rule, denominator, func() *ir.Expr {
		common, numerators := denominator(), make([]*ir.Expr, len(operands))
		for i, e := range operands {
			numerators[i] = r.numerator(e, common)
		}
		return pick(numerators)
	})
}

func (r *reader) ownNumerator(e *ir.Expr) *ir.Expr { return r.numerator(e, r.denominator(e)) }

func (r *reader) floatProduct(result, a, b *ir.Expr) *floatRule {
	if b.Op != ir.OpVar {
		a, b = b, a
	}
	if a.Op != ir.OpVar {
		return r.rowRule(ir.OpEq, []floatTerm{{r.numberAt(a), b}, {integer(-1), result}})
	}
	rule := r.roundedFunction(result, []*ir.Expr{a, b}, func() fixed { return r.product(r.fixedOf(a), r.fixedOf(b)) })
	return r.exactly(rule,
		func() *big.Int { return new(big.Int).Mul(r.denominator(a), r.denominator(b)) },
		func() *ir.Expr { return r.apply(ir.OpMul, a, b) })
}

// floatQuotient defines its result exactly if the divisor is a constant, or has
// so few values that they have a small common multiple.
func (r *reader) floatQuotient(result, dividend, divisor *ir.Expr) *floatRule {
	product := r.floatProduct(dividend, result, divisor)
	if divisor.Op != ir.OpVar && r.fraction(divisor).Sign() != 0 {
		return product
	}
	rule := r.roundedFunction(result, []*ir.Expr{dividend, divisor}, func() fixed {
		return r.quotient(r.fixedOf(dividend), r.fixedOf(divisor), r.scaleOf(result))
	})
	rule.divides = true
	if product.test != nil {
		rule.test = func() *ir.Expr {
			tests := []*ir.Expr{r.isNotZero(divisor), product.test()}
			if rule.defining && math.IsInf(r.floatVariable(result).declaredSize(), 0) {
				tests = append(tests, r.quotientBound(result, dividend, divisor))
			}
			return r.over(ir.OpAnd, tests)
		}
	}
	rule.defines = func(x *floatVariable) *big.Int {
		if r.isAmong(x, rule.operands[:2]) {
			return nil
		}
		return r.quotientDenominator(dividend, divisor)
	}
	return rule
}

// quotientBound says that a divisor's numerator is at least 1 in magnitude, which
// bounds alone do not show where it may have either sign.
func (r *reader) quotientBound(result, dividend, divisor *ir.Expr) *ir.Expr {
	factor := new(big.Rat).SetFrac(new(big.Int).Mul(r.denominator(result), r.denominator(divisor)), r.denominator(dividend))
	return r.apply(ir.OpLe, r.apply(ir.OpAbs, result), r.multiple(ceiling(factor), r.apply(ir.OpAbs, r.ownNumerator(dividend))))
}

func (r *reader) isNotZero(e *ir.Expr) *ir.Expr {
	return r.apply(ir.OpNe, r.ownNumerator(e), r.constant(0))
}

// quotientDenominator returns one that serves for every value of the divisor, or nil if that is large.
func (r *reader) quotientDenominator(dividend, divisor *ir.Expr) *big.Int {
	const mostValues, mostBits, smallBits = 1000, 44, 20
	multiple, x := big.NewInt(1), r.floatVariable(divisor)
	if x == nil {
		return r.denominator(dividend)
	}
	values := r.problem.Vars[x.index].Domain
	if len(values) == 0 || values.Size() > mostValues {
		return nil
	}
	for v := range values.Values() {
		if multiple = lcm(multiple, big.NewInt(max(v, -v, 1))); multiple.BitLen() > mostBits {
			return nil
		}
	}
	// The test multiplies the quotient's numerator by the divisor's.
	hull, _ := r.apply(ir.OpMul, r.constant(multiple.Int64()), r.ownNumerator(dividend), r.constant(x.denominator.Int64()), divisor).Bounds(r.problem.Hull)
	if multiple.BitLen() > smallBits && hull.Magnitude() > mostRow {
		return nil
	}
	return multiple.Mul(multiple, r.denominator(dividend))
}

func (c *call) floatPower() *floatRule {
	const mostExponent = 60
	r, base, exponent, result := c.reader, c.term(0), c.term(1), c.term(2)
	if exponent.Op == ir.OpVar || !r.fraction(exponent).IsInt() || r.numberAt(exponent).size() > mostExponent {
		return r.generalPower(base, exponent, result)
	}
	k := r.fraction(exponent).Num().Int64()
	rule := r.roundedFunction(result, []*ir.Expr{base}, func() fixed { return r.power(r.fixedOf(base), k) })
	if k < 0 {
		return rule
	}
	return r.exactly(rule,
		func() *big.Int { return new(big.Int).Exp(r.denominator(base), big.NewInt(k), nil) },
		func() *ir.Expr { return r.apply(ir.OpPow, r.ownNumerator(base), r.constant(k)) })
}
