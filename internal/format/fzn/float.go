package fzn

import (
	"math"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// A float that integers define is always a multiple of some fraction 1/d, so its
// variable holds the numerator. The denominators are known only at the end of
// the file, and the constraints on floats wait until then.

// These operators mark float literals, and never leave the reader.
const (
	opFloat    ir.Op = math.MaxUint8 - iota // Value holds its bits
	opFloatSet                              // Args holds the two ends of each range
)

const (
	continuous = "%s is a float that no integers define, and Regatta does not solve for continuous variables; scale the model to integers"
	tooFine    = "%s cannot be scaled to integers within ±2^60; give its variables tighter bounds"
	tooCoarse  = "%s cannot be rounded finely enough within ±2^60; give its variables tighter bounds, and keep divisors away from 0"
)

// floats is what the reader knows of them.
type floats struct {
	variables map[int]*floatVariable
	order     []*floatVariable
	rules     []*floatRule
	numbers   map[int64]number // by their bits
	overflow  bool             // a constant of the test being built passed the limit
	prober    *ranges.Prober   // for the constraints posted so far, once asked for
}

type floatVariable struct {
	index, line int
	sets        []*ir.Expr // it lies in each
	denominator *big.Int   // nil until it is known
	rounded     *fixed     // if the numerator is rounded
	rules       []*floatRule
	cases       []*floatRule // equations that give its value under a condition
	source      *floatRule   // a function of exact floats that it is the result of
}

// floatRule is a constraint on floats.
type floatRule struct {
	operands []*ir.Expr
	// defines returns the denominator that the rule gives x, its one variable that lacks one; or nil.
	defines func(x *floatVariable) *big.Int
	test    func() *ir.Expr // once every denominator is known; nil if it always needs rounding
	// value and roundedTest take their place where something is rounded.
	value       func(x *floatVariable) *fixed
	roundedTest func() *ir.Expr

	row      *floatRow // if it is linear
	function *function // if it applies one to its first operand
	divides  bool      // its operands are a dividend, a divisor and their quotient

	constraint int      // its place in the problem
	link       ir.Op    // as in predicate
	control    *ir.Expr // with a link
	lacking    int      // variables without a denominator
	defining   bool     // it gave a variable its denominator
	posted     bool
}

func (r *reader) floatLiteral(f float64) *ir.Expr {
	return r.node(ir.Expr{Op: opFloat, Value: int64(math.Float64bits(f))})
}

func floatOf(literal *ir.Expr) float64 {
	if literal.Op == ir.OpConst {
		return float64(literal.Value)
	}
	return math.Float64frombits(uint64(literal.Value))
}

// numberAt returns what a float or integer literal stands for.
func (r *reader) numberAt(literal *ir.Expr) number {
	if literal.Op == ir.OpConst {
		return integer(literal.Value)
	}
	if r.floats.numbers[literal.Value].value == nil {
		r.floats.numbers[literal.Value] = numberOf(floatOf(literal))
	}
	return r.floats.numbers[literal.Value]
}

func (r *reader) fraction(literal *ir.Expr) *big.Rat { return r.numberAt(literal).value }

// floatVariable returns nil for a literal or an integer.
func (r *reader) floatVariable(e *ir.Expr) *floatVariable {
	if e.Op != ir.OpVar {
		return nil
	}
	return r.floats.variables[int(e.Value)]
}

// newFloat declares a variable within a set, or without bounds for nil.
func (r *reader) newFloat(name string, set *ir.Expr) *ir.Expr {
	e := r.newVariable(name, r.integers)
	x := &floatVariable{index: int(e.Value), line: r.itemLine}
	r.floats.variables[x.index], r.floats.order = x, append(r.floats.order, x)
	r.restrictFloat(name, e, set)
	return e
}

func (r *reader) restrictFloat(name string, e, set *ir.Expr) {
	switch x := r.floatVariable(e); {
	case set == nil || !r.spend(int64(len(set.Args))):
	case x != nil:
		x.sets = append(x.sets, set)
	default:
		r.postFloatRule(r.membership(e, set), "domain", name)
	}
}

// floatAlias returns a new variable that equals e.
func (r *reader) floatAlias(name string, e *ir.Expr) *ir.Expr {
	alias := r.newFloat(name, nil)
	r.postFloatRule(r.floatComparison(ir.OpEq, alias, e), "alias", name)
	return alias
}

func (r *reader) postFloatRule(rule *floatRule, kind, name string) {
	r.post(ir.Constraint{Body: r.postpone(rule), Kind: kind, Name: name})
}

// postpone keeps a rule, and returns a body to hold its place as the next constraint.
func (r *reader) postpone(rule *floatRule) ir.Body {
	rule.constraint = len(r.problem.Constraints)
	for _, e := range rule.operands {
		if e.Op == opFloat && r.numberAt(e).rounded {
			rule.defines, rule.test = nil, nil
		}
		x := r.floatVariable(e)
		if x != nil && (len(x.rules) == 0 || x.rules[len(x.rules)-1] != rule) {
			x.rules = append(x.rules, rule)
			rule.lacking++
		}
	}
	r.floats.rules = append(r.floats.rules, rule)
	return r.constant(1)
}

// scaleFloats turns the floats into integers, or refuses one that cannot be. What
// can be exact comes first, and gives the ranges that rounding the rest needs.
func (r *reader) scaleFloats() {
	if len(r.floats.order)+len(r.floats.rules) == 0 {
		return
	}
	r.problem.Fractions = ir.Fractions{}
	r.scaleExactly()
	r.compareExactly()
	r.scaleByRounding()
	for _, x := range r.floats.order {
		if x.denominator == nil {
			r.unsupported(x.line, continuous, r.problem.Vars[x.index].Name)
		}
	}
}

// atRule and atVariable say what a refusal is about.
func (r *reader) atRule(rule *floatRule) {
	c := &r.problem.Constraints[rule.constraint]
	r.itemLine, r.call.name = c.Line, c.Label()
}

func (r *reader) atVariable(x *floatVariable) {
	r.itemLine, r.call.name = x.line, r.problem.Vars[x.index].Name
}

// fillIn puts a rule's test in the place that was held for it.
func (r *reader) fillIn(rule *floatRule, test *ir.Expr) {
	r.problem.Constraints[rule.constraint].Body = r.tie(rule.link, rule.control, test)
	rule.posted = true
}

// small returns n, or notes an overflow if that is too large.
func (r *reader) small(n *big.Int) int64 {
	if n.CmpAbs(big.NewInt(ir.Limit)) > 0 {
		r.floats.overflow = true
		return 1
	}
	return n.Int64()
}

func (r *reader) refuseOverflow() {
	if r.floats.overflow {
		r.unsupported(r.itemLine, tooFine, r.call.name)
	}
}

func (r *reader) prober() *ranges.Prober {
	if r.floats.prober == nil {
		integers := ir.Problem{Vars: slices.Clone(r.problem.Vars), Constraints: r.problem.Constraints}
		openDomains(&integers)
		r.floats.prober = new(ranges.NewProber(r.ctx, &integers))
	}
	return r.floats.prober
}

// hull returns the bounds that the constraints put on a variable. One past the limit is missing.
func (r *reader) hull(variable int) ir.Interval {
	hull := r.problem.Hull(variable)
	if x := r.floats.variables[variable]; x == nil || x.rounded != nil {
		return hull
	}
	implied := hull.Meet(r.prober().Hull(variable))
	if implied.Empty() {
		return hull // there is no solution
	}
	return implied
}

// overflows reports whether a test's variables are bounded, and yet its arithmetic may pass the limit.
func (r *reader) overflows(test *ir.Expr) bool {
	if ranges.IsSaturable(r.problem, test) {
		return false
	}
	bounded := true
	test.EachVar(func(x int) { bounded = bounded && !r.hull(x).Open() })
	_, safe := test.Bounds(r.hull)
	return bounded && !safe
}
