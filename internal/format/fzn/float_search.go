package fzn

import (
	"math"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// denominatorSearch spreads denominators along the rules: each rule with one
// variable that lacks a denominator may give it one.
type denominatorSearch struct {
	*reader
	ready     []*floatRule     // each has at most one variable that lacks a denominator
	withCases []*floatVariable // each has gained a case
	progress  bool             // a test was posted since the prober was made

	// define and defineByCases settle x if they can. postTest tries to post a rule that lacks nothing.
	define        func(x *floatVariable, rule *floatRule)
	defineByCases func(x *floatVariable)
	postTest      func(rule *floatRule)
}

func (r *reader) newSearch() *denominatorSearch {
	s := &denominatorSearch{reader: r}
	for _, x := range r.floats.order {
		x.cases = nil
	}
	for _, rule := range r.floats.rules {
		if rule.lacking <= 1 && !rule.posted {
			s.ready = append(s.ready, rule)
		}
	}
	return s
}

func (s *denominatorSearch) run() {
	var undecided []*floatVariable
	for s.err == nil && s.ctx.Err() == nil {
		switch {
		case len(s.ready) > 0:
			s.visit(s.ready[0])
			s.ready = s.ready[1:]
		case len(s.withCases) > 0:
			if x := s.withCases[0]; !s.settleByCases(x) {
				undecided = append(undecided, x)
			}
			s.withCases = s.withCases[1:]
		case len(undecided) > 0 && s.progress:
			// The new tests may show that the conditions of some cases leave no gap.
			s.withCases, undecided, s.floats.prober, s.progress = undecided, nil, nil, false
		default:
			return
		}
	}
}

func (s *denominatorSearch) visit(rule *floatRule) {
	if rule.posted {
		return
	}
	s.atRule(rule)
	at := slices.IndexFunc(rule.operands, s.lacksDenominator)
	if at < 0 {
		s.postTest(rule)
		s.progress = s.progress || rule.posted
		return
	}
	s.define(s.floatVariable(rule.operands[at]), rule)
}

func (r *reader) lacksDenominator(e *ir.Expr) bool {
	x := r.floatVariable(e)
	return x != nil && x.denominator == nil
}

func (s *denominatorSearch) addCase(x *floatVariable, rule *floatRule) {
	x.cases, s.withCases = append(x.cases, rule), append(s.withCases, x)
}

// settleByCases gives x a denominator if one of its cases is sure to apply. It reports false if none is.
func (s *denominatorSearch) settleByCases(x *floatVariable) bool {
	if x.denominator != nil {
		return true
	}
	var conditions []*ir.Expr
	for _, c := range x.cases {
		conditions = append(conditions, c.control)
	}
	if !s.prober().AlwaysOneOf(conditions) {
		return false
	}
	s.atVariable(x)
	s.defineByCases(x)
	return true
}

// settle gives x its denominator, and the numerators that it may have.
func (s *denominatorSearch) settle(x *floatVariable, denominator *big.Int, numerators func(set *ir.Expr) ir.Domain) {
	s.atVariable(x)
	x.denominator = denominator
	s.problem.Fractions[x.index] = denominator.Int64()
	v := &s.problem.Vars[x.index]
	for _, set := range x.sets {
		v.Domain = v.Domain.Intersect(numerators(set))
	}
	s.refuseOverflow()
	for _, rule := range x.rules {
		if rule.lacking--; rule.lacking <= 1 {
			s.ready = append(s.ready, rule)
		}
	}
}

// scaleExactly settles the floats that are fractions with a denominator of a modest size.
func (r *reader) scaleExactly() {
	s := r.newSearch()
	s.postTest = r.postExactly
	s.define = func(x *floatVariable, rule *floatRule) {
		if rule.defines == nil {
			return
		}
		denominator := rule.defines(x)
		r.floats.overflow = false
		if rule.link == 0 {
			rule.defining = s.settleExactly(x, denominator)
		} else if denominator != nil {
			s.addCase(x, rule)
		}
	}
	s.defineByCases = func(x *floatVariable) {
		denominator := big.NewInt(1)
		for _, c := range x.cases {
			denominator = lcm(denominator, c.defines(x))
		}
		settled := s.settleExactly(x, denominator)
		for _, c := range x.cases {
			c.defining = settled
		}
	}
	for _, x := range r.floats.order {
		for _, set := range x.sets {
			s.settleExactly(x, r.commonDenominator(set))
		}
	}
	s.run()
	r.floats.prober = nil
}

// settleExactly reports false if there is no denominator, or the numerators would leave no room for arithmetic.
func (s *denominatorSearch) settleExactly(x *floatVariable, denominator *big.Int) bool {
	const coarse = 1e6
	if denominator == nil || x.denominator != nil {
		return false
	}
	d, size := toFloat(whole(denominator)), x.declaredSize()
	fits := d*size <= mostRow && d <= float64(ir.Limit) || math.IsInf(size, 0) && d <= finestWithoutBounds
	if d > coarse && !fits {
		return false
	}
	s.settle(x, denominator, func(set *ir.Expr) ir.Domain { return s.numerators(set, denominator, 0) })
	return true
}

// postExactly leaves a rule to rounding if its constants are too large.
func (r *reader) postExactly(rule *floatRule) {
	if rule.test == nil {
		return
	}
	test := rule.test()
	if rule.defining {
		r.refuseOverflow()
	}
	if !r.floats.overflow {
		r.fillIn(rule, test)
	}
	r.floats.overflow = false
}
