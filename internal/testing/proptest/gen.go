package proptest

import (
	"math/rand/v2"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Gen builds one random case: a network, and what it should mean. Variables
// made directly on Net count too.
type Gen struct {
	Net  *engine.Network
	Rand *rand.Rand

	meaning          ir.All
	domainConsistent bool
}

// Var returns a variable over a random part of lo..hi.
func (g *Gen) Var(lo, hi int64) engine.Var { return g.Net.NewVar(g.domain(lo, hi)) }

// WideVar is Var with one more value, so far away that the domain is not narrow.
func (g *Gen) WideVar(lo, hi int64) engine.Var { return g.wideVar(lo, hi, g.Rand.IntN(2) == 0) }

// WideVarAbove is WideVar with the far value above hi.
func (g *Gen) WideVarAbove(lo, hi int64) engine.Var { return g.wideVar(lo, hi, true) }

func (g *Gen) wideVar(lo, hi int64, above bool) engine.Var {
	far := lo - 2*engine.MaxSpan
	if above {
		far = hi + 2*engine.MaxSpan
	}
	return g.Net.NewVar(ir.Union(append(g.domain(lo, hi), ir.Interval{Lo: far, Hi: far})...))
}

func (g *Gen) domain(lo, hi int64) ir.Domain {
	value := func() int64 { return lo + g.Rand.Int64N(hi-lo+1) }
	switch g.Rand.IntN(10) {
	case 0:
		return ir.DomainOf(value())
	case 1, 2:
		a, b := value(), value()
		return ir.Range(min(a, b), max(a, b))
	case 3, 4, 5:
		return ir.Range(lo, hi)
	}
	values := []int64{value()}
	for v := lo; v <= hi; v++ {
		if g.Rand.IntN(3) > 0 {
			values = append(values, v)
		}
	}
	return ir.DomainOf(values...)
}

// Vars returns n variables within lo..hi, of which some may be the same one.
func (g *Gen) Vars(n int, lo, hi int64) []engine.Var {
	vars := make([]engine.Var, n)
	for i := range vars {
		if i > 0 && g.Rand.IntN(12) == 0 {
			vars[i] = vars[g.Rand.IntN(i)]
		} else {
			vars[i] = g.Var(lo, hi)
		}
	}
	return vars
}

// Const returns a variable whose only value is v.
func (g *Gen) Const(v int64) engine.Var { return g.Net.NewVar(ir.Range(v, v)) }

// Expr returns x as an expression.
func (g *Gen) Expr(x engine.Var) *ir.Expr { return ir.Var(int(x)) }

// Exprs returns the variables as expressions.
func (g *Gen) Exprs(vars ...engine.Var) []*ir.Expr { return collect.Map(vars, g.Expr) }

// Expect states what the network means. Several calls state a conjunction.
func (g *Gen) Expect(body ir.Body) { g.meaning = append(g.meaning, body) }

// ExpectDomainConsistent demands that, at a fixpoint, every value left belongs
// to a solution within the domains.
func (g *Gen) ExpectDomainConsistent() { g.domainConsistent = true }
