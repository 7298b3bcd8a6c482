// Package knapsack solves the objective under one row of the model exactly, by
// dynamic programming. That bounds the cost, and closes a model whose other
// constraints the answer happens to satisfy. It settles the knapsacks with
// correlated weights and profits, on which the linear relaxation proves little.
// Several knapsacks that other rows link are solved by column generation.
package knapsack

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy knapsack.
func Kind() strategy.Kind {
	return strategy.Kind{Name: "knapsack", About: "dynamic programming on the one row that limits the objective most", New: strategy.Over(compile.ForLearning, start)}
}

// problem is the objective under one row.
type problem struct {
	*solver
	terms []flat.Term // of the row; each starts at its least value
	cost  int64       // before any item is chosen
}

type search struct {
	env     *strategy.Env
	program *compile.Program
	e       *engine.Engine
	sum     flat.Sum
	problem *problem
}

func start(env *strategy.Env, p *compile.Program, _ strategy.Settings) strategy.Strategy {
	s := &search{env: env, program: p, sum: p.Structure.Cost().Floor}
	rows := p.Structure.Knapsacks()
	if len(rows) == 0 || p.Flat.Magnitude(s.sum) > flat.Small {
		return s
	}
	s.e = env.NewSymmetricEngine(p)
	if s.e.Propagate() {
		s.problem = s.tightest(rows)
	}
	return s
}

func (s *search) tightest(rows []flat.Row) (best *problem) {
	for _, r := range rows {
		p := newProblem(s.e, s.sum, r)
		if best == nil || float64(p.cost)-p.estimate() > float64(best.cost)-best.estimate() {
			best = p
		}
	}
	return best
}

func sign(t flat.Term) int64 { return min(max(t.Coef, -1), 1) }

// newProblem makes items of the steps from the row's least sum that lower the
// cost. A variable of n steps gives log n items.
func newProblem(e *engine.Engine, sum flat.Sum, r flat.Row) *problem {
	p := &problem{terms: r.Terms, cost: sum.Offset}
	for _, t := range sum.Terms {
		p.cost += t.Coef * strategy.Cheapest(e, t)
	}
	capacity := r.Constant
	var items []item
	for i, t := range r.Terms {
		capacity -= t.Coef * strategy.Cheapest(e, t)
		weight, profit := t.Coef*sign(t), -flat.Coefficient(sum.Terms, t.Var)*sign(t)
		if profit <= 0 {
			continue
		}
		left := e.Max(t.Var) - e.Min(t.Var)
		p.cost += profit * left
		for steps := int64(1); left > 0; steps = min(2*steps, left) {
			items = append(items, item{steps * weight, steps * profit, int32(i), steps})
			left -= steps
		}
	}
	e.Charge(len(sum.Terms) + 16*len(items))
	p.solver = newSolver(items, capacity)
	return p
}

func (p *problem) tooLarge() bool { return len(p.changes) >= maxChanges || len(p.states) >= maxStates }

// values returns those of the row's variables in the best choice.
func (p *problem) values(e *engine.Engine) []int64 {
	values := collect.Map(p.terms, func(t flat.Term) int64 { return strategy.Cheapest(e, t) })
	for _, it := range p.chosen() {
		values[it.term] += sign(p.terms[it.term]) * it.steps
	}
	return values
}

// Run implements strategy.Strategy.
func (s *search) Run(work int64) strategy.Status {
	p, stats := s.problem, &s.env.Stats
	if p == nil {
		return strategy.Idle
	}
	for end := stats.Work + work; !p.isDone() && !p.tooLarge(); {
		if stats.Work >= end || s.env.Stop.Load() {
			return strategy.Paused
		}
		stats.Work += int64(stateWork*p.step() + 1)
	}
	if p.isDone() {
		s.env.Port.Prove(p.cost - p.best.profit)
	}
	if s.complete(p) {
		s.env.Submit(s.program.Values(s.e))
	}
	stats.Work += s.e.Work()
	*s = search{env: s.env}
	return strategy.Idle
}

// complete extends the best choice to all variables, without backtracking.
func (s *search) complete(p *problem) bool {
	e, values := s.e, p.values(s.e)
	for i, t := range p.terms {
		if flat.Coefficient(s.sum.Terms, t.Var) != 0 && !e.Fix(t.Var, values[i], engine.Given()) {
			return false
		}
	}
	return strategy.Complete(s.program, e, s.sum.Terms) && !e.Stopped()
}
