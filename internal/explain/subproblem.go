package explain

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// subproblem returns the problem with only these constraints. Variables keep their
// numbers; those that are left without a constraint are fixed, so nobody searches them.
func (s *shrinker) subproblem(subset []int) *ir.Problem {
	p := &ir.Problem{Source: s.problem.Source, Curtailed: s.problem.Curtailed, Vars: slices.Clone(s.problem.Vars), Symbols: s.problem.Symbols}
	used := make([]bool, len(p.Vars))
	for _, c := range subset {
		p.Constraints = append(p.Constraints, s.problem.Constraints[c])
		for _, x := range s.scopes[c] {
			used[x] = true
		}
	}
	for x := range p.Vars {
		v := &p.Vars[x]
		if !used[x] {
			v.Domain = ir.Range(v.Domain.Min(), v.Domain.Min())
		} else if s.witness != nil {
			p.Hint = append(p.Hint, ir.Assignment{Var: x, Value: s.witness[x]})
		}
	}
	return p
}

// race solves p within a number of conflicts, of which 0 is no limit.
func (s *shrinker) race(ctx context.Context, p *ir.Problem, conflicts int64, whole bool) (*race.Result, error) {
	solver, err := race.NewSolver(p, !s.config.NoPresolve)
	if err != nil {
		return nil, err
	}
	config := s.config.Race
	config.Assume, config.All, config.Over = nil, false, nil
	config.OnSolution, config.OnProgress = nil, nil
	config.ConflictLimit, config.CountBlame = s.allowance(conflicts), whole
	if !whole {
		config.Hint = nil
	}
	r, err := solver.Run(ctx, config)
	if err != nil {
		return nil, err
	}
	s.conflicts += r.Conflicts
	for _, fault := range r.Faults {
		s.fault(fault)
	}
	// A race that ends undecided within its budget would do so again with a larger one.
	s.gaveUp = r.Status == race.Unknown && r.Conflicts < config.ConflictLimit
	return r, nil
}

func (s *shrinker) raceSubset(ctx context.Context, subset []int) verdict {
	r, err := s.race(ctx, s.subproblem(subset), s.budget, false)
	switch {
	case err != nil:
		s.fault(err.Error())
		s.gaveUp = true
	case r.Status == race.Unsatisfiable:
		return verdict{core: subset}
	case r.Best != nil:
		return verdict{solution: slices.Clone(r.Best.Values)}
	}
	return verdict{}
}

func (s *shrinker) fault(text string) {
	if !slices.Contains(s.faults, text) {
		s.faults = append(s.faults, text)
	}
}
