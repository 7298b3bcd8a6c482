package overlap

import (
	"context"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/snap"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

const (
	// Runs for a first plan take firstRunWork each, and half as much again in each round of the modes.
	firstRunWork = 50 * search.Stretch
	// Once there is a plan, a run takes at least leastRetryWork.
	leastRetryWork = 10 * search.Stretch
	// The search ends after so many rounds in a row that find no shorter plan.
	maxIdleRounds = 12
)

// Board is where the plans go. Its methods may be called from several goroutines.
type Board interface {
	// Limit returns the makespan that a better plan must be below, or nil if there is none.
	Limit() *big.Rat
	// Offer takes a plan, and reports whether it is the best so far.
	Offer(*Plan) bool
}

// mode is how a run searches. All but the thorough one may miss plans, and differ in which.
type mode struct {
	// timed follows the actions that end first, sees deadlines, and returns to a state if it is reached sooner.
	timed bool
	// rigid takes it that the running steps will not be delayed, so that their ends are deadlines too.
	rigid bool
	// thorough tries each order of starts and ends, and lets actions overlap themselves.
	thorough bool
}

// planner is what the runs share.
type planner struct {
	env   *search.Env
	board Board
	*timeline
	empty checkpoint
	graph *snap.Graph

	best []move // of its own
}

// Search offers ever shorter plans, until it finds no more or the race is over.
func Search(ctx context.Context, env *search.Env, problem *Problem, board Board) {
	p := &planner{env: env, board: board, timeline: newTimeline(problem), graph: problem.NewGraph(ctx)}
	p.empty = p.save()
	modes := []mode{{}, {timed: true, rigid: true}, {timed: true}, {timed: true, thorough: true}}
	allowed := int64(firstRunWork)
	for idle := 0; idle < maxIdleRounds && ctx.Err() == nil; {
		for _, m := range modes {
			hadPlan := p.best != nil || board.Limit() != nil
			r := p.newRun(m, allowed)
			switch r.search() {
			case raceOver:
				return
			case foundPlan:
				if !hadPlan {
					allowed = max(leastRetryWork, 2*r.spent)
				}
				if p.offer(r.moves()) {
					idle = 0
				}
			case exhausted:
				if m.thorough && r.isWhole {
					return
				}
			case outOfMemory:
				idle++
			}
		}
		if p.best != nil || board.Limit() != nil {
			idle++
		} else {
			allowed = min(allowed+allowed/2, task.Never)
		}
	}
}

// spend reports the work done since it was last called, and whether the race goes on.
func (p *planner) spend() (work int64, goOn bool) {
	work = p.work + p.graph.Work
	p.work, p.graph.Work = 0, 0
	return work, p.env.Spend(work)
}

func (p *planner) offer(moves []move) (isBest bool) {
	p.best = p.tidy(moves)
	return p.board.Offer(p.plan())
}

// maxTidyingWork limits what tidy takes, which grows as the square of a plan's length.
const maxTidyingWork = 200 * search.Stretch

// tidy drops each move, with those that then cannot be played, if the rest is a plan and no longer.
// The timeline has the moves before, and those that are left after.
func (p *planner) tidy(moves []move) []move {
	p.limit = p.makespan()
	p.restore(p.empty)
	spent, goOn := int64(0), true
	for i := 0; i < len(moves); {
		if goOn && spent < maxTidyingWork {
			before := p.save()
			rest := slices.DeleteFunc(slices.Clone(moves[i+1:]), func(m move) bool { return !p.play(m) })
			isPlan := p.isDone()
			p.restore(before)
			var work int64
			work, goOn = p.spend()
			spent += work
			if isPlan {
				moves = append(moves[:i], rest...)
				continue
			}
		}
		p.play(moves[i])
		i++
	}
	return moves
}
