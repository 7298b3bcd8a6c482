package portfolio

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/model"
)

// Status is what a race established, under its assumptions if it had any.
type Status int

// The statuses.
const (
	Unknown       Status = iota // stopped without a solution or a proof
	Satisfiable                 // a solution, not proved optimal
	Unsatisfiable               // a proof that there is no solution
	Optimum                     // a solution, and a proof that none is better
)

// String returns "unknown", "satisfiable", "unsatisfiable" or "optimum".
func (s Status) String() string { return race.Status(s).String() }

// Solution gives every variable a value, and satisfies every constraint, unless it
// comes from [NewSolution].
type Solution struct {
	Objective int64         // the value of the first objective, or 0 without one
	Finder    string        // the strategy that found it, or "hint"
	Elapsed   time.Duration // when, from the start of the race

	solver  *Solver
	values  []int64
	missing []bool // by variable; nil if a race found it
}

// Eval returns the value of an expression, or why it has none.
func (s *Solution) Eval(e model.Expr) (int64, error) {
	h := s.solver.handle
	node, err := ir.Term(e).In(h)
	if err != nil {
		return 0, err
	}
	node = h.ZeroIfLeftOut(node.Substituted(s.derived))
	if err := s.solver.knows(node); err != nil {
		return 0, err
	}
	return s.eval(node)
}

// derived returns the value of a variable that the solution lacks but implies, or nil.
func (s *Solution) derived(x int) *ir.Expr {
	known := func(x int) bool { return x < len(s.values) && s.has(x) }
	if known(x) {
		return nil
	}
	value, implied := s.solver.handle.Derived(x, s.values, known)
	if !implied {
		return nil
	}
	return ir.Const(value)
}

func (s *Solution) eval(node *ir.Expr) (int64, error) {
	if err := s.lacking(node); err != nil {
		return 0, err
	}
	exact := func(x int) ir.Interval { return ir.Interval{Lo: s.values[x], Hi: s.values[x]} }
	if _, safe := node.Bounds(exact); !safe {
		return 0, errors.New("the expression may overflow: values must stay within ±2^60")
	}
	value, defined := node.Eval(s.values)
	if !defined {
		return 0, errors.New("the expression is undefined in this solution")
	}
	return value, nil
}

// Value returns the value of an expression, or 0 where [Solution.Eval] fails.
func (s *Solution) Value(e model.Expr) int64 {
	value, _ := s.Eval(e)
	return value
}

// Values returns the value of each expression.
func (s *Solution) Values(list []model.Expr) []int64 {
	values := make([]int64, len(list))
	for i, e := range list {
		values[i] = s.Value(e)
	}
	return values
}

// Objectives returns the value of each objective, as [Solution.Value] does.
func (s *Solution) Objectives() []int64 {
	objectives := s.solver.problem.Objectives
	costs := make([]int64, len(objectives))
	for i, o := range objectives {
		if s.lacking(o.Expr) == nil {
			costs[i], _ = o.Expr.Eval(s.values)
		}
	}
	return costs
}

// Symbol returns the value of a symbolic variable of an XCSP3 file, or "" for anything else.
func (s *Solution) Symbol(variable model.Expr) string {
	p := s.solver.problem
	if x, err := s.solver.variable(variable); err == nil && p.Vars[x].Symbolic && s.has(x) {
		return p.Symbols[s.values[x]]
	}
	return ""
}

// Assignment returns the solution as [WithHint] and [model.Model.Check] take it.
// It includes the variables that a reader added for its own needs.
func (s *Solution) Assignment() model.Assignment {
	a := make(model.Assignment, len(s.values))
	for x, v := range s.values {
		if s.has(x) && s.solver.handle.Derivation(x) == nil { // that would go stale if the caller changed another
			a[s.solver.public(x)] = v
		}
	}
	return a
}

// Breach is a soft constraint that a solution breaks.
type Breach struct {
	Name   string
	Weight int64
	Line   int // in the Go file that declared it; else 0
}

// Broken returns the constraints from [model.Model.Soft] that the solution breaks,
// in the order of their declaration.
func (s *Solution) Broken() []Breach {
	var broken []Breach
	for _, c := range s.solver.soft {
		if s.lacking(c.Body) == nil && !c.Body.Holds(s.values) {
			broken = append(broken, Breach{Name: c.Name, Weight: c.Weight, Line: c.Line})
		}
	}
	return broken
}

// Progress is the state of a race.
type Progress struct {
	Elapsed time.Duration
	Best    *Solution // nil until one is found
	// Bound, if HasBound, is a value of the first objective that no solution is better than.
	Bound     int64
	HasBound  bool
	Solutions int64 // found so far; with an objective, the improving ones
	Decisions int64 // assignments and refutations
	Conflicts int64
	Running   []string // what each worker runs
}

// Gap returns |Best.Objective - Bound| / max(|Best.Objective|, 1), or +Inf
// without a solution or a bound.
func (p Progress) Gap() float64 {
	if p.Best == nil || !p.HasBound {
		return math.Inf(1)
	}
	return race.Gap(p.Best.Objective, p.Bound)
}

// Result is how a race ended.
type Result struct {
	Progress
	Status Status
	// Complete says that the question is fully answered, rather than cut short.
	Complete   bool
	Winner     string // the strategy that ended the race or, failing that, found Best
	Strategies []Share
	// FAC is the variables that local search found in every violated constraint.
	// If the model has no solution, each is in every unsatisfiable core.
	FAC []model.Expr
	// Faults says why strategies were retired, or that memory ran short. The answer holds all the same.
	Faults []string
	// BrokenByHint is what the hint, or the solution given to [Near], violates. For a
	// partial hint it has only what fails at sight; [Explain] under [WithAssumptions]
	// finds the deeper reasons.
	BrokenByHint []Culprit
}

// Share is one strategy's part in a race.
type Share struct {
	Name                 string
	Time                 time.Duration
	Decisions, Conflicts int64
	Solutions, Bounds    int64 // how often it improved each
}

func (s *Solver) solution(found *race.Solution) *Solution {
	if found == nil {
		return nil
	}
	return &Solution{Objective: found.Objective, Finder: found.Finder, Elapsed: found.Elapsed, solver: s, values: found.Values}
}

func (s *Solver) progress(p race.Progress) Progress {
	return Progress{
		Elapsed: p.Elapsed, Best: s.solution(p.Best), Bound: p.Bound, HasBound: p.HasBound,
		Solutions: p.Solutions, Decisions: p.Decisions, Conflicts: p.Conflicts, Running: slices.Clone(p.Running),
	}
}

func (s *Solver) result(r *race.Result) *Result {
	result := &Result{Progress: s.progress(r.Progress), Status: Status(r.Status), Complete: r.Complete, Winner: r.Winner, Faults: r.Faults}
	for _, share := range r.Strategies {
		result.Strategies = append(result.Strategies, Share(share))
	}
	for _, x := range r.FAC {
		result.FAC = append(result.FAC, s.public(x))
	}
	return result
}
