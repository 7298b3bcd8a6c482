package learn

import (
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
)

// greedy makes each term of the cost as low as it can, in a new random order for each
// run, and leaves the rest to the activity. It reaches good solutions that are far
// from the best so far.
type greedy struct {
	*Activity
	random *rand.Rand
	terms  []flat.Term
	done   engine.Cell // leading terms that are fixed
}

// newGreedy returns a brancher for the activity's engine, which is at its root.
func newGreedy(a *Activity, random *rand.Rand) *greedy {
	return &greedy{Activity: a, random: random, terms: slices.Clone(a.program.CostTerms), done: a.e.NewCells(1)}
}

// Branch implements strategy.Brancher.
func (g *greedy) Branch() (engine.Lit, bool) {
	e := g.e
	first := e.Get(g.done)
	at := first
	for at < int64(len(g.terms)) && e.Fixed(g.terms[at].Var) {
		at++
	}
	if at > first {
		e.Charge(int(at - first))
		e.Put(g.done, at)
	}
	if at == int64(len(g.terms)) {
		return g.Activity.Branch()
	}
	return g.cheaper(g.terms[at].Var), true
}

// Restarted shuffles the terms. The caller chooses how long the run is.
func (g *greedy) Restarted() int64 {
	g.random.Shuffle(len(g.terms), func(i, j int) { g.terms[i], g.terms[j] = g.terms[j], g.terms[i] })
	g.e.Put(g.done, 0)
	g.e.Charge(2 * len(g.terms))
	return g.unit
}
