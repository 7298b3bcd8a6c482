package flatten

import (
	"encoding/binary"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// sum is terms, on distinct variables that are not constant, plus a constant.
type sum struct {
	terms    []flat.Term
	constant int64
}

func (s sum) negated() sum { return sum{flat.Negated(s.terms), -s.constant} }

func (s sum) plus(v int64) sum { return sum{s.terms, s.constant + v} }

func (s sum) key(op ir.Op) string {
	key := binary.AppendVarint([]byte{byte(op)}, s.constant)
	for _, t := range s.terms {
		key = binary.AppendVarint(binary.AppendVarint(key, t.Coef), int64(t.Var))
	}
	return string(key)
}

// linear returns the node as a sum, with variables for its nonlinear parts.
func (f *flattener) linear(n *node) sum { return f.difference(n, f.number(0)) }

func (f *flattener) difference(a, b *node) sum {
	var s sum
	f.accumulate(&s, 1, a)
	f.accumulate(&s, -1, b)
	s.terms = flat.MergeTerms(s.terms)
	return s
}

func (f *flattener) accumulate(s *sum, coef int64, n *node) {
	switch {
	case n.isConst():
		s.constant += coef * n.value
	case n.op.IsBool():
		f.accumulateLiteral(s, coef, f.literal(n))
	case !n.isSum():
		f.accumulateVar(s, coef, f.variable(n))
	case n.op == ir.OpMul:
		f.accumulatePart(s, coef*n.args[0].value, n, n.args[1])
	default:
		for i, a := range n.args {
			if n.op == ir.OpNeg || n.op == ir.OpSub && i == 1 {
				f.accumulatePart(s, -coef, n, a)
			} else {
				f.accumulatePart(s, coef, n, a)
			}
		}
	}
}

// accumulatePart expands a part of a sum unless its terms might overflow.
func (f *flattener) accumulatePart(s *sum, coef int64, whole, part *node) {
	if whole.weight > ir.Limit {
		f.accumulateVar(s, coef, f.variable(part))
	} else {
		f.accumulate(s, coef, part)
	}
}

func (f *flattener) accumulateVar(s *sum, coef int64, x flat.Var) {
	if d := f.Domains[x]; d.Min() == d.Max() {
		s.constant += coef * d.Min()
	} else {
		s.terms = append(s.terms, flat.Term{Coef: coef, Var: x})
	}
}

// accumulateLiteral adds a literal. It and its negation share one indicator: that
// of x = v where either says so, and else that of x >= v.
func (f *flattener) accumulateLiteral(s *sum, coef int64, l flat.Lit) {
	switch {
	case f.Entails(l):
		s.constant += coef
		return
	case f.Entails(l.Not()):
		return
	}
	l = f.ValueForm(l)
	if l.Op == flat.OpLE || l.Op == flat.OpNE {
		s.constant += coef
		l, coef = l.Not(), -coef
	}
	f.accumulateVar(s, coef, f.indicator(l))
}

func (f *flattener) rangeOf(s sum) ir.Interval {
	b := f.Activity(s.terms)
	return ir.Interval{Lo: b.Lo + s.constant, Hi: b.Hi + s.constant}
}

// reduced divides by the coefficients' common factor, rounding the constant up,
// which keeps the meaning of s <= 0. It reports whether that was exact.
func (s sum) reduced() (sum, bool) {
	factor := flat.CommonFactor(s.terms)
	if factor <= 1 {
		return s, true
	}
	return sum{flat.Divided(s.terms, factor), ir.CeilDiv(s.constant, factor)}, s.constant%factor == 0
}

// enforceSum gives s <= 0, or s = 0, the wanted truth value.
func (f *flattener) enforceSum(when flat.Lit, op ir.Op, s sum, want bool) {
	if f.Entails(when) {
		when = flat.True()
	}
	if l, ok := f.sumLiteral(op, s); ok {
		f.clause(when.Not(), signed(l, want))
		return
	}
	s, _ = s.reduced()
	b := f.rangeOf(s)
	switch {
	case op == ir.OpLe && want:
		f.enforceAtMostZero(when, s)
	case op == ir.OpLe, !want && b.Lo == 0:
		f.enforceSum(when, ir.OpLe, s.negated().plus(1), true)
	case !want && b.Hi == 0:
		f.enforceSum(when, ir.OpLe, s.plus(1), true)
	case want:
		if when == flat.True() {
			f.noteEquation(s)
		}
		f.row(when, s, flat.Equal)
	default:
		f.row(when, s, flat.Differs)
	}
}

// sumLiteral returns the literal that says s <= 0, or s = 0, if there is one.
func (f *flattener) sumLiteral(op ir.Op, s sum) (flat.Lit, bool) {
	s, exact := s.reduced()
	b := f.rangeOf(s)
	switch {
	case b.Lo > 0 || op == ir.OpEq && (b.Hi < 0 || !exact):
		return flat.False(), true
	case b.Hi <= 0 && (op == ir.OpLe || b.Lo == 0):
		return flat.True(), true
	case len(s.terms) != 1:
		return flat.Lit{}, false
	}
	l := flat.Lit{Op: flat.OpEQ, Value: -s.constant}
	if op == ir.OpLe {
		l.Op = flat.OpLE
	}
	return flat.Through(l, s.terms[0].Coef, s.terms[0].Var, 0), true
}

func (f *flattener) enforceAtMostZero(when flat.Lit, s sum) {
	escapes, rest, limit := f.Escapes(s.terms, -s.constant)
	switch {
	case len(rest) == 0:
		f.clause(append(escapes, when.Not())...)
	case len(escapes) == 1 && when == flat.True() && f.strengthen && f.Domains[escapes[0].Var].Size() == 2:
		f.enforceSum(escapes[0].Not(), ir.OpLe, sum{rest, -limit}, true)
	default:
		f.row(when, s, flat.AtMost)
	}
}

// reifyComparison shares one literal among all spellings of a comparison.
func (f *flattener) reifyComparison(n *node, fresh func() flat.Lit) flat.Lit {
	s := f.difference(n.args[0], n.args[1])
	if l, ok := f.sumLiteral(n.op, s); ok {
		return l
	}
	s, _ = s.reduced()
	positive := true
	if s.terms[0].Coef < 0 {
		if s = s.negated(); n.op == ir.OpLe {
			s, positive = s.plus(1), false
		}
	}
	key := s.key(n.op)
	l, exists := f.comparisons[key]
	if !exists {
		l = signed(fresh(), positive)
		f.comparisons[key] = l
		f.enforceSum(l, n.op, s, true)
		f.enforceSum(l.Not(), n.op, s, false)
	}
	return signed(l, positive)
}

// sumVariable returns a variable that equals the sum.
func (f *flattener) sumVariable(s sum) flat.Var {
	switch {
	case len(s.terms) == 0:
		return f.constant(s.constant)
	case len(s.terms) == 1 && s.terms[0].Coef == 1 && s.constant == 0:
		return s.terms[0].Var
	}
	key := s.key(ir.OpAdd)
	x, exists := f.sums[key]
	if !exists {
		b := f.rangeOf(s)
		x = f.newVar(ir.Range(b.Lo, b.Hi))
		f.sums[key] = x
		f.enforceSum(flat.True(), ir.OpEq, sum{append(slices.Clip(s.terms), flat.Term{Coef: -1, Var: x}), s.constant}, true)
	}
	return x
}

// signedView returns the node as plus or minus a variable, plus a constant.
func (f *flattener) signedView(n *node) flat.View {
	s := f.linear(n)
	if len(s.terms) == 1 && s.terms[0].Unit() {
		return flat.View{Var: s.terms[0].Var, Negated: s.terms[0].Coef < 0, Offset: s.constant}
	}
	return flat.View{Var: f.variable(n)}
}

// shifted returns the node as a variable plus a constant.
func (f *flattener) shifted(n *node) flat.Shifted {
	if v := f.signedView(n); !v.Negated {
		return flat.Shifted{Var: v.Var, Offset: v.Offset}
	}
	return flat.Shifted{Var: f.variable(n)}
}
