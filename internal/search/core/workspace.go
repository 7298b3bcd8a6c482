package core

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// workspace is a learning solver over the shared network and some spare
// variables of its own, which become the totals of cores.
type workspace struct {
	*learn.Solver
	e        *engine.Engine
	activity *learn.Activity
	rows     *rows

	firstSpare, nextSpare, end engine.Var
	objectiveRow               int32
}

func newWorkspace(env *strategy.Env, shared *compile.Program, summands []engine.Var, spares int) *workspace {
	w := &workspace{firstSpare: engine.Var(shared.Net.Vars())}
	p := shared.Extended(func(net *engine.Network) {
		vars := slices.Clone(summands)
		for range spares {
			vars = append(vars, net.NewVar(ir.Range(0, ir.Limit)))
		}
		w.rows = newRows(vars)
		net.Add(w.rows)
	})
	w.nextSpare, w.end = w.firstSpare, engine.Var(p.Net.Vars())

	w.e = env.NewEngine(p)
	w.objectiveRow = w.rows.add(&w.e.Store)
	w.activity = learn.NewActivity(p, w.e, restartUnit, nil)
	w.activity.Literals, w.activity.Guided = true, true
	w.Solver = learn.NewSolver(env, p, w.e, w.activity, 0)
	w.Learned = func(clause []engine.Lit, glue int) {
		if !slices.ContainsFunc(clause, w.isPrivate) {
			env.Publish(shared, clause, glue)
		}
	}
	return w
}

func (w *workspace) isPrivate(l engine.Lit) bool { return l.Var >= w.firstSpare }

func (w *workspace) spares() int { return int(w.end - w.firstSpare) }

func (w *workspace) isFull() bool { return w.nextSpare == w.end }

// The methods below work at a fixpoint at the root, and report false as Propagate does.

func (w *workspace) require(l engine.Lit) bool {
	return w.e.Set(l, engine.Given()) && w.e.Propagate()
}

func (w *workspace) setRow(number int32, terms []flat.Term, limit int64) bool {
	w.rows.set(&w.e.Store, number, terms, limit)
	return w.rows.list[number].Filter(&w.e.Store, number) && w.e.Propagate()
}

// total is a spare variable that stands for terms + offset, and lies in 1..most.
// Only total >= terms + offset is enforced: nothing gains from a larger total,
// and whatever is derived holds when it is equal.
type total struct {
	x      engine.Var
	terms  []flat.Term
	offset int64
	most   int64
}

// define takes the next spare variable, which must be t.x.
func (w *workspace) define(t total) bool {
	w.nextSpare++
	if !w.require(engine.LE(t.x, t.most)) || !w.require(engine.GE(t.x, 1)) {
		return false
	}
	terms := append(slices.Clone(t.terms), flat.Term{Coef: -1, Var: t.x})
	return w.setRow(w.rows.add(&w.e.Store), terms, -t.offset)
}

// inherit takes over the totals and the root bounds of a smaller workspace.
func (w *workspace) inherit(old *workspace, totals []total) bool {
	if !w.e.Propagate() {
		return false
	}
	for _, t := range totals {
		if !w.define(t) {
			return false
		}
	}
	for x := range old.nextSpare {
		ok := w.e.SetMin(x, old.e.Min(x), engine.Given()) && w.e.SetMax(x, old.e.Max(x), engine.Given())
		if !ok {
			return false
		}
	}
	return w.e.Propagate()
}
