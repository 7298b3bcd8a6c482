package race

import "github.com/regatta-solver/regatta/internal/planner/task"

// member is a search with its share of the time.
type member struct {
	spec  string
	share int64
}

// maxStepTicks is the longest action with which a Boolean for each tick still pays.
const maxStepTicks = 32

// auto returns the default mix for a task.
func auto(t *task.Task) []member {
	switch longest := t.Longest(); {
	case longest == 1:
		return []member{{"greedy", 12}, {"steps", 8}, {"steps:from=above", 2}, {"pocl:learn=true", 2}, {"pocl", 1}}
	case longest <= maxStepTicks:
		return []member{{"greedy", 12}, {"pocl:learn=true", 4}, {"steps", 4}, {"pocl:learn=true:from=above", 2}, {"pocl", 1}}
	}
	return []member{{"greedy", 12}, {"pocl:learn=true", 4}, {"pocl:learn=true:from=above", 4}, {"pocl", 1}}
}
