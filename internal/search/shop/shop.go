// Package shop is a search for schedules on machines: job shops, flow shops and open shops,
// flexible or not, with set-ups, calendars, lags and any cost.
//
// A plan is an order of all operations and a mode for each, and a timetable starts each as
// early as that allows. Priority rules give the first plans. Four methods
// then take turns to improve the best one:
//
//   - sweep anneals: it goes through the whole schedule, forward and back, and tries a move at every
//     operation. It rates a move in O(1), by the longest path through what moves.
//   - tabu polishes one critical path, where one late operation decides the cost.
//   - flow anneals the order of whole jobs, where all take the same route.
//   - walk anneals one move at a time, mostly on a critical path, and rates it exactly.
//
// The incumbent keeps the best plan, and decides when to ask the judge of the whole model.
package shop

import (
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy "shop".
func Kind() strategy.Kind {
	return local.ProposerKind("shop", "annealing and tabu search on the orders of machines and jobs", start)
}

func start(env *strategy.Env, s *structure.Structure) local.Proposer {
	scheduling := s.SchedulingUntil(env.Stop)
	if !suits(scheduling) {
		return nil
	}
	judge := local.NewJudge(env, s, scheduling.Decided(), scheduling.Covers)
	if judge == nil {
		return nil
	}
	return newSearch(newShop(scheduling), judge, env)
}

// suits reports whether at least half of the tasks may take a machine.
func suits(s *structure.Scheduling) bool {
	tasks, onMachines := 0, 0
	for _, a := range s.Activities {
		task, onMachine := 0, 0
		for _, m := range a.Modes {
			for _, u := range m.Uses {
				task = 1
				if s.Renewables[u.Resource].Capacity == 1 {
					onMachine = 1
				}
			}
		}
		tasks, onMachines = tasks+task, onMachines+onMachine
	}
	return onMachines > 0 && 2*onMachines >= tasks
}
