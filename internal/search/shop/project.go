package shop

import "github.com/regatta-solver/regatta/internal/search/shape"

// fromProject returns the shop of a project that is a job shop. That serves a model which
// only says of each pair of tasks that one goes first, once presolve has seen its machines.
func fromProject(p *shape.Project) *shop {
	s := &shop{operations: make([]operation, p.Tasks), machines: make([]machine, len(p.Capacities))}
	for o, task := range p.Events[:p.Tasks] {
		op, on := &s.operations[o], task.Needs[0].Resource
		op.start, op.release = task.Variable, task.Release
		op.modes = []mode{{machine: on, slot: s.machines[on].slots, length: task.Length}}
		s.machines[on].slots++
		for _, lag := range task.After {
			if lag.Event == p.End {
				op.modes[0].tail = max(op.modes[0].tail, lag.Least)
				continue
			}
			next, lags := &s.operations[lag.Event], []int64{lag.Least}
			op.after, next.before = append(op.after, precedence{lag.Event, lags}), append(next.before, precedence{o, lags})
		}
	}
	return s
}
