package planning

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"sync"

	"github.com/regatta-solver/regatta/internal/planner/overlap"
	"github.com/regatta-solver/regatta/internal/planner/race"
	"github.com/regatta-solver/regatta/internal/planner/search"
)

// overlapSearch returns the search for plans that the conservative model lacks, or nil if there are none.
func (a *answerer) overlapSearch(ctx context.Context, gap *big.Rat) race.Overlap {
	snaps := a.grounded.Snaps
	if snaps.Problem == nil {
		return nil
	}
	problem := sync.OnceValue(func() *overlap.Problem { return overlap.NewProblem(ctx, snaps.Problem, snaps.Tick, gap) })
	return func(env *search.Env, report func(), isLast func() bool) {
		overlap.Search(ctx, env, problem(), &overlapBoard{a, gap, report, isLast})
	}
}

// overlapBoard takes that search's plans to the answerer.
type overlapBoard struct {
	*answerer
	gap    *big.Rat
	report func()
	isLast func() bool
}

func (b *overlapBoard) IsLast() bool { return b.isLast() }

func (b *overlapBoard) Limit() *big.Rat {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch {
	case b.best == nil:
		return nil
	case b.problem.InitialCost != nil:
		return big.NewRat(math.MaxInt64, 1) // a cheaper plan may take any time
	}
	return new(big.Rat).Add(b.best.makespan, b.grounded.Snaps.Tail)
}

func (b *overlapBoard) Offer(plan *overlap.Plan) (isBest bool) {
	s, err := newOverlappingSchedule(b.problem, plan, b.gap)
	if err != nil {
		panic(fmt.Sprintf("its plan is not valid: %v", err)) // the race reports that as a fault
	}
	isBest = s != nil && b.take(s)
	if isBest {
		b.report()
	}
	return isBest
}

func (b *overlapBoard) take(s *schedule) bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.takePlan(s)
}
