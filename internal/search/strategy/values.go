package strategy

import (
	"iter"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
)

// Suppose opens a level, gives variables of the problem those of the values that they
// still have, and propagates. That shows what the network's other variables would be:
// even what a failure leaves is a fair guess. The caller backtracks.
func Suppose(p *compile.Program, e *engine.Engine, values iter.Seq2[int, int64]) {
	e.Push()
	for i, v := range values {
		if e.Has(p.Vars[i], v) {
			e.Fix(p.Vars[i], v, engine.Given())
		}
	}
	e.Propagate()
}

// Minima returns the least value of each of the network's variables, in the memory of room.
func Minima(room []int64, e *engine.Engine) []int64 {
	room = slices.Grow(room[:0], e.Network().Vars())
	for x := range engine.Var(e.Network().Vars()) {
		room = append(room, e.Min(x))
	}
	return room
}

// Cheapest returns the value of a term's variable at which the term is least.
func Cheapest(e *engine.Engine, t compile.Term) int64 {
	if t.Coef > 0 {
		return e.Min(t.Var)
	}
	return e.Max(t.Var)
}

// Complete propagates, and then makes each of the terms and each of the flat model's
// variables least in turn, without backtracking. It reports false as Propagate does.
func Complete(p *compile.Program, e *engine.Engine, terms []compile.Term) bool {
	ok := e.Propagate()
	fix := func(t compile.Term) {
		if ok && !e.Fixed(t.Var) {
			ok = e.Fix(t.Var, Cheapest(e, t), engine.Given()) && e.Propagate()
		}
	}
	for _, t := range terms {
		fix(t)
	}
	for x := range p.Flat.Domains {
		fix(compile.Term{Coef: 1, Var: engine.Var(x)})
	}
	return ok
}
