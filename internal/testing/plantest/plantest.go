// Package plantest holds the planner's searches against brute force, on random tasks.
package plantest

import (
	"maps"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const atoms = 6

// Random returns a task that is not simplified yet, and whose goal does not hold at first.
func Random(seed uint64) *task.Task {
	random := rand.New(rand.NewPCG(seed, 0))
	draw := func() (order []int32) {
		for _, p := range random.Perm(atoms) {
			order = append(order, int32(p))
		}
		return order
	}
	order := draw()
	t := &task.Task{Atoms: atoms, Locks: atoms, Init: task.Union(order[:2]), Goal: task.Union(order[2:4])}
	for range 8 {
		order, needs, adds := draw(), random.IntN(3), 1+random.IntN(2)
		a := task.Action{Duration: 1 + random.Int64N(3), Add: task.Union(order[:adds]), Pre: task.Union(order[adds:][:needs])}
		a.Del = task.Union(order[adds+random.IntN(2):][:random.IntN(3)])
		a.Uses, a.Upsets = task.Union(a.Pre, a.Add), a.Del
		t.Actions = append(t.Actions, a)
	}
	return t
}

// Optimum returns the least makespan, or task.Never, by trying at each tick every set of starts.
func Optimum(t *task.Task) int64 {
	type moment struct {
		holds uint64
		left  [8]int64 // by action: the ticks until it ends
	}
	first := moment{holds: task.NewSet(atoms, t.Init...)[0]}
	seen, layer := map[moment]bool{first: true}, []moment{first}
	for now := int64(0); len(layer) > 0; now++ {
		for a := range t.Actions {
			for _, m := range layer {
				if m.left == first.left && (task.Set{m.holds}).HasAll(t.Goal) {
					return now
				}
				free := m.left[a] == 0 && task.Set{m.holds}.HasAll(t.Actions[a].Pre)
				for b := range t.Actions {
					free = free && (m.left[b] == 0 || !t.Actions[a].Interferes(&t.Actions[b]))
				}
				if free {
					m.left[a] = t.Actions[a].Duration
					layer = append(layer, m)
				}
			}
		}
		next := map[moment]bool{}
		for _, m := range layer {
			state := task.Set{m.holds}
			for a := range t.Actions {
				if m.left[a] == 1 {
					t.Actions[a].Apply(state)
				}
				m.left[a] = max(m.left[a]-1, 0)
			}
			if m.holds = state[0]; !seen[m] {
				seen[m], next[m] = true, true
			}
		}
		layer = slices.Collect(maps.Keys(next))
	}
	return task.Never
}

// race is that of one search alone.
type race struct {
	task              *task.Task
	best, bound, work int64
}

func (r *race) Best() int64             { return r.best }
func (r *race) Bound() int64            { return r.bound }
func (r *race) Offer(steps []task.Step) { r.best = min(r.best, r.task.Value(r.task.Tidy(steps))) }
func (r *race) Prove(bound int64)       { r.bound = max(r.bound, bound) }

func (r *race) Spend(work int64) bool {
	r.work += work
	return r.bound < r.best && r.work < 100*search.Stretch
}

// Solve runs a search alone on a simplified task, with the settings that differ from its defaults.
func Solve(kind search.Kind, settings strategy.Settings, t *task.Task) (bound, best int64) {
	all, r := strategy.Defaults(kind.Keys), &race{task: t, best: task.Never}
	maps.Copy(all, settings)
	kind.Run(&search.Env{Race: r, Task: t, Rand: rand.New(rand.NewPCG(1, 1)), Memory: 1 << 28, Solver: strategy.Env{Stop: new(atomic.Bool)}}, all)
	return r.bound, r.best
}

// RequireOptimal requires a search to find and prove the optimum of tasks that have a plan.
func RequireOptimal(t *testing.T, kind search.Kind, settings strategy.Settings) {
	t.Helper()
	for seed, solved := uint64(0), 0; solved < 60; seed++ {
		optimum := Optimum(Random(seed))
		if optimum == task.Never {
			continue
		}
		solved++
		bound, best := Solve(kind, settings, task.Simplify(t.Context(), Random(seed)))
		if bound != optimum || best != optimum {
			t.Fatalf("seed %d, %v: the bound is %d and the best plan takes %d, but the optimum is %d", seed, settings, bound, best, optimum)
		}
	}
}
