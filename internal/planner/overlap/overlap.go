package overlap

import (
	"context"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/snap"
)

const (
	// A run ends after firstRunWork without progress. That grows in each round of the modes until there is a plan.
	firstRunWork = 15 * search.Stretch
	// After so many rounds in a row that find no shorter plan, the runs grow again, and
	// the search goes on only while others do.
	maxIdleRounds = 12
)

// Board is where the plans go. Its methods may be called from several goroutines.
type Board interface {
	// Limit returns the makespan that a better plan must be below, or nil if there is none.
	Limit() *big.Rat
	// Offer takes a plan, and reports whether it is the best so far.
	Offer(*Plan) bool
	// IsLast reports whether the other kinds of search have ended.
	IsLast() bool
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

	best    []move // of its own
	allowed int64  // work for a run without progress
	idle    int    // rounds
}

// Search offers ever shorter plans, until the race is over or it has nothing left to try.
func Search(ctx context.Context, env *search.Env, problem *Problem, board Board) {
	graph := problem.NewGraph(ctx)
	if ctx.Err() != nil {
		return
	}
	p := &planner{env: env, board: board, timeline: newTimeline(problem), graph: graph, allowed: firstRunWork}
	p.empty = p.save()
	for p.round() && (p.idle < maxIdleRounds || !board.IsLast()) {
		switch {
		case !p.hasPlan():
			p.allowed += p.allowed / 2
		case p.idle >= maxIdleRounds:
			p.allowed += p.allowed / 8
		}
		p.allowed = min(p.allowed, horizon)
	}
}

func (p *planner) hasPlan() bool { return p.best != nil || p.board.Limit() != nil }

// round makes a run in each mode, and reports whether another round may be of use.
func (p *planner) round() bool {
	isIdle := p.hasPlan()
	for _, m := range []mode{{}, {timed: true, rigid: true}, {timed: true}, {timed: true, thorough: true}} {
		r := p.newRun(m)
		switch r.search() {
		case raceOver:
			return false
		case exhausted:
			if m.thorough && r.isWhole {
				return false
			}
		case outOfMemory:
			isIdle = true
		case foundPlan:
			if p.offer(r.moves()) {
				p.idle = 0
			}
		}
	}
	if isIdle {
		p.idle++
	}
	return true
}

// spend reports the work done since it was last called, and whether the race goes on.
func (p *planner) spend() (work int64, goOn bool) {
	work = p.work + p.graph.Work
	p.work, p.graph.Work = 0, 0
	return work, p.env.Spend(work)
}

func (p *planner) offer(moves []move) (isBest bool) {
	moves = p.tidy(moves)
	isBest = p.board.Offer(p.plan())
	if isBest || p.best == nil {
		p.best = moves
	}
	return isBest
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
