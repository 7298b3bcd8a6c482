package table

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

func regularRandom(g *proptest.Gen, states int, letters int64, arcs int) *ir.Automaton {
	state := func() int32 { return int32(g.Rand.IntN(states)) }
	a := &ir.Automaton{States: states, Start: state()}
	for range 1 + states/3 {
		a.Finals = append(a.Finals, state())
	}
	for range arcs {
		a.Transitions = append(a.Transitions, ir.Transition{From: state(), To: state(), Value: g.Rand.Int64N(letters) - 1})
	}
	return a
}

func regularExpect(g *proptest.Gen, vars []engine.Var, a *ir.Automaton) {
	new(Tables).AddRegular(g.Net, vars, a)
	g.Expect(&constraint.Regular[*ir.Expr]{List: g.Exprs(vars...), Automaton: a})
	if scope, _ := tableScope(g.Net, vars); len(scope) == len(vars) {
		g.ExpectDomainConsistent()
	}
}

func TestRegularAgainstBruteForce(t *testing.T) {
	proptest.Check(t, 400, func(g *proptest.Gen) {
		vars, states := g.Vars(g.Rand.IntN(6), -1, 2), 1+g.Rand.IntN(7)
		if len(vars) > 0 && g.Rand.IntN(3) == 0 {
			vars[g.Rand.IntN(len(vars))] = g.WideVar(-1, 2)
		}
		regularExpect(g, vars, regularRandom(g, states, 4, states*(2+g.Rand.IntN(3))))
	})
}

func TestRegularWithSetsOfSeveralWords(t *testing.T) {
	proptest.Check(t, 6, func(g *proptest.Gen) {
		vars := []engine.Var{g.Net.NewVar(ir.Range(-1, 78)), g.Net.NewVar(ir.Range(-1, 1)), g.Net.NewVar(ir.Range(-1, 3))}
		a := regularRandom(g, 200, 5, 1200)
		for v := range int64(160) {
			a.Transitions = append(a.Transitions, ir.Transition{From: a.Start, To: int32(g.Rand.IntN(200)), Value: v / 2})
		}
		regularExpect(g, vars, a)
	})
}

func TestRegularJumpsOverTheGapsOfAWideDomain(t *testing.T) {
	net := engine.NewNetwork()
	vars := tableVars(net, 2, 1e9)
	new(Tables).AddRegular(net, vars, &ir.Automaton{States: 4, Finals: []int32{3}, Transitions: []ir.Transition{
		{From: 0, To: 1, Value: 5}, {From: 0, To: 2, Value: 5e8}, {From: 1, To: 3, Value: 7}, {From: 2, To: 3, Value: 7e8},
	}})
	tableWantReason(t, net, []engine.Lit{engine.GE(vars[0], 6)}, engine.NE(vars[1], 7), engine.NE(vars[0], 5))
}

func TestRegularCitesOnlyTheCut(t *testing.T) {
	net := engine.NewNetwork()
	vars := tableVars(net, 8, 1)
	noTwoOnes := &ir.Automaton{States: 2, Finals: []int32{0, 1}, Transitions: []ir.Transition{{}, {To: 1, Value: 1}, {From: 1}}}
	new(Tables).AddRegular(net, vars, noTwoOnes)
	decisions := []engine.Lit{engine.EQ(vars[0], 1), engine.EQ(vars[7], 1), engine.EQ(vars[3], 1)}
	tableWantReason(t, net, decisions, engine.NE(vars[4], 1), engine.NE(vars[3], 0))
}

func TestRegularGraphIsTrimmedAndMerged(t *testing.T) {
	a := &ir.Automaton{States: 6, Finals: []int32{4, 5}, Transitions: []ir.Transition{
		{To: 1}, {To: 2, Value: 1}, {To: 3, Value: 2}, {From: 1, To: 4}, {From: 2, To: 5}, {From: 3, To: 3},
	}}
	if g := regularUnroll(a, []ir.Domain{ir.Range(0, 2), ir.Range(0, 2)}, func() {}); g.arcs != 3 {
		t.Errorf("the graph has %d arcs, want 3", g.arcs)
	}
}
