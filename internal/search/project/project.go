// Package project is a search for schedules under any resources, with modes, calendars and any cost.
//
// It searches the order of the activities, and their modes. An order becomes a schedule by
// starting each activity as early as it fits (serial schedule generation). While the cost lies
// on one time, such as a makespan, a genetic search crosses schedules and improves each by
// pushing all tasks to the end and back (justification: Valls, Ballestín and Quintanilla, 2005).
// While it lies on many, as with tardiness, annealing moves tasks and whole jobs in one order.
package project

import (
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy "project".
func Kind() strategy.Kind {
	return local.ProposerKind("project", "search on the order and the modes of tasks, under any resources", start)
}

func start(env *strategy.Env, s *structure.Structure) local.Proposer {
	if len(s.SchedulingUntil(env.Stop).Activities) == 0 {
		return nil
	}
	p := structure.Once(s, func() *project { return newProject(s) })
	if len(p.tasks) == 0 || env.Optional && p.isShop() { // shop does better on those
		return nil
	}
	judge := local.NewJudge(env, s, p.Decided(), p.Covers)
	if judge == nil {
		return nil
	}
	return newSearch(p, judge, env)
}
