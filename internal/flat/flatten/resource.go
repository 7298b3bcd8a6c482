package flatten

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

func (f *flattener) postCumulative(b *constraint.Cumulative[*ir.Expr]) {
	heights := make([]*node, len(b.Tasks))
	for i, t := range b.Tasks {
		heights[i] = f.integer(t.Height, nil)
	}
	if slices.ContainsFunc(heights, func(h *node) bool { return h.bounds.Lo < 0 }) {
		f.postExpr(constraint.Decompose(b))
		return
	}
	capacity := f.operand(b.Capacity)
	f.clause(flat.GE(capacity, 0))
	var tasks []flat.Task
	for i, height := range heights {
		start, length := f.integer(b.Tasks[i].Start, nil), f.integer(b.Tasks[i].Length, nil)
		if length.bounds.Lo < 0 {
			length = f.apply(ir.OpMax, length, f.number(0))
		}
		present := f.presence(b.Tasks[i])
		if length.bounds.Hi > 0 && height.bounds.Hi > 0 && present.bounds.Hi > 0 {
			task := f.task(start, length, present)
			task.Height = f.variable(height)
			tasks = append(tasks, task)
		}
	}
	// Tasks that each need more than half of the resource run one at a time.
	limit := f.Domains[capacity]
	large := slices.DeleteFunc(slices.Clone(tasks), func(t flat.Task) bool {
		return t.Optional || 2*f.Domains[t.Height].Min() <= limit.Max() || f.Domains[t.Height].Max() > limit.Min()
	})
	if len(large) == len(tasks) || len(large) > 2 && f.strengthen {
		f.postDisjunctive(large)
	}
	if len(large) < len(tasks) {
		f.global(&constraint.Cumulative[flat.Var]{Tasks: tasks, Capacity: capacity})
	}
}

// presence returns the node that is 1 where the task takes place, and else 0.
func (f *flattener) presence(t constraint.Task[*ir.Expr]) *node {
	if !t.Optional {
		return f.truth(true)
	}
	present := f.integer(t.Present, nil)
	if present.boolean() {
		return present
	}
	return f.nonzero(present)
}

func (f *flattener) task(start, length, present *node) flat.Task {
	t := flat.Task{Start: f.variable(start), Length: f.variable(length)}
	if present.bounds.Lo > 0 {
		return t
	}
	return t.When(f.variable(present))
}

func (f *flattener) postMachine(b *constraint.Disjunctive[*ir.Expr]) {
	machine := &flat.Disjunctive{Changeovers: b.Changeovers}
	for _, t := range b.Tasks {
		length := f.integer(t.Length, nil)
		if length.bounds.Lo < 0 {
			f.post(b.Plain())
			return
		}
		machine.Tasks = append(machine.Tasks, f.task(f.integer(t.Start, nil), length, f.presence(t)))
	}
	if len(machine.Tasks) > 1 {
		f.global(machine)
	}
}

// postDisjunctive keeps apart the tasks whose length, never negative, is not 0.
func (f *flattener) postDisjunctive(tasks []flat.Task) {
	if len(tasks) < 2 {
		return
	}
	unary := make([]flat.Task, len(tasks))
	for i, t := range tasks {
		unary[i] = flat.Task{Start: t.Start, Length: t.Length}
	}
	f.global(&flat.Disjunctive{Tasks: unary})
}

// separate posts that two boxes do not overlap, as a disjunction.
func (f *flattener) separate(a, b flat.Box, zeroIgnored bool) {
	var ways []*node
	for k := range a.Origin {
		for _, pair := range [...][2]flat.Box{{a, b}, {b, a}} {
			length := f.leaf(pair[0].Length[k])
			ways = append(ways, f.apply(ir.OpLe, f.apply(ir.OpAdd, f.leaf(pair[0].Origin[k]), length), f.leaf(pair[1].Origin[k])))
			if zeroIgnored {
				ways = append(ways, f.not(f.nonzero(length)))
			}
		}
	}
	f.requireAny(f.apply(ir.OpOr, ways...))
}

// requireAny posts a disjunction as a clause, and never as a table.
func (f *flattener) requireAny(some *node) {
	if some.op == ir.OpOr {
		f.enforceAny(flat.True(), some.args, true)
	} else {
		f.require(some)
	}
}

func (f *flattener) postNoOverlap(b *constraint.NoOverlap[*ir.Expr]) {
	boxes := make([]flat.Box, len(b.Boxes))
	shortest := ir.Limit
	for i := range boxes {
		boxes[i] = flat.Box{Origin: f.operands(b.Boxes[i].Origin), Length: f.operands(b.Boxes[i].Length)}
		for _, x := range boxes[i].Length {
			shortest = min(shortest, f.Domains[x].Min())
		}
	}
	if len(boxes) < 2 {
		return
	}
	axes := len(boxes[0].Origin)
	if axes == 1 && (shortest > 0 || shortest == 0 && b.ZeroIgnored) {
		f.postDisjunctive(project(boxes, 0, 0))
		return
	}
	f.global(&constraint.NoOverlap[flat.Var]{Boxes: boxes, ZeroIgnored: b.ZeroIgnored})
	if axes == 2 && shortest >= 0 && f.strengthen {
		f.postSlices(boxes, 0, 1)
		f.postSlices(boxes, 1, 0)
	}
}

func project(boxes []flat.Box, along, across int) []flat.Task {
	tasks := make([]flat.Task, len(boxes))
	for i, box := range boxes {
		tasks[i] = flat.Task{Start: box.Origin[along], Length: box.Length[along], Height: box.Length[across]}
	}
	return tasks
}

// postSlices adds that the boxes which cross any line fit below the furthest end. That
// is a variable, since the container may be one, or may not show in the domains.
func (f *flattener) postSlices(boxes []flat.Box, along, across int) {
	lo, hi := ir.Limit, -ir.Limit
	for _, box := range boxes {
		origin := f.Domains[box.Origin[across]]
		lo, hi = min(lo, origin.Min()), max(hi, origin.Max()+f.Domains[box.Length[across]].Max())
	}
	if hi-lo >= 1<<31 {
		return
	}
	ends := make([]*node, len(boxes))
	for i, box := range boxes {
		ends[i] = f.apply(ir.OpAdd, f.leaf(box.Origin[across]), f.leaf(box.Length[across]), f.number(-lo))
	}
	extent := f.variable(f.apply(ir.OpMax, ends...))
	f.implied(&constraint.Cumulative[flat.Var]{Tasks: project(boxes, along, across), Capacity: extent})
}
