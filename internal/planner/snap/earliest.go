package snap

import (
	"context"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// Earliest returns a makespan, in ticks, that no plan is below, or task.Never if
// there is no plan. This is the temporal h¹ on snap actions. The result means
// nothing if ctx has ended.
func (p *Problem) Earliest(ctx context.Context) int64 {
	t := &task.Task{Atoms: p.Atoms + len(p.Actions), Actions: make([]task.Action, 0, len(p.Actions))}
	starts := p.startConditions(ctx)
	for i := range task.Until(ctx, len(p.Actions)) {
		a := &p.Actions[i]
		if len(a.Start.Add) > 0 {
			t.Actions = append(t.Actions, task.Action{Pre: starts[i], Add: a.Start.Add})
		}
		body := task.Action{Pre: task.Union(a.Start.Pre, a.Invariant), Add: a.End.Add, Duration: a.Duration}
		if len(a.End.Pre) > 0 {
			mayEnd := []int32{int32(p.Atoms) + i}
			t.Actions = append(t.Actions, task.Action{Pre: task.Union(a.End.Pre, mayEnd), Add: a.End.Add})
			body.Add = mayEnd
		}
		t.Actions = append(t.Actions, body)
	}
	if ctx.Err() != nil {
		return 0
	}
	t.Needers = t.Invert(t.Atoms, func(a *task.Action) []int32 { return a.Pre })
	return task.Latest(t.Earliest(task.NewSet(t.Atoms, p.Init...)), p.Goal)
}
