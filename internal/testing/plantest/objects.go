package plantest

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// Each of the objects has so many atoms, and so has the world.
const objects, properties = 3, 3

// WithObjects returns simplified tasks with costs whose actions come from schemas over a
// few objects. Some have conditional effects, and in some one action is unlike its kin.
func WithObjects(t *testing.T, seeds uint64) iter.Seq2[uint64, *task.Task] {
	return func(yield func(uint64, *task.Task) bool) {
		for seed := range seeds {
			simple := task.Simplify(t.Context(), RandomWithObjects(seed))
			if simple != nil && !yield(seed, simple) {
				return
			}
		}
	}
}

// RandomWithObjects returns one of those tasks before it is simplified.
func RandomWithObjects(seed uint64) *task.Task {
	random := rand.New(rand.NewPCG(seed, 1))
	const n = (objects + 1) * properties
	t := &task.Task{Atoms: n, Locks: n, Metric: task.TotalCost}
	for p := range int32(n) {
		if p%properties == 0 || random.IntN(6) == 0 {
			t.Init = append(t.Init, p)
		}
		if p < objects*properties && (p%properties == 1) != (random.IntN(12) == 0) {
			t.Goal = append(t.Goal, p)
		}
	}
	for schema := range 6 {
		draws, cost := random.Uint64(), random.Int64N(4)
		for object := range int32(objects) {
			same := rand.New(rand.NewPCG(draws, 0))
			if random.IntN(30) == 0 {
				same, cost = random, cost+random.Int64N(2)
			}
			e := randomEffect(same, object)
			a := task.Action{Name: fmt.Sprintf("(s%d o%d)", schema, object), Duration: 1, Cost: cost, Pre: e.Pre, Add: e.Add, Del: e.Del}
			a.Uses, a.Upsets = task.Union(a.Pre, a.Add), a.Del
			for range same.IntN(3) * int(seed%3/2) {
				e := randomEffect(same, object)
				a.Uses, a.Effects = task.Union(a.Uses, e.Pre), append(a.Effects, e)
			}
			t.Actions = append(t.Actions, a)
		}
	}
	return t
}

// randomEffect mostly trades an atom of the object, and perhaps one of the world, for another.
func randomEffect(random *rand.Rand, object int32) (e task.Effect) {
	for _, owner := range []int32{object, objects}[:1+random.IntN(2)] {
		order := random.Perm(properties)
		from, to := owner*properties+int32(order[0]), owner*properties+int32(order[1])
		if random.IntN(8) > 0 {
			e.Pre = append(e.Pre, from)
		}
		if owner == object || random.IntN(3) > 0 {
			e.Add = append(e.Add, to)
		}
		if random.IntN(8) > 0 {
			e.Del = append(e.Del, from)
		}
	}
	e.Uses, e.Upsets = e.Add, e.Del
	return e
}

// State is a state of a task of at most 64 atoms.
type State uint64

// Set returns the state's atoms.
func (s State) Set() task.Set { return task.Set{uint64(s)} }

// After returns the state that an action leads to.
func (s State) After(a *task.Action) State {
	next := s.Set()
	a.Apply(next)
	return State(next[0])
}

// Distances returns the states that are reachable, the initial one first, and the least
// cost from each to the goal, or task.Never.
func Distances(t *task.Task) ([]State, map[State]int64) {
	states := []State{State(task.NewSet(64, t.Init...)[0])}
	distances := map[State]int64{states[0]: task.Never}
	for changed := true; changed; {
		changed = false
		for i := 0; i < len(states); i++ {
			s, least := states[i], task.Never
			if s.Set().HasAll(t.Goal) {
				least = 0
			}
			for _, a := range Applicable(t, s) {
				next := s.After(&t.Actions[a])
				if _, seen := distances[next]; !seen {
					states, distances[next] = append(states, next), task.Never
				}
				least = min(least, t.Actions[a].Cost+distances[next])
			}
			changed = changed || least < distances[s]
			distances[s] = least
		}
	}
	return states, distances
}

// Applicable returns the actions whose preconditions hold.
func Applicable(t *task.Task, s State) (actions []int32) {
	for a := range int32(len(t.Actions)) {
		if s.Set().HasAll(t.Actions[a].Pre) {
			actions = append(actions, a)
		}
	}
	return actions
}

// Costs returns the cost of each action.
func Costs(t *task.Task) []int64 {
	return collect.Map(t.Actions, func(a task.Action) int64 { return a.Cost })
}

// Meter returns a meter that never says to stop.
func Meter() *search.Meter { return &search.Meter{Spend: func(int64) bool { return true }} }
