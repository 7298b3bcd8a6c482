package race

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/greedy"
	"github.com/regatta-solver/regatta/internal/planner/pocl"
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/steps"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/race/mix"
)

// Kinds returns every search that a mix may name.
func Kinds() []search.Kind { return []search.Kind{greedy.Kind(), steps.Kind(), pocl.Kind()} }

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
			members = auto(t)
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

// fill repeats entries until each worker has one that lasts, and numbers the repeats.
func fill(entries []entry, workers int) []entry {
	lasting := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return e.Kind.Name == greedy.Kind().Name })
	if len(lasting) == 0 {
		lasting = entries
	}
	for i := len(lasting); i < workers; i++ {
		entries = append(entries, lasting[i%len(lasting)])
	}
	seen := map[string]int{}
	for i := range entries {
		entries[i].Number(seen)
	}
	return entries
}
