package relax

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// tally makes each total the sum of the weights put there.
func (b *builder) tally(c constraint.Tally[flat.Var]) {
	const termsEach = 2
	if !b.affordValues(termsEach, c.Items...) {
		return
	}
	loads := make([]exact.Expression, len(c.Totals))
	for item, x := range c.Items {
		for _, v := range b.values(x) {
			if bin := v.value - c.First; bin >= 0 && bin < int64(len(loads)) {
				loads[bin].Plus(c.Weights[item], v.taken)
			}
		}
	}
	for bin, load := range c.Totals {
		b.require(loads[bin].Plus(-1, b.variable(load)).Equals(0))
	}
}

func (b *builder) start(t flat.Task) exact.Affine {
	start := b.variable(t.Start)
	if start.Coef != 0 && b.Box.Span(start.Col) > 1 {
		b.Columns[start.Col].Passive = true
	}
	return start
}

// resources have no rows until cuts on energy and completion times give them some.
func (b *builder) resources() {
	s := b.structure
	if len(s.Resources()) == 0 {
		return
	}
	graph, one := s.Schedule(), exact.Constant(1)
	tails := graph.Tails(b.model)
	for _, r := range s.Resources() {
		resource := Resource{Capacity: one}
		if r.Capacity != flat.NoVar {
			resource.Capacity = b.variable(r.Capacity)
		}
		for _, t := range r.Tasks {
			if r.Capacity != flat.NoVar && t.Optional {
				continue // lowering leaves none such
			}
			task := Task{Start: b.start(t), Length: b.variable(t.Length), Height: one}
			if r.Capacity != flat.NoVar {
				task.Height = b.variable(t.Height)
			} else if t.Optional {
				task.Height = b.variable(t.Present)
			}
			task.Tail, task.HasTail = tails[t.Start]
			if task.HasTail {
				resource.Makespan = b.variable(graph.Makespan)
			}
			resource.Tasks = append(resource.Tasks, task)
		}
		b.Resources = append(b.Resources, resource)
	}
}
