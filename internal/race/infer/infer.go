// Package infer extends a partial assignment by forward checking on the problem as it
// is written, which takes about as long as checking a solution. It solves expressions
// for their last unknown operand, so it follows definitions. Of the global constraints it
// reads only calendars and machines with set-ups, whose lengths and orders follow from the starts.
package infer

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

const (
	// mostPasses bounds the work, in passes over the whole problem.
	mostPasses = 30
	// leastWork, in expression nodes, is allowed on any problem, and even after cancellation.
	leastWork = 1 << 20
)

// Assignment is the values that are known so far. Only [ir.Problem.Check] can tell
// whether they are a solution.
type Assignment struct {
	// Values has a placeholder for each variable that is not known.
	Values []int64

	ctx     context.Context
	problem *ir.Problem
	domains []ir.Domain   // of the unknown variables; nil for a known one
	hulls   []ir.Interval // of every variable

	rules    []ir.Body
	watchers [][]int // by variable, the rules to revise once it is known
	queue    []int
	queued   []bool
	current  int // the rule being revised

	solver  *ranges.Solver
	scratch ir.Expr // with the leaves, for step
	leaves  []ir.Expr

	work, budget int
	routed       bool
}

// From returns the given values and those that they force. It ignores a value that its
// variable cannot take. No domain of the problem may be empty.
func From(ctx context.Context, p *ir.Problem, given []ir.Assignment) *Assignment {
	a := &Assignment{Values: make([]int64, len(p.Vars)), ctx: ctx, problem: p, hulls: make([]ir.Interval, len(p.Vars)), domains: make([]ir.Domain, len(p.Vars)), watchers: make([][]int, len(p.Vars))}
	for x := range p.Vars {
		a.setDomain(x, admitted(&p.Vars[x]))
	}
	for _, g := range given {
		if p.Vars[g.Var].Admits(g.Value) {
			a.setDomain(g.Var, ir.Range(g.Value, g.Value))
		}
	}
	if a.Whole() {
		return a
	}
	for i := range p.Constraints {
		a.addRules(p.Constraints[i].Body)
	}
	a.queued, a.solver = make([]bool, len(a.rules)), ranges.NewSolver()
	for rule := 0; rule < len(a.rules) && !a.cancelled(); rule++ {
		a.revise(rule)
	}
	a.budget = leastWork + mostPasses*a.work
	a.propagate()
	return a
}

// admitted returns the domain without its assumed ends.
func admitted(x *ir.Variable) ir.Domain {
	if !x.IsOpen() {
		return x.Domain
	}
	d := slices.Clone(x.Domain)
	if x.OpenBelow {
		d[0].Lo = -ir.Limit
	}
	if x.OpenAbove {
		d[len(d)-1].Hi = ir.Limit
	}
	return d
}

// Known reports whether the variable has its value.
func (a *Assignment) Known(x int) bool { return a.domains[x] == nil }

// Whole reports whether every variable has its value.
func (a *Assignment) Whole() bool {
	return !slices.ContainsFunc(a.domains, func(d ir.Domain) bool { return d != nil })
}

// Guess gives each unknown variable in turn the value nearest to 0 that is left to it.
// A variable that is an objective comes last, and gets its best value.
func (a *Assignment) Guess() {
	var last []ir.Assignment
	for _, o := range a.problem.Objectives {
		switch {
		case o.Expr.Op != ir.OpVar:
		case o.Maximize:
			last = append(last, ir.Assignment{Var: int(o.Expr.Value), Value: ir.Limit})
		default:
			last = append(last, ir.Assignment{Var: int(o.Expr.Value), Value: -ir.Limit})
		}
	}
	for x := range a.domains {
		if !slices.ContainsFunc(last, func(l ir.Assignment) bool { return l.Var == x }) {
			a.choose(x, 0)
		}
	}
	for _, l := range last {
		a.choose(l.Var, l.Value)
	}
}

// choose fixes an unknown variable at its first value from wanted on, or else at its greatest.
func (a *Assignment) choose(x int, wanted int64) {
	if a.Known(x) {
		return
	}
	value := a.domains[x].Max()
	if value > wanted {
		value = a.domains[x].Intersect(ir.Range(wanted, value)).Min()
	}
	a.setDomain(x, ir.Range(value, value))
	a.propagate()
}

// addRules splits a conjunction, so that its parts are revised apart.
func (a *Assignment) addRules(body ir.Body) {
	switch c := body.(type) {
	case constraint.Composite:
		a.addLinks(body)
	case ir.All:
		for _, part := range c {
			a.addRules(part)
		}
	case *ir.Expr:
		if c.Op != ir.OpAnd {
			a.rules = append(a.rules, c)
			return
		}
		for _, part := range c.Args {
			a.addRules(part)
		}
	case *ir.Conditional, *constraint.Calendar[*ir.Expr], *constraint.Setups[*ir.Expr]:
		a.rules = append(a.rules, c)
	}
}

func (a *Assignment) cancelled() bool { return a.work > leastWork && a.ctx.Err() != nil }

func (a *Assignment) propagate() {
	for len(a.queue) > 0 && a.work < a.budget && !a.cancelled() {
		rule := a.queue[0]
		a.queue, a.queued[rule] = a.queue[1:], false
		a.revise(rule)
	}
}

func (a *Assignment) revise(rule int) {
	a.current = rule
	a.require(a.rules[rule])
}

// watch has the current rule revised again once x is known.
func (a *Assignment) watch(x int) { a.watchers[x] = append(a.watchers[x], a.current) }

// setDomain ignores an empty domain: the check of the result finds that conflict.
func (a *Assignment) setDomain(x int, d ir.Domain) {
	if len(d) == 0 {
		return
	}
	a.Values[x], a.domains[x], a.hulls[x] = d.Min(), d, d.Hull()
	if d.Min() < d.Max() {
		return
	}
	a.domains[x] = nil
	for _, rule := range a.watchers[x] {
		if !a.queued[rule] {
			a.queue, a.queued[rule] = append(a.queue, rule), true
		}
	}
	a.watchers[x] = nil
}
