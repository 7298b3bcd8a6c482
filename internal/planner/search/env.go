// Package search is what the planner's searches and their race know of each other.
package search

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/planner/task"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind is a name that a mix may use.
type Kind struct {
	Name, About string
	Keys        []strategy.Key
	// Suits reports whether it can search a task. If it is nil, it can search any.
	Suits func(t *task.Task) bool
	// Once says that a repeat would gain little.
	Once bool
	// Run searches until it has nothing left to give, or Env.Spend reports false.
	Run func(env *Env, s strategy.Settings)
}

// Syntax returns what the parser of mixes needs.
func (k Kind) Syntax() (name string, keys []strategy.Key) { return k.Name, k.Keys }

// Race is a search's view of the others. Values and bounds are of the task's metric.
type Race interface {
	// Best returns the least value of a plan so far, or task.Never.
	Best() int64
	// Offer takes a valid plan, or a valid sequence whose starts are all equal.
	Offer(steps []task.Step)
	// Bound returns a value that no plan is below.
	Bound() int64
	// Prove raises the bound. task.Never says that there is no plan.
	Prove(bound int64)
	// Spend counts work, in the engine's units, and may wait while others take a
	// turn. It reports false once the race is over.
	Spend(work int64) bool
}

// Env is one search's surroundings.
type Env struct {
	Race
	Task *task.Task
	Rand *rand.Rand
	// Repeat is how many searches of the mix before this one have the same name.
	Repeat int
	// Memory is about how many bytes the search may take.
	Memory int64
	// OutOfMemory is set by a search that leaves because that is too little.
	OutOfMemory bool
	// Solver is for the engine's searches. It has the flag that stops them, and their counts.
	Solver strategy.Env
}

// Prepare is called before a search builds its tables, whose work and bytes it gives
// for each condition and effect of the task. On a large task the others then go first.
// It reports false if the tables do not fit, or the race is over.
func (env *Env) Prepare(work, bytes int64) bool {
	size := int64(0)
	for _, a := range env.Task.Actions {
		size += int64(len(a.Pre) + len(a.Add) + len(a.Del) + 3*len(a.Effects))
	}
	env.OutOfMemory = size*bytes > env.Memory
	return !env.OutOfMemory && env.Spend(size*work)
}

// Stop returns the flag that is set once the race is over.
func (env *Env) Stop() *atomic.Bool { return env.Solver.Stop }

// Stretch is how much work a search does between calls of Spend: about a millisecond.
const Stretch = 200_000

// Meter counts the work that the parts of one search spend.
type Meter struct {
	Spend func(work int64) bool // as Race.Spend
	Total int64
	Over  bool // the race is
}

// Charge spends work, and reports whether to go on.
func (m *Meter) Charge(work int64) bool {
	m.Total += work
	m.Over = !m.Spend(work)
	return !m.Over
}

// From is the key that says which end of the gap a search works on.
func From() strategy.Key {
	return strategy.Key{
		Name: "from", About: "raise the bound from below, or shorten the best plan from above",
		Default: "below", Choices: []string{"below", "above"},
	}
}
