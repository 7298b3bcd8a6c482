package race

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/race/scheduler"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Solver runs races on one problem, and compiles it only once for each kind of
// question. It is safe for concurrent use.
type Solver struct {
	problem  *ir.Problem
	presolve bool
	models   [presolve.AnOptimum + 1]model
	lifted   lazy[structure.Structure]
}

// model is the problem presolved for one kind of question.
type model struct {
	plan     lazy[compile.Plan]
	programs [2]lazy[compile.Program] // by flavour
}

// NewSolver validates the problem, which must not change afterwards.
func NewSolver(p *ir.Problem, presolved bool) (*Solver, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return ForValid(p, presolved), nil
}

// ForValid is NewSolver for a problem that has passed Validate.
func ForValid(p *ir.Problem, presolved bool) *Solver { return &Solver{problem: p, presolve: presolved} }

// Run is one race, with presolve, on a new Solver.
func Run(ctx context.Context, p *ir.Problem, config Config) (*Result, error) {
	s, err := NewSolver(p, true)
	if err != nil {
		return nil, err
	}
	return s.Run(ctx, config)
}

// Program returns the compiled problem that a race would search. It returns nil if stop is
// set, or done closed, first.
func (s *Solver) Program(config Config, flavour compile.Flavour, stop *atomic.Bool, done <-chan struct{}) *compile.Program {
	return s.program(s.keep(&config), flavour, stop, done)
}

func (s *Solver) program(keep presolve.Keep, flavour compile.Flavour, stop *atomic.Bool, done <-chan struct{}) *compile.Program {
	if s.size() > largeProblem {
		flavour = compile.ForLearning
	}
	m := &s.models[keep]
	plan := m.plan.get(done, func() *compile.Plan { return compile.Prepare(s.problem, keep, stop) })
	if plan == nil {
		return nil
	}
	return m.programs[flavour].get(done, func() *compile.Program {
		p := plan.Compile(flavour, stop)
		if p != nil && s.size() > hugeProblem {
			p.DropItems()
		}
		return p
	})
}

func (s *Solver) size() int { return len(s.problem.Vars) + len(s.problem.Constraints) }

// keep returns the solutions that presolve must leave for a race. Assumptions and a
// user's own search speak of the problem as it is written.
func (s *Solver) keep(config *Config) presolve.Keep {
	asWritten := func(k strategy.Kind) bool { return k.AsWritten }
	steered := len(config.Assume) > 0 && !config.Cube || slices.ContainsFunc(config.Extra, asWritten) ||
		strings.Contains(config.Mix, "annotated")
	if !s.presolve || config.All || steered {
		return presolve.Exactly(s.presolve)
	}
	return presolve.AnOptimum
}

// report returns what presolve did, or nil if it has not finished.
func (s *Solver) report(keep presolve.Keep) *presolve.Report {
	if plan := s.models[keep].plan.built.Load(); plan != nil {
		return &plan.Report
	}
	return nil
}

// Run races until the question is answered, a limit is reached or ctx is done,
// and returns the best so far. An error means that the configuration is wrong.
func (s *Solver) Run(ctx context.Context, config Config) (*Result, error) {
	if err := s.check(&config); err != nil {
		return nil, err
	}
	if config.Remote != nil {
		return config.Remote(ctx, s.problem, s.presolve, config)
	}
	r, err := newRace(s, config)
	if err != nil {
		return nil, err
	}
	return r.run(ctx), nil
}

// CheckConfig returns the error that Run would, without running.
func (s *Solver) CheckConfig(config Config) error {
	if err := s.check(&config); err != nil {
		return err
	}
	return CheckMix(config.Mix, config.Extra)
}

func (s *Solver) check(config *Config) error {
	named := append([]int(nil), config.Over...)
	for _, a := range config.Assume {
		named = append(named, a.Var)
		if a.Value < -ir.Limit || a.Value > ir.Limit {
			return fmt.Errorf("the assumed value %d is not within ±2^60", a.Value)
		}
	}
	for _, a := range config.Hint {
		named = append(named, a.Var)
	}
	for _, x := range named {
		if x < 0 || x >= len(s.problem.Vars) {
			return fmt.Errorf("the problem has no variable number %d", x)
		}
	}
	if config.Workers < 0 || config.Workers > scheduler.MaxWorkers {
		return fmt.Errorf("the number of workers is %d, but must be from 1 to %d", config.Workers, scheduler.MaxWorkers)
	}
	config.All = config.All && len(s.problem.Objectives) == 0
	return nil
}
