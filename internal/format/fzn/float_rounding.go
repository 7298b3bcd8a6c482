package fzn

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// A float that is no modest fraction is rounded, and carries a bound on its
// error. Sides that differ by no more than their errors count as equal. So a tie
// stays a tie, and every difference past twice the errors keeps its sign.

// allowedMargin is the greatest difference that may count as none, among values up to a size.
func allowedMargin(size float64) float64 { return max(1e-9, min(1e-8*size, 1e-3)) }

// scaleByRounding settles the floats, and posts the rules, that could not be exact.
func (r *reader) scaleByRounding() {
	for _, rule := range r.floats.rules {
		test, isTest := r.problem.Constraints[rule.constraint].Body.(*ir.Expr)
		if isTest && rule.posted && !rule.defining && !slices.ContainsFunc(rule.operands, r.hasSource) && r.overflows(test) {
			rule.posted = false
		}
	}
	r.boundByRoundedRows()
	s := r.newSearch()
	s.define, s.defineByCases, s.postTest = s.defineRounded, s.defineRoundedByCases, r.postRounded
	for _, x := range r.floats.order {
		if at := slices.IndexFunc(x.sets, isFinite); at >= 0 && x.denominator == nil {
			s.defineRoundedBySet(x, x.sets[at])
		}
	}
	s.run()
	if x := r.floats.variables[r.problem.ObjectiveVar()]; x != nil && x.rounded != nil {
		r.atVariable(x)
		r.requireMargin(x.rounded.error, x.rounded.size(), max(x.rounded.lo, -x.rounded.hi, 0))
	}
}

// boundByRoundedRows lets rows with rounded coefficients bound the variables that
// have no bounds otherwise, as sqrt(2)*x <= 100 does, since rounding is finer for those.
func (r *reader) boundByRoundedRows() {
	var relaxations []ir.Constraint
	for _, rule := range r.floats.rules {
		if rule.row == nil || rule.posted || rule.lacking > 0 || rule.link != 0 || rule.row.op == ir.OpNe {
			continue
		}
		if test := r.relaxed(rule.row); test != nil {
			c := r.problem.Constraints[rule.constraint]
			c.Body = test
			relaxations = append(relaxations, c)
		}
	}
	if relaxations != nil {
		r.problem.Constraints, r.floats.prober = append(r.problem.Constraints, relaxations...), nil
	}
}

// relaxed returns a coarser inequality that the row implies; or nil if all its
// variables are bounded, or one may have either sign.
func (r *reader) relaxed(row *floatRow) *ir.Expr {
	const steps = 1e6
	var largest float64
	for _, t := range row.terms {
		largest = max(largest, math.Abs(toFloat(r.weight(t))))
	}
	if !slices.ContainsFunc(row.terms, func(t floatTerm) bool { return r.hull(int(t.operand.Value)).Open() }) {
		return nil
	}
	scale, total := steps/largest, r.over(ir.OpAdd, nil)
	bound := (allowedMargin(math.Inf(1))-toFloat(row.constant.value))*scale + 1e-8*row.constant.size()*scale
	if !(math.Abs(bound) <= mostRow) {
		return nil
	}
	for _, t := range row.terms {
		weight, hull := math.Round(toFloat(r.weight(t))*scale), r.hull(int(t.operand.Value))
		switch {
		case hull.Lo >= 0:
			weight--
		case hull.Hi <= 0:
			weight++
		default:
			return nil
		}
		total.Args = append(total.Args, r.multiple(big.NewInt(int64(weight)), t.operand))
	}
	return r.apply(ir.OpLe, total, r.constant(int64(math.Ceil(bound))))
}

// requireMargin refuses an error that is too large for values up to a size, which are compared with a constant.
func (r *reader) requireMargin(err, size, constant float64) bool {
	const ofConstant = 1e-9
	r.refuseOverflow()
	if !(2*err <= max(allowedMargin(size), ofConstant*constant)) {
		r.unsupported(r.itemLine, tooCoarse, r.call.name)
	}
	return r.err == nil
}

func (r *reader) postRounded(rule *floatRule) {
	before := len(r.problem.Constraints)
	r.fillIn(rule, rule.roundedTest())
	r.refuseOverflow()
	if rule.link != 0 && len(r.problem.Constraints) > before {
		r.unsupported(r.itemLine, "%s is not supported, unless its result is exact", r.call.name)
	}
}

func (s *denominatorSearch) defineRounded(x *floatVariable, rule *floatRule) {
	switch {
	case rule.value == nil:
	case rule.link != 0 && rule.row != nil:
		s.addCase(x, rule)
	case rule.link == 0:
		if v := rule.value(x); v != nil {
			s.fillIn(rule, s.equal(ir.Var(x.index), v.numerator))
			s.settleRounded(x, *v)
		}
	}
}

// defineRoundedByCases makes x the very value of some case, and not only near it.
func (s *denominatorSearch) defineRoundedByCases(x *floatVariable) {
	var values []fixed
	for _, c := range x.cases {
		values = append(values, *c.value(x))
	}
	v, numerators := s.align(values, s.scaleOf(ir.Var(x.index)))
	for i, numerator := range numerators {
		numerators[i] = s.apply(ir.OpAnd, x.cases[i].control, s.equal(ir.Var(x.index), numerator))
	}
	s.postPart(s.over(ir.OpOr, numerators))
	s.settleRounded(x, v)
}

func (s *denominatorSearch) defineRoundedBySet(x *floatVariable, set *ir.Expr) {
	s.atVariable(x)
	v, numerators := s.align(collect.Map(set.Args, s.fixedOf), s.scaleOf(ir.Var(x.index)))
	var members []int64
	for _, numerator := range numerators {
		value, _ := numerator.Eval(nil)
		members = append(members, value)
	}
	s.problem.Vars[x.index].Domain = ir.DomainOf(members...)
	s.settleRounded(x, v)
}

func (s *denominatorSearch) settleRounded(x *floatVariable, v fixed) {
	s.refuseOverflow()
	if !(v.error < noBound) {
		s.unsupported(s.itemLine, tooCoarse, s.call.name)
	}
	if s.err != nil {
		return
	}
	variable := &s.problem.Vars[x.index]
	variable.Domain = variable.Domain.Intersect(v.numerators())
	s.settle(x, big.NewInt(v.denominator), func(set *ir.Expr) ir.Domain { return s.roundedNumerators(set, v) })
	// Values that pass for being within the declared range may be a little outside it.
	lo, hi := endsOf(s.problem.Hull(x.index), v.denominator)
	v.numerator, v.lo, v.hi = ir.Var(x.index), max(v.lo, lo-v.error), min(v.hi, hi+v.error)
	v.hi = max(v.lo, v.hi)
	x.rounded = &v
}

// roundedNumerators returns those with which a value counts as a member of the set.
func (r *reader) roundedNumerators(set *ir.Expr, v fixed) ir.Domain {
	if !(v.error < noBound) {
		r.unsupported(r.itemLine, tooCoarse, r.call.name)
		return nil
	}
	numerators := r.numerators(set, big.NewInt(v.denominator), v.error)
	cuts := len(numerators) != 1
	if !cuts {
		lo, hi := endsOf(numerators[0], v.denominator)
		cuts = lo > v.lo || hi < v.hi
	}
	if cuts {
		r.requireMargin(v.error, v.size(), 0)
	}
	return numerators
}

// auxiliary returns a new hidden variable, for a step of the arithmetic.
func (r *reader) auxiliary(domain ir.Domain) *ir.Expr {
	return r.newVariable(fmt.Sprintf("X_ROUNDING_%d_", len(r.problem.Vars)), domain)
}

// postPart adds a constraint that the current item needs.
func (r *reader) postPart(test *ir.Expr) { r.post(ir.Constraint{Body: test, Kind: r.call.name}) }

func (r *reader) summands(terms []floatTerm) []summand {
	return collect.Map(terms, func(t floatTerm) summand { return summand{t.coefficient, r.fixedOf(t.operand)} })
}

// solvedValue returns the value of x when an equation is solved for it.
func (r *reader) solvedValue(x *floatVariable, row *floatRow) *fixed {
	at := slices.IndexFunc(row.terms, func(t floatTerm) bool { return r.floatVariable(t.operand) == x })
	factor := row.terms[at].coefficient.inverse().times(integer(-1))
	others := r.summands(slices.Delete(slices.Clone(row.terms), at, at+1))
	for i := range others {
		others[i].coefficient = others[i].coefficient.times(factor)
	}
	return new(r.sum(others, row.constant.times(factor), mostVariable))
}

// roundedRow returns the test that a sum plus a constant compares so with zero, give or take its error.
func (r *reader) roundedRow(op ir.Op, summands []summand, constant number) *ir.Expr {
	total := r.sum(summands, integer(0), mostRow)
	var size float64
	for _, s := range summands {
		size += s.size()
	}
	margin := total.error + constant.doubt
	if !r.requireMargin(margin, size, constant.size()) {
		return r.constant(1)
	}
	if sign := constant.value.Sign(); sign != 0 && constant.size() <= margin && (op == ir.OpLe || op == ir.OpLt) {
		// So small a constant only says whether 0 itself passes.
		op, constant = map[int]ir.Op{1: ir.OpLt, -1: ir.OpLe}[sign], integer(0)
	}
	end := func(margin float64) *big.Rat {
		value := new(big.Rat).Sub(new(big.Rat).SetFloat64(margin), constant.value)
		return times(value, big.NewRat(total.denominator, 1))
	}
	// The totals from lo to hi count as equal to the bound.
	lo, hi := clamped(ceiling(end(-margin))), clamped(floor(end(margin)))
	below, notAbove := r.apply(ir.OpLt, total.numerator, r.constant(lo)), r.apply(ir.OpLe, total.numerator, r.constant(hi))
	switch op {
	case ir.OpLt:
		return below
	case ir.OpLe:
		return notAbove
	case ir.OpEq:
		return r.apply(ir.OpAnd, r.apply(ir.OpLe, r.constant(lo), total.numerator), notAbove)
	}
	return r.apply(ir.OpOr, below, r.apply(ir.OpLt, r.constant(hi), total.numerator))
}

// clamped returns the nearest integer within the limit.
func clamped(n *big.Int) int64 {
	if n.CmpAbs(big.NewInt(ir.Limit)) > 0 {
		return int64(n.Sign()) * ir.Limit
	}
	return n.Int64()
}

// endsOf returns the values at the ends of a range of numerators, which are infinite past the limit.
func endsOf(numerators ir.Interval, denominator int64) (lo, hi float64) {
	lo, hi = math.Inf(-1), math.Inf(1)
	if numerators.Lo >= -ir.Limit {
		lo = float64(numerators.Lo) / float64(denominator)
	}
	if numerators.Hi <= ir.Limit {
		hi = float64(numerators.Hi) / float64(denominator)
	}
	return lo, hi
}
