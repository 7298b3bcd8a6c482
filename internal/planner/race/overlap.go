package race

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Overlap is the search for plans that no task has. It keeps them itself, and calls report
// after each better one. isLast reports whether the searches of the tasks have ended.
type Overlap func(env *search.Env, report func(), isLast func() bool)

// overlapShare is its share of the time, beside those of auto. It has soleFinder times that if no other search finds plans.
const overlapShare, soleFinder = 8, 6

// overlapKind is its name in a mix.
func overlapKind() search.Kind {
	return search.Kind{
		Name: "overlap", About: "plans whose actions overlap or meet timed literals, by search over starts and ends",
		Suits: func(*task.Task) bool { return false },
	}
}

// enterOverlap adds that search as a side without a task, if it is wanted and the mix has
// it. It reports whether the mix has nothing else.
func (r *race) enterOverlap(tasks Tasks) (isAlone bool, err error) {
	all, err := parseMix(r.config.Mix, &task.Task{})
	if err != nil {
		return false, err
	}
	entries := slices.DeleteFunc(slices.Clone(all), func(e entry) bool { return e.Kind.Name != overlapKind().Name })
	isAlone = len(entries) == len(all)
	switch {
	case tasks.Overlap == nil && isAlone:
		return false, errors.New(`the strategy "overlap" has nothing to search, since no overlap matters here; add another to the mix`)
	case tasks.Overlap == nil || len(entries) == 0:
		return false, nil
	}
	workers, weight := 1, int64(1)
	if isAlone || tasks.Plans == nil {
		workers, weight = r.config.Workers, soleFinder
	}
	s, isLast := &side{}, func() bool { return r.searching.Load() == 0 }
	for i, e := range fill(entries, workers) {
		e.Kind.Run = func(env *search.Env, _ strategy.Settings) { tasks.Overlap(env, func() { r.report(e.Name) }, isLast) }
		e.share *= weight
		entrant := &racer{entry: e, race: r, side: s}
		entrant.env = search.Env{Race: entrant, Rand: rand.New(rand.NewPCG(r.config.Seed, uint64(i))), Solver: strategy.Env{Stop: &s.stop}}
		s.racers = append(s.racers, entrant)
	}
	r.sides = append(r.sides, s)
	return isAlone, nil
}
