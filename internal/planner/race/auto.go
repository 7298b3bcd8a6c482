package race

import (
	"github.com/regatta-solver/regatta/internal/planner/astar"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// member is a search with its share of the time.
type member struct {
	spec  string
	share int64
}

// maxStepTicks is the longest action with which a Boolean for each tick still pays.
const maxStepTicks = 32

// auto returns the default mix for a task.
func auto(t *task.Task) []member {
	if t.Metric == task.TotalCost {
		return []member{{"greedy", 16}, {"astar", 16}, {"astar:h=lmcut", 6}, {"count", 1}}
	}
	always := []member{{"greedy", 12}, {"count", 1}}
	switch longest := t.Longest(); {
	case astar.IsSequential(t) || t.HasEffects():
		return append(always, []member{{"astar", 24}, {"astar:h=lmcut", 4}, {"steps", 2}, {"pocl:learn=true", 1}}...)
	case longest == 1:
		return append(always, []member{{"steps", 10}, {"steps:from=above", 2}, {"astar", 12}, {"pocl:learn=true", 2}, {"pocl", 1}}...)
	case longest <= maxStepTicks:
		return append(always, []member{{"pocl:learn=true", 4}, {"steps", 4}, {"pocl:learn=true:from=above", 2}, {"pocl", 1}, {"astar", 1}}...)
	}
	return append(always, []member{{"pocl:learn=true", 4}, {"pocl:learn=true:from=above", 4}, {"pocl", 1}, {"astar", 1}}...)
}
