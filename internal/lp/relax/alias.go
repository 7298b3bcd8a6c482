package relax

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// alias says that a variable needs no column of its own. It equals factor*of.Var +
// offset or, as an indicator, the truth of the literal of.
type alias struct {
	of             flat.Lit
	factor, offset int64
	indicator      bool
	length         int // of the chain of aliases that starts here
}

func (a *alias) exists() bool { return a.indicator || a.factor != 0 }

// findAliases takes the definitions that are copies or indicators.
func (b *builder) findAliases() {
	definitions := b.structure.Definitions()
	b.aliases = make([]alias, len(b.model.Domains))
	for _, x := range definitions.Order {
		var a alias
		a.of, a.indicator = definitions.Indicated(x)
		if r := definitions.Equation(x); r != nil && len(r.Terms) == 2 && exact.Abs(r.Constant) <= exact.Limit/4 {
			sum := r.SolvedFor(flat.Term{Coef: 1, Var: x})
			a.of.Var, a.factor, a.offset = sum.Terms[0].Var, sum.Terms[0].Coef, sum.Offset
		}
		a.length = b.aliases[a.of.Var].length + 1
		if a.exists() && a.length <= longestAliasChain {
			b.aliases[x] = a
		}
	}
}

// through restates an open literal on the variable that its own is an alias of.
func (a *alias) through(l flat.Lit) flat.Lit {
	switch {
	case !a.indicator:
		return flat.Through(l, a.factor, a.of.Var, a.offset)
	case l.Accepts(1):
		return a.of
	}
	return a.of.Not()
}
