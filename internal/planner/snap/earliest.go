package snap

import (
	"context"
	"sort"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// Earliest returns a makespan, in ticks, that no plan is below, or task.Never if there
// is no plan. It is the least limit under which the relaxed planning graph reaches the
// goal. The result means nothing if ctx has ended.
func (p *Problem) Earliest(ctx context.Context) int64 {
	g := p.NewGraph(ctx)
	g.endless = p.Rounded // rounded durations may miss a deadline that the exact ones meet
	suffices := func(limit int64) bool {
		if ctx.Err() != nil {
			return true
		}
		g.Limit = limit
		g.Reset(0)
		for _, atom := range p.Init {
			g.Hold(atom, 0)
		}
		g.Explore()
		return g.Reaches(nil)
	}
	if !suffices(task.Never) {
		return task.Never
	}
	// The time of the goal is most often the answer, but a timed literal may supply a goal after the plan's end.
	least, most := int64(0), g.latest
	if len(g.timed) == 0 {
		for _, atom := range p.Goal {
			least = max(least, g.atoms[atom].queued)
		}
	}
	if suffices(least) {
		return least
	}
	return least + int64(sort.Search(int(most-least), func(more int) bool { return suffices(least + int64(more)) }))
}
