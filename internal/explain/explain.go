// Package explain finds a minimal set of constraints that cannot hold together.
//
// A race on the whole problem proves that there is no solution, and shows where the
// trouble lies. The set then only shrinks, and is unsatisfiable at every moment.
// Subsets are tested by one learning solver under assumptions where that can be
// done, and otherwise by a race on the subset alone.
package explain

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

// Config is how to explain.
type Config struct {
	// Race sets up every race. Its ConflictLimit is for all of them together, its
	// assumptions may be part of the answer, and its callbacks are not called.
	Race       race.Config
	NoPresolve bool
	// OnShrink, if set, gets each smaller set that is found.
	OnShrink func(*Result)
}

// Result is why a problem has no solution, if it has none.
type Result struct {
	Status race.Status // never Optimum
	// Minimal says that the set has a solution once any one member is left out.
	Minimal bool
	// EmptyDomain is a variable that has no value, if there is one. The set is then empty.
	EmptyDomain *ir.Variable
	Faults      []string

	problem *ir.Problem
	own     int // how many of its constraints are the user's
	core    []int
}

// Member is one constraint of the set.
type Member struct {
	Index int    `json:"index"` // in the problem's constraints; -1 for an assumption or an objective
	Name  string `json:"name,omitempty"`
	Kind  string `json:"kind"`
	Text  string `json:"text"`
	Line  int    `json:"line"`
}

// Label names the member in a message.
func (m Member) Label() string { return (&ir.Constraint{Kind: m.Kind, Name: m.Name}).Label() }

// Members describes the set, in the problem's order.
func (r *Result) Members() []Member {
	members := make([]Member, len(r.core))
	for i, index := range slices.Sorted(slices.Values(r.core)) {
		c := &r.problem.Constraints[index]
		members[i] = Member{Index: index, Name: c.Name, Kind: c.Kind, Line: c.Line, Text: render(r.problem, c.Body)}
		if index >= r.own {
			members[i].Index = -1
		}
	}
	return members
}

// Run explains a problem. Once ctx is done, it returns the smallest set so far.
func Run(ctx context.Context, p *ir.Problem, config Config) (*Result, error) {
	if p.IsOpen() {
		return runOpen(ctx, p, config)
	}
	return runClosed(ctx, p, config)
}

// runClosed explains within the domains.
func runClosed(ctx context.Context, p *ir.Problem, config Config) (*Result, error) {
	written := requirements(p, config.Race.Assume)
	p, err := ranges.Saturated(p)
	if err != nil {
		return nil, err
	}
	if err := race.CheckMix(config.Race.Mix, config.Race.Extra); err != nil {
		return nil, err
	}
	for i := range p.Vars {
		if len(p.Vars[i].Domain) == 0 {
			return &Result{Status: race.Unsatisfiable, Minimal: true, EmptyDomain: &p.Vars[i]}, nil
		}
	}
	s := newShrinker(p, config)
	s.written = written
	whole, err := s.race(ctx, s.problem, 0, true)
	if err != nil {
		return nil, err
	}
	if whole.Status != race.Unsatisfiable {
		return &Result{Status: whole.Status, Faults: s.faults}, nil
	}
	s.start(whole)
	s.tryNeighbourhoods(ctx, whole)
	s.minimise(ctx)
	return s.result(), nil
}

// requirements returns a problem whose constraints are all that a solution must
// meet: those of p, the assumptions, and that the objectives have a value.
func requirements(p *ir.Problem, assumptions []race.Assumption) *ir.Problem {
	all := *solve.Assuming(p, assumptions)
	all.Objectives = nil
	for _, o := range p.Objectives {
		if mayBeUndefined(o.Expr) {
			all.Constraints = append(all.Constraints, ir.Constraint{Body: ir.Apply(ir.OpEq, o.Expr, o.Expr), Kind: "objective", Line: o.Line})
		}
	}
	return &all
}

func mayBeUndefined(e *ir.Expr) bool {
	switch e.Op {
	case ir.OpDiv, ir.OpMod, ir.OpPow, ir.OpElement:
		return true
	case ir.OpMin, ir.OpMax:
		if len(e.Args) == 0 {
			return true
		}
	}
	return !e.Op.IsBool() && slices.ContainsFunc(e.Args, mayBeUndefined)
}
