package portfolio

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/explain"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
	"github.com/regatta-solver/regatta/model"
)

var errNoModel = errors.New("the model is nil")

// Solve finds a solution of the model or, if it has objectives, the best one.
func Solve(ctx context.Context, m *model.Model, options ...Option) (*Result, error) {
	s, err := NewSolver(m)
	if err != nil {
		return nil, err
	}
	return s.Solve(ctx, options...)
}

// Solver answers any number of questions about one model, also at the same
// time, and compiles the model only once.
type Solver struct {
	handle  *ir.Handle
	problem *ir.Problem
	names   *ir.Handle // of problem, which unlike the model never grows
	soft    []ir.Soft
	options []Option

	presolved, asWritten *validated
}

// NewSolver returns a solver for the model as it is now. The options apply to
// each question, before the question's own.
func NewSolver(m *model.Model, options ...Option) (*Solver, error) {
	if m == nil {
		return nil, errNoModel
	}
	growing, err := (*ir.Handle)(m).Problem()
	if err != nil {
		return nil, err
	}
	// A model only ever appends, so a copy of its slice headers is a snapshot.
	p := *growing
	s := &Solver{handle: (*ir.Handle)(m), names: ir.NewHandle(&p), soft: (*ir.Handle)(m).Soft(), options: slices.Clone(options)}
	s.take(&p)
	if _, err := s.question(nil); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Solver) take(p *ir.Problem) {
	s.problem = p
	s.presolved, s.asWritten = &validated{problem: p, presolve: true}, &validated{problem: p}
}

// extended returns a solver for the same model with more constraints and objectives.
func (s *Solver) extended(constraints []ir.Constraint, objectives ...ir.Objective) *Solver {
	p, larger := *s.problem, *s
	p.Constraints = append(slices.Clip(p.Constraints), constraints...)
	p.Objectives = append(slices.Clip(p.Objectives), objectives...)
	larger.take(&p)
	return &larger
}

// Solve is the function [Solve] on the solver's model.
func (s *Solver) Solve(ctx context.Context, options ...Option) (*Result, error) {
	q, err := s.question(options)
	if err != nil {
		return nil, err
	}
	return q.answer(ctx)
}

// Count counts the solutions of a model without objectives, with all workers.
// The count is Result.Solutions, and is exact if Result.Complete.
func Count(ctx context.Context, m *model.Model, options ...Option) (*Result, error) {
	s, err := NewSolver(m)
	if err != nil {
		return nil, err
	}
	return s.Count(ctx, options...)
}

// Count is the function [Count] on the solver's model.
func (s *Solver) Count(ctx context.Context, options ...Option) (*Result, error) {
	q, err := s.question(options)
	if err != nil {
		return nil, err
	}
	q.config.All = true
	return q.answer(ctx)
}

// question is one race, as the options have set it up.
type question struct {
	solver     *Solver
	config     race.Config
	goal       solve.Goal
	timeLimit  time.Duration
	noPresolve bool
	hint       []ir.Assignment // the user's, which may lie outside the domains
	near       *Solution
	distance   int
	logger     *slog.Logger
	onProgress func(Progress)
}

func (s *Solver) question(options []Option) (*question, error) {
	q := &question{solver: s, distance: 1}
	for _, option := range slices.Concat(s.options, options) {
		if option.apply == nil {
			continue
		}
		if err := option.apply(q); err != nil {
			return nil, fmt.Errorf("%s: %w", option.name, err)
		}
	}
	return q, nil
}

// begin completes the mix, and starts the clock.
func (q *question) begin(ctx context.Context) (context.Context, context.CancelFunc) {
	if q.config.Mix == "" && len(q.config.Extra) > 0 {
		for _, kind := range q.config.Extra {
			q.config.Mix += kind.Name + ","
		}
		q.config.Mix += "auto"
	}
	if q.timeLimit > 0 {
		return context.WithTimeout(ctx, q.timeLimit)
	}
	return context.WithCancel(ctx)
}

func (q *question) answer(ctx context.Context) (*Result, error) {
	if q.near != nil {
		if err := q.stayNear(); err != nil {
			return nil, err
		}
	}
	ctx, cancel := q.begin(ctx)
	defer cancel()
	return q.run(ctx)
}

// run is one race, on a clock that has started.
func (q *question) run(ctx context.Context) (*Result, error) {
	s := q.solver
	if q.config.All && len(s.problem.Objectives) > 0 {
		return nil, errors.New("only a model without objectives has all its solutions listed or counted; Improving yields better and better solutions")
	}
	if !q.config.All {
		q.config.Over = nil
	}
	compiled := s.presolved
	if q.noPresolve {
		compiled = s.asWritten
	}
	solver, err := compiled.solver(ctx, len(q.hint)+len(s.problem.Hint) > 0)
	if err != nil && errors.Is(err, ctx.Err()) {
		result := s.result(&race.Result{})
		q.logResult(ctx, result)
		return result, nil
	}
	if err != nil {
		return nil, err
	}
	config := q.config
	if q.hint != nil {
		config.Hint = q.usableHint()
	}
	broken := culprits(explain.BrokenBy(s.problem, q.hint))
	var ended *race.Result
	if q.logger == nil && q.onProgress == nil {
		ended, err = solver.Run(ctx, config, q.goal)
	} else {
		calls := newRelay()
		q.logStart(ctx, calls, broken)
		config = q.observed(ctx, calls, config)
		calls.serve(ctx, func(ctx context.Context) { ended, err = solver.Run(ctx, config, q.goal) })
	}
	if ended == nil {
		return nil, err
	}
	result := s.result(ended)
	result.BrokenByHint = broken
	q.logResult(ctx, result)
	return result, err
}

// observed returns the configuration that also posts the calls of the logger and of WithProgress.
func (q *question) observed(ctx context.Context, calls *relay, config race.Config) race.Config {
	onProgress := config.OnProgress
	config.OnProgress = func(now race.Progress) bool {
		calls.postLatest(ctx, func() {
			q.logProgress(ctx, now)
			if q.onProgress != nil {
				q.onProgress(q.solver.progress(now))
			}
		})
		return onProgress == nil || onProgress(now)
	}
	return q.logRace(ctx, calls, config)
}

// usableHint leaves out the values that their variables cannot take.
func (q *question) usableHint() []ir.Assignment {
	vars := q.solver.problem.Vars
	return slices.DeleteFunc(slices.Clone(q.hint), func(a ir.Assignment) bool { return !vars[a.Var].Admits(a.Value) })
}

// expr returns an expression over the variables that the solver knows.
func (s *Solver) expr(e model.Expr) (*ir.Expr, error) {
	node, err := ir.Term(e).In(s.handle)
	if err != nil {
		return nil, err
	}
	return node, s.knows(node)
}

func (s *Solver) knows(node *ir.Expr) (err error) {
	node.EachVar(func(x int) {
		if x >= len(s.problem.Vars) {
			err = errors.New("a variable was declared after the solver was made")
		}
	})
	return err
}

func (s *Solver) variable(e model.Expr) (int, error) {
	node, err := s.expr(e)
	if err != nil {
		return 0, err
	}
	if node.Op != ir.OpVar {
		return 0, errors.New("got an expression that is not a variable")
	}
	return int(node.Value), nil
}

func (s *Solver) variables(list []model.Expr) (vars []int, err error) {
	vars = make([]int, len(list))
	for i, e := range list {
		vars[i], err = s.variable(e)
		if err != nil {
			return nil, err
		}
	}
	return vars, nil
}

// assignments returns the values, and those that they imply, in the order of their variables.
func (s *Solver) assignments(values model.Assignment) ([]ir.Assignment, error) {
	list := make([]ir.Assignment, 0, len(values))
	for e, value := range values {
		x, err := s.variable(e)
		if err != nil {
			return nil, err
		}
		list = append(list, ir.Assignment{Var: x, Value: value})
	}
	list = s.withDerived(list)
	slices.SortFunc(list, func(a, b ir.Assignment) int { return a.Var - b.Var })
	return list, nil
}

// withDerived adds the hidden variables that follow from the given ones.
func (s *Solver) withDerived(list []ir.Assignment) []ir.Assignment {
	values, given := make([]int64, len(s.problem.Vars)), make([]bool, len(s.problem.Vars))
	for _, a := range list {
		values[a.Var], given[a.Var] = a.Value, true
	}
	for x, v := range s.problem.Vars {
		if !v.Hidden || given[x] {
			continue
		}
		if value, implied := s.handle.Derived(x, values, func(input int) bool { return given[input] }); implied {
			list = append(list, ir.Assignment{Var: x, Value: value})
		}
	}
	return list
}

func (s *Solver) public(x int) model.Expr { return model.Expr(ir.NewTerm(s.handle, ir.Var(x))) }
