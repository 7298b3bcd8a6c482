package pipe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/explain"
	"github.com/regatta-solver/regatta/internal/format/atomicfile"
	"github.com/regatta-solver/regatta/internal/format/cpsat"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/internal/ui/report"
	"github.com/regatta-solver/regatta/internal/version"
)

// Shrinking a core of assumptions may take this many conflicts, and as many again as the proof did.
const coreConflicts = 10_000

// solving is one call of CpSolver.solve.
type solving struct {
	*exchange
	m          *cpsat.Model
	enumerates bool

	state   race.Progress
	shown   *race.Solution // the last that the client was sent
	missed  bool           // an enumeration found a solution too late for the client
	latest  [][]int64      // for additional_solutions
	history report.History
}

func (x *exchange) solve(ctx context.Context, m *cpsat.Model) (answer, error) {
	p := m.Problem
	s := &solving{exchange: x, m: m, enumerates: x.Parameters.Enumerate && len(p.Objectives) == 0}
	x.logf("Regatta %s read %d variables and %d constraints", version.Number, m.Variables, m.Constraints)
	err := cmp.Or(s.checkReport(), s.checkHint(ctx))
	if err != nil {
		return answer{}, err
	}
	config, presolve := s.race(ctx)
	solver, err := solve.NewUntil(ctx, p, presolve)
	if err != nil {
		return answer{}, err
	}
	s.logBrokenHint()
	result, err := solver.Run(ctx, config, solve.Goal{})
	if result == nil {
		return answer{}, err
	}
	a := answer{Response: s.conclude(ctx, result), Warnings: result.Faults}
	if err = errors.Join(err, s.writeReport(result)); err != nil { // no reason to lose the solution
		a.Warnings = append(a.Warnings, err.Error())
	}
	slices.Reverse(s.latest)
	a.Additional = s.latest
	return a, nil
}

// race returns the race to run, and whether the problem may be presolved for it.
func (s *solving) race(ctx context.Context) (config race.Config, presolve bool) {
	config = s.config()
	config.All, config.CountBlame = s.enumerates, s.Report != ""
	config.OnSolution = func(found race.Solution) bool { return s.onSolution(ctx, &found) }
	config.OnProgress = s.onProgress
	if s.enumerates { // as in CP-SAT, so that the order is repeatable
		config.Workers = max(config.Workers, 1)
	}
	if s.Parameters.Branching == fixedSearch && config.Workers == 1 && config.Mix == "" && len(s.m.Problem.Search) > 0 {
		return solve.FollowSearch(s.m.Problem, config)
	}
	return config, true
}

func (s *solving) onSolution(ctx context.Context, found *race.Solution) bool {
	if s.enumerates && ctx.Err() != nil {
		s.missed = true
		return false
	}
	s.state.Best = found
	s.state.Solutions++
	if s.Parameters.FillAdditional {
		s.latest = append(s.latest[max(len(s.latest)+1-s.Parameters.PoolSize, 0):], found.Values[:s.m.Variables])
	}
	if s.Parameters.Log && found.Finder == race.ByHint && s.isHint(found.Values) {
		s.logf("The solution hint is complete and is feasible.") // programs look for these words of CP-SAT's
	}
	if len(s.m.Problem.Objectives) > 0 {
		s.history.AddCost(time.Since(s.start), found.Objective, found.Finder)
		s.logf("solution %d by %s, objective %.12g", s.state.Solutions, found.Finder, s.m.Objective(found.Values))
	}
	if s.Solutions && ctx.Err() == nil {
		s.show()
		select {
		case <-s.proceeded:
		case <-ctx.Done():
		}
	} else if s.Solutions && s.enumerates {
		s.missed = true
	}
	return !s.refused.Load() && !s.Parameters.StopAfterFirst && !s.withinGap()
}

// show sends the best solution to the client's callback.
func (s *solving) show() {
	s.shown = s.state.Best
	s.send(event{Solution: s.respond(s.m, s.state)})
}

func (s *solving) onProgress(p race.Progress) bool {
	s.advance(p)
	return !s.withinGap()
}

// advance takes all of the progress but its solutions, which may be ahead of the client's.
func (s *solving) advance(p race.Progress) {
	if p.Presolve != nil && s.state.Presolve == nil && s.Parameters.Log {
		for _, line := range p.Presolve.Lines() {
			s.logf("%s", line)
		}
	}
	if p.HasBound && (!s.state.HasBound || p.Bound != s.state.Bound) {
		s.history.AddBound(time.Since(s.start), p.Bound, p.BoundFinder)
		s.logf("bound %.12g by %s", s.m.Scaled(p.Bound), p.BoundFinder)
		if s.Bounds {
			s.send(event{Bound: new(s.m.Scaled(p.Bound))})
		}
	}
	p.Best, p.Solutions, p.Presolve = s.state.Best, s.state.Solutions, cmp.Or(p.Presolve, s.state.Presolve)
	s.state = p
}

// withinGap applies CP-SAT's two limits. A closed gap is a proof, which the race is left to report.
func (s *solving) withinGap() bool {
	best := s.state.Best
	if best == nil || !s.state.HasBound || best.Objective == s.state.Bound {
		return false
	}
	objective := s.m.Scaled(best.Objective)
	gap := math.Abs(objective - s.m.Scaled(s.state.Bound))
	// Rounding may close the gap of a huge objective.
	return gap > 0 && gap <= max(s.Parameters.AbsoluteGap, s.Parameters.RelativeGap*max(math.Abs(objective), 1))
}

func (s *solving) conclude(ctx context.Context, result *race.Result) *response {
	s.advance(result.Progress)
	optimises := len(s.m.Problem.Objectives) > 0
	if !s.enumerates {
		s.state.Best = result.Best
	}
	// A stop spares the client the solutions that wait, but for the best.
	if best := s.state.Best; s.Solutions && !s.enumerates && best != nil && (s.shown == nil || s.shown.Objective != best.Objective) {
		s.show()
	}
	r := s.respond(s.m, s.state)
	switch {
	case result.Status == race.Unsatisfiable:
		r.Status, r.Objective, r.Bound, r.Core = infeasible, 0, 0, s.core(ctx, result)
		r.Seconds = time.Since(s.start).Seconds()
	case result.Status == race.Optimum:
		r.Status, r.Bound = optimal, r.Objective
	case s.state.Best == nil:
	case s.enumerates && result.Complete && !s.missed, !s.enumerates && !optimises, s.withinGap():
		r.Status = optimal
	}
	s.logf("%s after %d solutions, %d decisions and %d conflicts", r.Status, s.state.Solutions, r.Branches, r.Conflicts)
	return r
}

// core returns assumptions that cannot hold together.
func (s *solving) core(ctx context.Context, refuted *race.Result) (literals []int32) {
	config := s.config()
	config.ConflictLimit = coreConflicts + refuted.Conflicts
	given := len(s.m.Problem.Constraints) - len(s.m.Assumptions)
	for _, c := range explain.Given(ctx, s.m.Problem, given, *refuted, explain.Config{Race: config}) {
		literals = append(literals, s.m.Assumptions[c-given])
	}
	return literals
}

// checkReport finds a file that cannot or may not be written before the run, rather than after it.
func (s *solving) checkReport() error {
	if s.Report == "" {
		return nil
	}
	return s.reportError(atomicfile.Check(s.Report, report.IsPage))
}

func (s *solving) writeReport(result *race.Result) error {
	if s.Report == "" {
		return nil
	}
	result.Elapsed = time.Since(s.start)
	return s.reportError(atomicfile.Write(s.Report, func(w io.Writer) error {
		return s.history.WritePage(w, modelName, s.m.Problem, result)
	}))
}

func (s *solving) reportError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write a report to %s: %w", s.Report, err)
}
