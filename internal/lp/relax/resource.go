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

// cumulative has no rows until cuts on energy and completion times give it some.
func (b *builder) cumulative(c *constraint.Cumulative[flat.Var]) {
	resource := Resource{Capacity: b.variable(c.Capacity)}
	for _, t := range c.Tasks {
		resource.Tasks = append(resource.Tasks, Task{Start: b.start(t), Length: b.variable(t.Length), Height: b.variable(t.Height)})
	}
	b.Resources = append(b.Resources, resource)
}

func (b *builder) disjunctive(c *flat.Disjunctive) {
	one := exact.Constant(1)
	machine := Resource{Capacity: one}
	for _, t := range c.Tasks {
		machine.Tasks = append(machine.Tasks, Task{Start: b.start(t), Length: b.variable(t.Length), Height: one})
	}
	b.Resources = append(b.Resources, machine)
}
