package lift

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// stacksEach is how many stacks a rectangle may be in, on average.
const stacksEach = 16

// Stacks finds rectangles that all cross one line wherever they lie, such as bookings at fixed
// times, and adds that along the line they are tasks on a machine. It keeps every solution.
func Stacks(p *edit.Editor) {
	for _, g := range p.Globals {
		if b, is := g.Body.(*constraint.NoOverlap[flat.Var]); is && b.Axes() == 2 {
			addStacks(p, b.Boxes, 0)
			addStacks(p, b.Boxes, 1)
		}
	}
}

// addStacks sweeps over the compulsory parts on an axis, and takes each maximal set that overlaps.
func addStacks(p *edit.Editor, boxes []flat.Box, axis int) {
	from := func(b flat.Box) int64 { return p.Max(b.Origin[axis]) }
	to := func(b flat.Box) int64 { return p.Min(b.Origin[axis]) + p.Min(b.Length[axis]) }
	room := stacksEach * len(boxes)
	boxes = slices.DeleteFunc(slices.Clone(boxes), func(b flat.Box) bool { return from(b) >= to(b) || p.Min(b.Length[1-axis]) <= 0 })
	slices.SortStableFunc(boxes, func(a, b flat.Box) int { return cmp.Compare(from(a), from(b)) })
	var stack []flat.Box
	soonest := int64(math.MaxInt64) // where the first of the stack ends
	for i := 0; i < len(boxes) && room > 0; i++ {
		p.Poll()
		stack, soonest = append(stack, boxes[i]), min(soonest, to(boxes[i]))
		next := int64(math.MaxInt64)
		if i+1 < len(boxes) {
			next = from(boxes[i+1])
		}
		if next < soonest {
			continue
		}
		if len(stack) >= shortestClique {
			task := func(b flat.Box) flat.Task { return flat.Task{Start: b.Origin[1-axis], Length: b.Length[1-axis]} }
			p.AddImplied(&flat.Disjunctive{Tasks: collect.Map(stack, task)})
			room -= len(stack)
		}
		stack, soonest = slices.DeleteFunc(stack, func(b flat.Box) bool { return to(b) <= next }), math.MaxInt64
		for _, b := range stack {
			soonest = min(soonest, to(b))
		}
	}
}
