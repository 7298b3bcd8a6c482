package cpsat

import (
	"math"
	"math/bits"

	"github.com/regatta-solver/regatta/internal/ir"
)

// linear is a linear expression with its exact bounds, which may pass ir.Limit.
type linear struct {
	expr   *ir.Expr
	bounds ir.Interval
}

// cappedSum is a+b, or ±math.MaxInt64 if that overflows.
func cappedSum(a, b int64) int64 {
	sum := a + b
	switch {
	case a > 0 && b > 0 && sum < 0:
		return math.MaxInt64
	case a < 0 && b < 0 && sum >= 0:
		return -math.MaxInt64
	}
	return max(sum, -math.MaxInt64)
}

// cappedProduct is a*b, or ±math.MaxInt64 if that overflows.
func cappedProduct(a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	switch {
	case high == 0 && low < math.MaxInt64:
		return a * b
	case (a < 0) != (b < 0):
		return -math.MaxInt64
	}
	return math.MaxInt64
}

func (r *reader) number(v int64) *ir.Expr {
	if r.numbers[v] == nil {
		r.numbers[v] = ir.Const(v)
	}
	return r.numbers[v]
}

// bounds checks the terms of a sum, and that no part of it can pass what CP-SAT allows.
func (r *reader) bounds(t termsProto, offset int64) ir.Interval {
	r.sameLength("variables", len(t.vars), "coefficients", len(t.coeffs))
	bounds, parts := ir.Interval{Lo: offset, Hi: offset}, ir.Interval{Lo: min(offset, -offset), Hi: max(offset, -offset)}
	for i, c := range t.coeffs {
		hull := r.hull(t.vars[i])
		a, b := cappedProduct(c, hull.Lo), cappedProduct(c, hull.Hi)
		bounds = ir.Interval{Lo: bounds.Lo + min(a, b), Hi: bounds.Hi + max(a, b)}
		parts = ir.Interval{Lo: cappedSum(parts.Lo, min(a, b, 0)), Hi: cappedSum(parts.Hi, max(a, b, 0))}
		if c == math.MinInt64 {
			parts.Lo = c
		}
	}
	if parts.Lo < -widest || parts.Hi > widest {
		r.invalid("a sum may overflow: its parts must stay within ±(2^62 - 1)")
	}
	r.magnitude = cappedSum(r.magnitude, parts.Hi-parts.Lo)
	return bounds
}

// checkDifference is the check of bounds for the sum of some expressions, less another.
// CP-SAT adds up the magnitudes of their offsets, and the extra.
func (r *reader) checkDifference(extra int64, subtracted *exprProto, added ...*exprProto) {
	t := termsProto{append(r.spare.vars[:0], subtracted.vars...), r.spare.coeffs[:0]}
	for _, c := range subtracted.coeffs {
		t.coeffs = append(t.coeffs, -c)
	}
	offset := extra + max(subtracted.offset, -subtracted.offset)
	for _, e := range added {
		t.vars, t.coeffs = append(t.vars, e.vars...), append(t.coeffs, e.coeffs...)
		offset = cappedSum(offset, max(e.offset, -e.offset))
	}
	r.bounds(t, offset)
	r.spare = t
}

// sum makes a fixed variable a number, as Python's constants are variables.
func (r *reader) sum(t termsProto, offset int64) linear {
	bounds := r.bounds(t, offset)
	if bounds.Fixed() {
		return linear{r.number(bounds.Lo), bounds}
	}
	return linear{r.terms(t, offset), bounds}
}

// terms is sum, for terms that have been checked.
func (r *reader) terms(t termsProto, offset int64) *ir.Expr {
	if len(t.vars) == 1 && t.coeffs[0] == 1 && offset == 0 {
		return &r.vars[t.vars[0]]
	}
	// The nodes are allocated together, since large models are mostly these.
	weighted := 0
	for _, c := range t.coeffs {
		if c != 1 {
			weighted++
		}
	}
	nodes, pointers := make([]ir.Expr, weighted+1), make([]*ir.Expr, 2*weighted+len(t.vars)+1)
	terms := pointers[2*weighted:][:0]
	for i, c := range t.coeffs {
		term := &r.vars[t.vars[i]]
		if c == 0 || r.hulls[t.vars[i]].Magnitude() == 0 {
			continue
		}
		if c != 1 {
			pointers[0], pointers[1] = r.number(c), term
			term = &nodes[0]
			term.Op, term.Args = ir.OpMul, pointers[:2:2]
			nodes, pointers = nodes[1:], pointers[2:]
		}
		terms = append(terms, term)
	}
	if offset != 0 || len(terms) == 0 {
		terms = append(terms, r.number(offset))
	}
	if len(terms) == 1 {
		return terms[0]
	}
	nodes[0] = ir.Expr{Op: ir.OpAdd, Args: terms[:len(terms):len(terms)]}
	return &nodes[0]
}

// linear takes nil for 0.
func (r *reader) linear(e *exprProto) linear {
	if e == nil {
		return linear{expr: r.number(0)}
	}
	return r.sum(e.termsProto, e.offset)
}

func (r *reader) affine(what string, e *exprProto) linear {
	if len(e.vars) > 1 {
		r.invalid("its %s has %d variables, but may have only one", what, len(e.vars))
	}
	return r.linear(e)
}

func (r *reader) exprs(list []exprProto) []*ir.Expr {
	exprs := make([]*ir.Expr, len(list))
	for i := range list {
		exprs[i] = r.linear(&list[i]).expr
	}
	return exprs
}

// list returns the items, and bounds that hold for them all.
func (r *reader) list(l listProto) (items []*ir.Expr, bounds ir.Interval) {
	bounds = ir.Nothing()
	for _, e := range r.asExprs(l) {
		item := r.linear(&e)
		items, bounds = append(items, item.expr), bounds.Join(item.bounds)
	}
	return items, bounds
}

func (r *reader) asExprs(l listProto) []exprProto {
	if len(l.vars) > 0 && len(l.exprs) > 0 {
		r.invalid("it has both variables and expressions")
	}
	for i := range l.vars {
		l.exprs = append(l.exprs, exprProto{termsProto: termsProto{l.vars[i : i+1], []int64{1}}})
	}
	return l.exprs
}

// member returns the test that a sum is in a set. It states no side that the sum cannot
// pass, since a set without an end reaches to that of 64 bits.
func (r *reader) member(s linear, set ir.Domain) *ir.Expr {
	reached := set.Intersect(ir.Domain{s.bounds})
	if len(reached) == 0 {
		// The set as written says more in an explanation.
		if len(set) != 1 || set[0].Lo > ir.Limit || set[0].Hi < -ir.Limit {
			return never()
		}
		if set[0].Lo > s.bounds.Hi {
			return le(r.number(set[0].Lo), s.expr)
		}
		return le(s.expr, r.number(set[0].Hi))
	}
	lo, hi := reached.Min(), reached.Max()
	below, above := lo > s.bounds.Lo, hi < s.bounds.Hi
	switch {
	case len(set) == 1 && set[0].Fixed():
		return eq(s.expr, r.number(lo))
	case len(set) == 2 && set[0].Hi+2 == set[1].Lo && set[0].Lo <= s.bounds.Lo && set[1].Hi >= s.bounds.Hi && !ir.Point(set[0].Hi).Open():
		return ir.Apply(ir.OpNe, s.expr, r.number(set[0].Hi+1))
	case (len(reached) > 1 || below && above) && lo >= -ir.Limit && hi <= ir.Limit:
		return ir.In(s.expr, reached)
	}
	var tests []*ir.Expr
	if below {
		tests = append(tests, le(r.number(lo), s.expr))
	}
	if above {
		tests = append(tests, le(s.expr, r.number(hi)))
	}
	for i, part := range reached[1:] {
		tests = append(tests, ir.Apply(ir.OpOr, le(s.expr, r.number(reached[i].Hi)), le(r.number(part.Lo), s.expr)))
	}
	if len(tests) == 0 {
		return always()
	}
	return and(tests...)
}

func (c *linearProto) body(r *reader) ir.Body {
	return r.member(r.sum(c.termsProto, 0), r.domain(c.domain))
}
