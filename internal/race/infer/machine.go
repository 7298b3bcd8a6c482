package infer

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// knowsAll watches an unknown variable of the operands, if there is one. Some may be nil.
func (a *Assignment) knowsAll(operands ...*ir.Expr) bool {
	for _, e := range operands {
		if e == nil {
			continue
		}
		x := a.unknownIn(e)
		if x != none {
			a.watch(x)
			return false
		}
	}
	return true
}

func (a *Assignment) equate(e *ir.Expr, v int64) { a.require(ir.Apply(ir.OpEq, e, ir.Const(v))) }

// measure gives a task that pauses its length.
func (a *Assignment) measure(c *constraint.Calendar[*ir.Expr]) {
	if c.Pauses() && a.knowsAll(c.Task.Start, c.Task.Present, c.Work, c.Choice) {
		a.equate(c.Task.Length, c.Elapsed(a.Values))
	}
}

// order reads that of a machine from the times of its tasks, unless two have the same.
func (a *Assignment) order(c *constraint.Setups[*ir.Expr]) {
	idle := len(c.Tasks)
	var present []int
	previous := make([]int, idle+1)
	for i, t := range c.Tasks {
		if !a.knowsAll(t.Start, t.Length, t.Present) {
			return
		}
		previous[i] = i
		if !t.Optional || a.value(t.Present) != 0 {
			present = append(present, i)
		}
	}
	sooner := func(i, j int) int {
		s, t := c.Tasks[i], c.Tasks[j]
		return cmp.Or(cmp.Compare(a.value(s.Start), a.value(t.Start)), cmp.Compare(a.value(s.Length), a.value(t.Length)))
	}
	slices.SortFunc(present, sooner)
	previous[idle] = idle
	for k, i := range present {
		if k > 0 && sooner(present[k-1], i) == 0 {
			return
		}
		previous[i], previous[idle] = previous[idle], i
	}
	for i, before := range previous {
		a.equate(c.Previous[i], int64(before))
	}
	for i, setup := range c.Setups {
		a.equate(setup.Length, c.Time(previous[i], i))
		if previous[i] == i {
			a.equate(setup.Start, a.value(c.Tasks[i].Start))
		}
	}
}
