package table

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator/arithmetic"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func TestElementIsDomainConsistent(t *testing.T) {
	proptest.Check(t, 300, func(g *proptest.Gen) {
		stride := 1 + 44*g.Rand.Int64N(2)
		list := make([]engine.Var, g.Rand.IntN(4))
		for i := range list {
			list[i] = tableSpread(g, 2+g.Rand.Int64N(4), stride)
		}
		index, result := flat.Shifted{Var: g.Var(-1, 3), Offset: g.Rand.Int64N(3) - 1}, tableSpread(g, 5, stride)
		Element(g.Net, index, list, result, OnValues)
		elementExpect(g, index, g.Exprs(list...), result)
		g.ExpectDomainConsistent()
	})
}

func TestElementWithWideAndRepeatedVariables(t *testing.T) {
	proptest.Check(t, 600, func(g *proptest.Gen) {
		vars := make([]engine.Var, 3+g.Rand.IntN(3))
		for i := range vars {
			if i > 0 && g.Rand.IntN(4) == 0 {
				vars[i] = vars[g.Rand.IntN(i)]
			} else {
				vars[i] = elementAnyVar(g, -1, 2)
			}
		}
		index := flat.Shifted{Var: vars[0], Offset: g.Rand.Int64N(2)}
		Element(g.Net, index, slices.Clone(vars[2:]), vars[1], Filtering(g.Rand.IntN(2)))
		elementExpect(g, index, g.Exprs(vars[2:]...), vars[1])
	})
}

func TestElementOnWideBounds(t *testing.T) {
	net := engine.NewNetwork()
	index, list, result := net.NewVar(ir.Range(0, 2)), tableVars(net, 3, 1e9), net.NewVar(ir.Range(0, 1e9))
	Element(net, flat.Shifted{Var: index}, list, result, OnValues)
	raised := []engine.Lit{engine.NE(index, 1), engine.GE(list[0], 50), engine.GE(list[2], 70)}
	tableWantReason(t, net, raised, engine.GE(result, 40), engine.GE(list[0], 40), engine.NE(index, 1), engine.GE(list[2], 40))
	apart := []engine.Lit{engine.GE(list[1], 70), engine.LE(result, 60)}
	tableWantReason(t, net, apart, engine.NE(index, 1), engine.LE(result, 60), engine.GE(list[1], 61))
	selected := []engine.Lit{engine.EQ(index, 1), engine.LE(result, 60)}
	tableWantReason(t, net, selected, engine.LE(list[1], 65), engine.EQ(index, 1), engine.LE(result, 65))
}

// Each time is at least one before that of its successor, which is the other time or the end.
func TestBoundsDoNotCreepThroughAnOpenIndex(t *testing.T) {
	const horizon, deadline = 1 << 40, 1000
	net := engine.NewNetwork()
	times, end := tableVars(net, 2, horizon), net.NewVar(ir.Range(0, deadline))
	var indices []engine.Var
	for i, time := range times {
		index, next := net.NewVar(ir.Range(0, 1)), net.NewVar(ir.Range(0, horizon))
		Element(net, flat.Shifted{Var: index}, []engine.Var{times[1-i], end}, next, OnBounds)
		arithmetic.Linear(net, engine.True(), []flat.Term{{Coef: 1, Var: time}, {Coef: -1, Var: next}}, -1)
		indices = append(indices, index)
	}
	e := engine.New(net, nil)
	if !e.Propagate() || e.Work() > 100_000 {
		t.Fatalf("the first propagation failed, or took %d units of work", e.Work())
	}
	e.Fix(indices[0], 0, engine.Given())
	e.Fix(indices[1], 1, engine.Given())
	if !e.Propagate() || e.Max(times[0]) != deadline-2 {
		t.Errorf("with the successors known the first time is at most %d, want %d", e.Max(times[0]), deadline-2)
	}
}
