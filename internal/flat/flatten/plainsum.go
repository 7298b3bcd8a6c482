package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// plainLimit keeps every coefficient, value and count of a plain sum so small
// that nothing needs checking for overflow.
const plainLimit = 1 << 20

// postPlainSum posts a comparison of two weighted sums of variables, if e is one.
// Large models are mostly these, and they have no parts worth sharing as nodes.
func (f *flattener) postPlainSum(e *ir.Expr) bool {
	if e.Op < ir.OpEq || e.Op > ir.OpLe || len(e.Args) != 2 {
		return false
	}
	s, parts := sum{terms: f.spareTerms[:0]}, 0
	plain := f.accumulatePlain(&s, &parts, 1, e.Args[0]) && f.accumulatePlain(&s, &parts, -1, e.Args[1])
	f.spareTerms = s.terms
	if !plain {
		return false
	}
	s.terms = slices.Clone(flat.MergeTerms(s.terms))
	equality := e.Op <= ir.OpNe
	if equality && len(s.terms) == 2 && f.Domains[s.terms[0].Var].Size()+f.Domains[s.terms[1].Var].Size() == 4 {
		return false // clauses may serve
	}
	if equality {
		f.enforceSum(flat.True(), ir.OpEq, s, e.Op == ir.OpEq)
		return true
	}
	if e.Op == ir.OpLt {
		s.constant++
	}
	f.enforceSum(flat.True(), ir.OpLe, s, true)
	return true
}

func (f *flattener) accumulatePlain(s *sum, parts *int, coef int64, e *ir.Expr) bool {
	small := func(v int64) bool { return -plainLimit < v && v < plainLimit }
	f.poll()
	if *parts++; !small(coef) || *parts >= plainLimit {
		return false
	}
	switch e.Op {
	case ir.OpConst:
		s.constant += coef * e.Value
		return small(e.Value)
	case ir.OpVar:
		x := f.named(e)
		f.accumulateVar(s, coef, x)
		return small(f.Domains[x].Hull().Magnitude())
	case ir.OpNeg:
		return f.accumulatePlain(s, parts, -coef, e.Args[0])
	case ir.OpSub:
		return f.accumulatePlain(s, parts, coef, e.Args[0]) && f.accumulatePlain(s, parts, -coef, e.Args[1])
	case ir.OpAdd:
		return !slices.ContainsFunc(e.Args, func(a *ir.Expr) bool { return !f.accumulatePlain(s, parts, coef, a) })
	case ir.OpMul:
		return len(e.Args) == 2 && e.Args[0].Op == ir.OpConst && small(e.Args[0].Value) &&
			f.accumulatePlain(s, parts, coef*e.Args[0].Value, e.Args[1])
	}
	return false
}
