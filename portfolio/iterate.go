package portfolio

import (
	"context"
	"errors"
	"iter"

	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/model"
)

// ErrIncomplete ends a sequence of solutions that the context, a limit or a goal
// cut short. The solutions before it are valid, but there may be more or better ones.
var ErrIncomplete = errors.New("the search stopped before it was complete")

// Improving yields better and better solutions. If the sequence ends without an
// error, the last is optimal, or there is none. Leaving the loop ends the race.
func Improving(ctx context.Context, m *model.Model, options ...Option) iter.Seq2[*Solution, error] {
	s, err := NewSolver(m)
	if err != nil {
		return failure(err)
	}
	return s.Improving(ctx, options...)
}

// All yields every solution of a model without objectives, once each and in no
// set order. The workers split the search. Leaving the loop ends it.
func All(ctx context.Context, m *model.Model, options ...Option) iter.Seq2[*Solution, error] {
	s, err := NewSolver(m)
	if err != nil {
		return failure(err)
	}
	return s.All(ctx, options...)
}

// Improving is the function [Improving] on the solver's model.
func (s *Solver) Improving(ctx context.Context, options ...Option) iter.Seq2[*Solution, error] {
	return s.solutions(ctx, options, false)
}

// All is the function [All] on the solver's model.
func (s *Solver) All(ctx context.Context, options ...Option) iter.Seq2[*Solution, error] {
	return s.solutions(ctx, options, true)
}

func failure(err error) iter.Seq2[*Solution, error] {
	return func(yield func(*Solution, error) bool) { yield(nil, err) }
}

// solutions runs the race beside the caller, so that the loop's body stays on
// the caller's goroutine, where it may panic or return as usual.
func (s *Solver) solutions(ctx context.Context, options []Option, all bool) iter.Seq2[*Solution, error] {
	return func(yield func(*Solution, error) bool) {
		q, err := s.question(options)
		if err != nil {
			yield(nil, err)
			return
		}
		found := make(chan *Solution, 64)
		q.config.All = all
		q.config.OnSolution = func(solution race.Solution) bool {
			found <- q.solver.solution(&solution)
			return true
		}
		ctx, cancel := context.WithCancel(ctx)
		var result *Result
		_, wait := beside(func() {
			defer close(found)
			result, err = q.answer(ctx)
		})
		defer func() {
			cancel()
			for range found { // until the race has ended
			}
			wait()
		}()
		for solution := range found {
			if !yield(solution, nil) {
				return
			}
		}
		wait()
		if err != nil {
			yield(nil, err)
		} else if !result.Complete {
			yield(nil, ErrIncomplete)
		}
	}
}
