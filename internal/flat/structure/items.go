package structure

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

type (
	table    = constraint.Table[flat.Var]
	calendar = constraint.Calendar[flat.Var]
)

func oneIf(truth bool) int64 {
	if truth {
		return 1
	}
	return 0
}

// sign returns the coefficient of a view's variable.
func sign(v flat.View) int64 { return v.Of(1) - v.Of(0) }

// entryOf returns the entry of a list that is nearest to an index whose variable has the value v.
func entryOf[T any](list []T, index flat.Shifted, v int64) T {
	return list[max(0, min(v+index.Offset, int64(len(list))-1))]
}

// isSettled reports whether the domains alone make a literal true, or false.
func isSettled(m *flat.Model, l flat.Lit) bool { return m.Entails(l) || m.Entails(l.Not()) }

// differenceIn reads the sum of a row as a positive multiple of x - y.
func differenceIn(r *flat.Row) (x, y flat.Var, isDifference bool) {
	if len(r.Terms) != 2 || r.Terms[0].Coef != -r.Terms[1].Coef {
		return x, y, false
	}
	if r.Terms[0].Coef < 0 {
		return r.Terms[1].Var, r.Terms[0].Var, true
	}
	return r.Terms[0].Var, r.Terms[1].Var, true
}

// appendScope adds the variable of a row's condition, and those of its terms.
func appendScope(scope []flat.Var, r *flat.Row) []flat.Var {
	scope = append(scope, r.When.Var)
	for _, t := range r.Terms {
		scope = append(scope, t.Var)
	}
	return scope
}
