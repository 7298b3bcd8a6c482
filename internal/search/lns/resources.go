package lns

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/propagator/schedule"
)

// resources keeps the order in which tasks hand capacity on to each other, and no more of
// a schedule, so that all of it can shift (Godard, Laborie and Nuijten, ICAPS 2005).
type resources struct {
	all      []*structure.Resource
	starts   []engine.Var // sorted
	number   int          // of the propagator
	sequence *schedule.Sequence

	kept    []flat.Task
	holders []holder
}

// holder is a task, and how much capacity it has yet to hand on.
type holder struct {
	task        flat.Task
	end, amount int64
}

// withResources returns the program with a propagator for the order of its tasks, if it has any.
func withResources(p *compile.Program) (*compile.Program, *resources) {
	r := &resources{all: p.Structure.Stated(), starts: p.Starts}
	if len(r.all) == 0 {
		return p, nil
	}
	return p.Extended(func(net *engine.Network) { r.number = schedule.Sequences(net, r.starts) }), r
}

// keepSequences keeps the order of the tasks that are not free, on each resource.
func (c *chooser) keepSequences(solution []int64) bool {
	r, value := c.resources, func(x flat.Var) int64 { return solution[x] }
	for _, res := range r.all {
		r.kept = r.kept[:0]
		for _, t := range res.Tasks {
			if !c.isFree(t.Start) && res.Demand(t, value) > 0 {
				r.kept = append(r.kept, t)
			}
		}
		slices.SortFunc(r.kept, func(a, b flat.Task) int { return cmp.Compare(solution[a.Start], solution[b.Start]) })
		c.e.Charge(30 * len(res.Tasks))
		r.holders = r.holders[:0]
		for _, t := range r.kept {
			height := res.Demand(t, value)
			if !r.takeOver(c.e, t, solution[t.Start], height) {
				return false
			}
			r.holders = append(r.holders, holder{t, solution[t.Start] + solution[t.Length], height})
		}
	}
	return true
}

// takeOver puts a task after those, of the ones that have ended, whose capacity it uses.
// What they cannot give is capacity that nobody has used.
func (r *resources) takeOver(e *engine.Engine, t flat.Task, start, need int64) bool {
	e.Charge(2 * len(r.holders))
	for i := 0; i < len(r.holders) && need > 0; i++ {
		h := &r.holders[i]
		if h.end > start {
			continue
		}
		taken := min(need, h.amount)
		need, h.amount = need-taken, h.amount-taken
		gap := e.Min(h.task.Length)
		if h.task.Optional {
			gap *= e.Min(h.task.Present)
		}
		if !r.sequence.Require(&e.Store, r.place(h.task), r.place(t), gap) {
			return false
		}
	}
	r.holders = slices.DeleteFunc(r.holders, func(h holder) bool { return h.amount == 0 })
	return true
}

func (r *resources) place(t flat.Task) int32 {
	at, _ := slices.BinarySearch(r.starts, t.Start)
	return int32(at)
}

// byResource frees the tasks of a few resources; of the last, those in a window of time.
func (c *chooser) byResource(g *group, count int, solution []int64) {
	for tries := 2 * len(c.resources.all); len(c.freed) < count && tries > 0; tries-- {
		c.order = c.order[:0]
		for _, t := range c.resources.all[c.env.Rand.IntN(len(c.resources.all))].Tasks {
			c.order = append(c.order, t.Start)
		}
		slices.SortFunc(c.order, func(a, b engine.Var) int { return cmp.Compare(solution[a], solution[b]) })
		c.e.Charge(20 * len(c.order))
		if len(c.order) > 0 {
			c.releaseRuns(c.order, min(count-len(c.freed), len(c.order)))
		}
	}
	c.atRandom(g, count, solution)
}
