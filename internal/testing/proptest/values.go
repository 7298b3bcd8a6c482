package proptest

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

// ValueLists is the values of each of a list of variables.
type ValueLists [][]int64

// Declare adds a variable for each list.
func (l ValueLists) Declare(net *engine.Network) []engine.Var {
	return collect.Map(l, func(values []int64) engine.Var { return net.NewVar(ir.DomainOf(values...)) })
}

// FiltersTo checks the fixpoint at the root. A nil want expects a failure.
func (l ValueLists) FiltersTo(t *testing.T, want ValueLists, post func(*engine.Network, []engine.Var)) {
	t.Helper()
	e, vars := start(collect.Map(l, func(values []int64) ir.Domain { return ir.DomainOf(values...) }), post)
	var got ValueLists
	if e.Propagate() {
		for i, x := range vars {
			got = append(got, slices.DeleteFunc(slices.Clone(l[i]), func(v int64) bool { return !e.Has(x, v) }))
		}
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("%v became %v, want %v", l, got, want)
	}
}

// SomeWideVars is Gen.Vars with about one in six wide.
func (g *Gen) SomeWideVars(n int, lo, hi int64) []engine.Var {
	wide := make([]engine.Var, 0, n)
	for range n {
		if g.Rand.IntN(6) == 0 {
			wide = append(wide, g.WideVar(lo, hi))
		}
	}
	vars := append(wide, g.Vars(n-len(wide), lo, hi)...)
	g.Rand.Shuffle(n, func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
	return vars
}

// SpreadVars returns n variables over multiples of step, from -step on, so that
// few values fill several words.
func (g *Gen) SpreadVars(n, values int, step int64) []engine.Var {
	lists := make(ValueLists, n)
	for i := range lists {
		for range 2 + g.Rand.IntN(values) {
			lists[i] = append(lists[i], int64(g.Rand.IntN(values)-1)*step)
		}
	}
	return lists.Declare(g.Net)
}

// start returns an engine for a constraint over new variables, and those.
func start(domains []ir.Domain, post func(*engine.Network, []engine.Var)) (*engine.Engine, []engine.Var) {
	net := engine.NewNetwork()
	vars := collect.Map(domains, net.NewVar)
	post(net, vars)
	return engine.New(net, nil), vars
}

// appendValues appends the values that x has left.
func appendValues(values []int64, e *engine.Engine, x engine.Var) []int64 {
	for v := e.Min(x); v <= e.Max(x); v = e.Next(x, v) {
		values = append(values, v)
	}
	return values
}
