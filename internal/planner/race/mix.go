package race

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/astar"
	"github.com/regatta-solver/regatta/internal/planner/count"
	"github.com/regatta-solver/regatta/internal/planner/greedy"
	"github.com/regatta-solver/regatta/internal/planner/pocl"
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/steps"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/race/mix"
)

// Kinds returns every search that a mix may name.
func Kinds() []search.Kind {
	return []search.Kind{greedy.Kind(), astar.Kind(), count.Kind(), forMakespan(steps.Kind()), forMakespan(pocl.Kind()), overlapKind()}
}

// forMakespan marks a search that knows neither costs nor conditional effects.
func forMakespan(kind search.Kind) search.Kind {
	kind.Suits = func(t *task.Task) bool { return t.Metric == task.Makespan && !t.HasEffects() }
	return kind
}

// entry is one search of a mix.
type entry struct {
	mix.Entry[search.Kind]
	share int64 // of the time
}

// CheckMix reports what is wrong with a mix, if anything.
func CheckMix(text string) error {
	_, err := parseMix(text, &task.Task{})
	return err
}

func parseMix(text string, t *task.Task) ([]entry, error) {
	var entries []entry
	for _, item := range mix.Items(text) {
		members := []member{{item, 1}}
		if item == mix.Auto {
			members = append(auto(t), member{overlapKind().Name, overlapShare})
		}
		for _, m := range members {
			e, err := mix.Parse(m.spec, Kinds(), mix.Auto)
			if err != nil {
				return nil, err
			}
			entries = append(entries, entry{e, m.share})
		}
	}
	return entries, nil
}

// suited leaves out the searches that cannot take the task.
func suited(entries []entry, t *task.Task) ([]entry, error) {
	first := entries[0].Name
	entries = slices.DeleteFunc(entries, func(e entry) bool { return e.Kind.Suits != nil && !e.Kind.Suits(t) })
	if len(entries) == 0 {
		return nil, fmt.Errorf("the strategy %q cannot plan with action costs or these conditional effects; add greedy or astar to the mix", first)
	}
	return entries, nil
}

// fill repeats the entries that gain from it, until each worker has one, and numbers the
// repeats. If the mix has others, greedy does not count, since it may end early.
func fill(entries []entry, workers int) []entry {
	lasting := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return e.Kind.Once || e.Kind.Name == greedy.Kind().Name })
	if len(lasting) == 0 {
		lasting = slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return e.Kind.Once })
		workers -= len(entries) - len(lasting)
	}
	for i := len(lasting); i < workers && len(lasting) > 0; i++ {
		entries = append(entries, lasting[i%len(lasting)])
	}
	seen := map[string]int{}
	for i := range entries {
		entries[i].Number(seen)
	}
	return entries
}
