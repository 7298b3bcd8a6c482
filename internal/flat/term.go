package flat

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Term is Coef times Var.
type Term struct {
	Coef int64
	Var  Var
}

// Unit reports whether the coefficient is 1 or -1.
func (t Term) Unit() bool { return t.Coef == 1 || t.Coef == -1 }

// MergeTerms sorts terms by variable, in place, and leaves one nonzero term for each.
func MergeTerms(terms []Term) []Term {
	slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Var, b.Var) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Var == t.Var {
			merged[last].Coef += t.Coef
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t Term) bool { return t.Coef == 0 })
}

// Negated returns a copy of the terms with opposite signs.
func Negated(terms []Term) []Term {
	return collect.Map(terms, func(t Term) Term { return Term{-t.Coef, t.Var} })
}

// Divided returns a copy of the terms with a common factor taken out.
func Divided(terms []Term, factor int64) []Term {
	return collect.Map(terms, func(t Term) Term { return Term{t.Coef / factor, t.Var} })
}

// Evaluate returns the sum of the terms under an assignment.
func Evaluate(terms []Term, values []int64) int64 {
	var sum int64
	for _, t := range terms {
		sum += t.Coef * values[t.Var]
	}
	return sum
}

// CommonFactor returns the greatest common divisor of the coefficients, or 0 if there is none.
func CommonFactor(terms []Term) int64 {
	var factor int64
	for _, t := range terms {
		if factor = ir.GCD(factor, t.Coef); factor == 1 {
			break
		}
	}
	return factor
}

// Range returns the least and the greatest value of a term.
func (m *Model) Range(t Term) (lo, hi int64) {
	atMin, atMax := t.Coef*m.Min(t.Var), t.Coef*m.Max(t.Var)
	return min(atMin, atMax), max(atMin, atMax)
}

// Activity returns the least and the greatest sum of the terms.
func (m *Model) Activity(terms []Term) ir.Interval {
	var sum ir.Interval
	for _, t := range terms {
		lo, hi := m.Range(t)
		sum.Lo += lo
		sum.Hi += hi
	}
	return sum
}

// Size returns about the greatest magnitude of a term, or of its coefficient.
func (m *Model) Size(t Term) float64 {
	return float64(max(t.Coef, -t.Coef)) * float64(max(m.Max(t.Var), -m.Min(t.Var), 1))
}

// Coefficient returns that of x among sorted terms, or 0.
func Coefficient(terms []Term, x Var) int64 {
	at, found := slices.BinarySearchFunc(terms, x, func(t Term, x Var) int { return cmp.Compare(t.Var, x) })
	if !found {
		return 0
	}
	return terms[at].Coef
}

// Escapes splits terms <= limit, which may be false, into literals and a smaller
// inequality of which one must hold. A term that satisfies the sum by leaving its
// greatest value is such a literal. If there is none, rest is terms itself.
func (m *Model) Escapes(terms []Term, limit int64) (escapes []Lit, rest []Term, restLimit int64) {
	excess := m.Activity(terms).Hi - limit
	if !slices.ContainsFunc(terms, func(t Term) bool { return max(t.Coef, -t.Coef) >= excess }) {
		return nil, terms, limit
	}
	for _, t := range terms {
		switch {
		case t.Coef >= excess:
			escapes = append(escapes, LE(t.Var, m.Max(t.Var)-1))
			limit -= t.Coef * m.Max(t.Var)
		case -t.Coef >= excess:
			escapes = append(escapes, GE(t.Var, m.Min(t.Var)+1))
			limit -= t.Coef * m.Min(t.Var)
		default:
			rest = append(rest, t)
		}
	}
	return escapes, rest, limit
}

// View is a variable, or its negation, plus a constant.
type View struct {
	Offset  int64
	Var     Var
	Negated bool
}

// Neg returns -v.
func (v View) Neg() View { return View{-v.Offset, v.Var, !v.Negated} }

// Of returns the value of the view when its variable has the given one.
func (v View) Of(value int64) int64 {
	if v.Negated {
		return v.Offset - value
	}
	return v.Offset + value
}

func (v View) at(values []int64) int64 { return v.Of(values[v.Var]) }

// Shifted is a variable plus a constant.
type Shifted struct {
	Var    Var
	Offset int64
}

// Eval makes it an operand of a global.
func (s Shifted) Eval(values []int64) (int64, bool) { return values[s.Var] + s.Offset, true }

// Expr returns the expression that stands for it in a definition.
func (s Shifted) Expr() *ir.Expr { return ir.Apply(ir.OpAdd, s.Var.Expr(), ir.Const(s.Offset)) }

// Unshifted returns the variables with no constant added.
func Unshifted(vars []Var) []Shifted {
	return collect.Map(vars, func(x Var) Shifted { return Shifted{Var: x} })
}
