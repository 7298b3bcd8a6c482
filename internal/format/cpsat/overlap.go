package cpsat

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// Regatta's machines exempt a task of size 0, and CP-SAT's do not: it may not lie within
// another. So an interval that may be empty gets a rule with each other one.

const (
	// fewPairs is how many such rules a machine gets. A resource takes the place of more.
	fewPairs = 1 << 10
	// mostPairs limits those of all the model's boxes.
	mostPairs = 1 << 20
)

// mayBeEmpty reports whether an interval may be present with size 0. Programs often
// declare sizes from 0, and then set them by constraints.
func (r *reader) mayBeEmpty(t *interval) bool {
	if t.sizes.Lo > 0 || t.probed || t.sizes.Fixed() {
		return t.sizes.Lo <= 0
	}
	if r.prober == nil {
		tests := ir.Problem{Vars: r.problem.Vars}
		for _, c := range r.problem.Constraints {
			if _, isTest := c.Body.(*ir.Expr); isTest {
				tests.Constraints = append(tests.Constraints, c)
			}
		}
		r.prober = new(ranges.NewProber(r.ctx, &tests))
	}
	ways := []*ir.Expr{le(r.number(1), t.Length)}
	if t.Optional {
		ways = append(ways, not(t.Present))
	}
	if r.prober.AlwaysOneOf(ways) {
		t.sizes.Lo = 1
	}
	t.probed = true
	return t.sizes.Lo <= 0
}

func (c *noOverlapProto) body(r *reader) ir.Body {
	list := collect.Map(c.intervals, r.interval)
	machine := &constraint.Disjunctive[*ir.Expr]{Tasks: collect.Map(list, func(t *interval) task { return t.task })}
	boxes := collect.Map(list, func(t *interval) box { return box{t} })
	empty, others := r.partition(boxes)
	switch {
	case len(empty) == 0:
		return machine
	case len(empty)*len(boxes) <= fewPairs:
		return append(ir.All{machine}, eachApart(empty, others)...)
	}
	return ir.All{machine, r.startsOutside(empty, boxes)}
}

// startsOutside keeps the start of each empty task out of the inside of any task. It is a
// resource in doubled time, of which a start takes one unit and an inside takes all.
func (r *reader) startsOutside(empty, all []box) ir.Body {
	doubled := func(e *ir.Expr, shift int64) *ir.Expr {
		return ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, r.number(2), e), r.number(shift))
	}
	resource := &constraint.Cumulative[*ir.Expr]{Capacity: r.number(int64(len(empty)))}
	for _, b := range empty {
		start := b[0].task
		start.Start, start.Length, start.Height = doubled(start.Start, 0), r.number(1), r.number(1)
		resource.Tasks = append(resource.Tasks, start)
	}
	for _, b := range all {
		inside := b[0].task
		inside.Start, inside.Length, inside.Height = doubled(inside.Start, 1), doubled(inside.Length, -1), resource.Capacity
		resource.Tasks = append(resource.Tasks, inside)
	}
	return resource
}

// box is an interval on each axis. It is present where they all are.
type box []*interval

func (b box) presences() (tests []*ir.Expr) {
	for _, t := range b {
		if t.Optional && !slices.Contains(tests, t.Present) {
			tests = append(tests, t.Present)
		}
	}
	return tests
}

func (c *noOverlap2DProto) body(r *reader) ir.Body {
	r.sameLength("x_intervals", len(c.x), "y_intervals", len(c.y))
	// An absent box has sides of 0, which are then ignored.
	packing := &constraint.NoOverlap[*ir.Expr]{ZeroIgnored: c.zeroIgnored}
	boxes := make([]box, len(c.x))
	var area int64
	for i := range boxes {
		x, y := r.interval(c.x[i]), r.interval(c.y[i])
		boxes[i] = box{x, y}
		area = cappedSum(area, cappedProduct(x.sizes.Hi, y.sizes.Hi))
		lengths := []*ir.Expr{x.Length, y.Length}
		if present := and(boxes[i].presences()...); present != nil {
			packing.ZeroIgnored = true
			lengths = collect.Map(lengths, func(length *ir.Expr) *ir.Expr { return ir.Apply(ir.OpMul, length, present) })
		}
		packing.Boxes = append(packing.Boxes, constraint.Box[*ir.Expr]{Origin: []*ir.Expr{x.Start, y.Start}, Length: lengths})
	}
	if area == math.MaxInt64 {
		r.invalid("the sum of its areas may overflow 64 bits")
	}
	if packing.ZeroIgnored == c.zeroIgnored {
		return packing
	}
	empty, others := r.partition(boxes)
	r.pairs += len(empty)*len(others) + len(empty)*(len(empty)-1)/2
	if r.pairs > mostPairs {
		r.unsupported("optional boxes that may have a side of 0 make more than %d pairs; give them a least size of 1", mostPairs)
	}
	if len(empty) == 0 || r.pastLimit != nil {
		return packing
	}
	return append(ir.All{packing}, eachApart(empty, others)...)
}

// partition returns the boxes that may have a side of 0, and the others.
func (r *reader) partition(boxes []box) (empty, others []box) {
	for _, b := range boxes {
		if slices.ContainsFunc(b, r.mayBeEmpty) {
			empty = append(empty, b)
		} else {
			others = append(others, b)
		}
	}
	return empty, others
}

// eachApart returns a rule for each pair that has an empty box.
func eachApart(empty, others []box) (rules ir.All) {
	for i, a := range empty {
		for _, b := range slices.Concat(empty[:i], others) {
			ways := collect.Map(append(a.presences(), b.presences()...), not)
			for axis := range a {
				ways = append(ways, le(a[axis].end, b[axis].Start), le(b[axis].end, a[axis].Start))
			}
			rules = append(rules, ir.Apply(ir.OpOr, ways...))
		}
	}
	return rules
}
