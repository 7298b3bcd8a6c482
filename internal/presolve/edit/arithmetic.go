package edit

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

func Abs(v int64) int64 { return max(v, -v) }

func Sign(v int64) int64 { return int64(cmp.Compare(v, 0)) }

// Compared returns the literal that says "coef*x relation constant".
func Compared(coef int64, x flat.Var, relation flat.Relation, constant int64) flat.Lit {
	op := [...]flat.Op{flat.AtMost: flat.OpLE, flat.Equal: flat.OpEQ, flat.Differs: flat.OpNE}[relation]
	return flat.Through(flat.Lit{Op: op, Value: constant}, coef, x, 0)
}

// AppendScaled appends each term times a factor.
func AppendScaled(list []flat.Term, factor int64, terms []flat.Term) []flat.Term {
	for _, t := range terms {
		list = append(list, flat.Term{Coef: factor * t.Coef, Var: t.Var})
	}
	return list
}

// Except returns a copy of the terms without that of x.
func Except(terms []flat.Term, x flat.Var) []flat.Term {
	return slices.DeleteFunc(slices.Clone(terms), func(t flat.Term) bool { return t.Var == x })
}

// EachCombined visits, in order, the terms of scaleA*a + scaleB*b that are not 0.
func EachCombined(scaleA int64, a []flat.Term, scaleB int64, b []flat.Term, visit func(flat.Term)) {
	for len(a) > 0 || len(b) > 0 {
		var t flat.Term
		if len(b) == 0 || len(a) > 0 && a[0].Var <= b[0].Var {
			t, a = flat.Term{Coef: scaleA * a[0].Coef, Var: a[0].Var}, a[1:]
		} else {
			t.Var = b[0].Var
		}
		if len(b) > 0 && b[0].Var == t.Var {
			t.Coef, b = t.Coef+scaleB*b[0].Coef, b[1:]
		}
		if t.Coef != 0 {
			visit(t)
		}
	}
}
