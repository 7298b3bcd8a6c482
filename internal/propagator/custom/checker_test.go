package custom

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func anyValues(vars []engine.Var) []ir.Interval {
	return slices.Repeat([]ir.Interval{{Lo: -ir.Limit, Hi: ir.Limit}}, len(vars))
}

func TestChecker(t *testing.T) {
	proptest.Check(t, 200, func(g *proptest.Gen) {
		vars, modulus := g.SomeWideVars(g.Rand.IntN(4), -2, 2), 2+g.Rand.Int64N(2)
		Checker(g.Net, &constraint.Custom[engine.Var]{List: vars, Ranges: anyValues(vars), Check: func(values []int64) bool {
			var sum int64
			for _, v := range values {
				sum += v
			}
			return sum%modulus != 0
		}})
		g.Expect(ir.Apply(ir.OpMod, ir.Apply(ir.OpAdd, g.Exprs(vars...)...), ir.Const(modulus)))
	})
}

func TestCheckerFiltersTheLastVariable(t *testing.T) {
	divides := func(x []engine.Var, wanted bool) constraint.Global[engine.Var] {
		return &constraint.Custom[engine.Var]{List: x, Ranges: anyValues(x), Check: func(v []int64) bool { return (v[1]%v[0] == 0) == wanted }}
	}
	proptest.ValueLists{{3}, {2, 3, 4, 6}}.FiltersTo(t, proptest.ValueLists{{3}, {2, 4}},
		func(net *engine.Network, x []engine.Var) { Checker(net, divides(x, false)) })

	net := engine.NewNetwork()
	x := proptest.ValueLists{{5}}.Declare(net)
	x = append(x, net.NewVar(ir.Range(1, 1e9+3)))
	Checker(net, divides(x, true))
	if e := engine.New(net, nil); !e.Propagate() || e.Min(x[1]) != 5 || e.Max(x[1]) != 1e9 {
		t.Errorf("the multiples of 5 are within %d..%d", e.Min(x[1]), e.Max(x[1]))
	}
}

// rising is a program's constraint that each operand is above the one before, and that
// the last is not twice the first. Its filter ignores failures, as a careless one might.
func rising(x []engine.Var) *constraint.Custom[engine.Var] {
	last := len(x) - 1
	return &constraint.Custom[engine.Var]{
		List: x, Ranges: anyValues(x),
		Check: func(v []int64) bool {
			return slices.IsSorted(v) && len(slices.Compact(slices.Clone(v))) == len(v) && v[last] != 2*v[0]
		},
		Filter: func(d constraint.Domains) bool {
			for i := range last {
				d.SetMin(i+1, d.Min(i)+1)
				d.SetMax(i, d.Max(i+1)-1)
			}
			return d.Min(0) < d.Max(0) || !d.Has(last, 2*d.Min(0)) || d.Remove(last, 2*d.Min(0))
		},
	}
}

func TestAProgramsFilter(t *testing.T) {
	proptest.Check(t, 200, func(g *proptest.Gen) {
		c := rising(g.SomeWideVars(1+g.Rand.IntN(4), -1, 5))
		Post(g.Net, c)
		g.Expect(constraint.Convert(c, engine.Var.Expr))
	})
	proptest.ValueLists{{1, 2, 3}, {1, 2, 3}, {2, 3, 4}}.FiltersTo(t, proptest.ValueLists{{1, 2}, {2, 3}, {3, 4}},
		func(net *engine.Network, x []engine.Var) { Post(net, rising(x)) })
}
