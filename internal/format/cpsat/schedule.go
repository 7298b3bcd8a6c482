package cpsat

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// mostPairs limits the rules for intervals that may have size 0, over the whole model.
const mostPairs = 1 << 22

type task = constraint.Task[*ir.Expr]

// interval is a task, with the bounds of its size.
type interval struct {
	task
	end    *ir.Expr
	sizes  ir.Interval
	probed bool // the constraints have been asked whether they rule out the size 0
}

func (c *intervalProto) body(r *reader) ir.Body {
	if c.start == nil || c.size == nil || c.end == nil {
		r.invalid("it needs a start, a size and an end")
	}
	start, size, end := r.affine("start", c.start), r.affine("size", c.size), r.affine("end", c.end)
	r.checkDifference(c.end, c.start, c.size)
	t := &interval{task: task{Start: start.expr, Length: size.expr}, end: end.expr, sizes: size.bounds}
	if present := r.allOf(r.proto.constraints[r.at.index].enforcement); present != nil {
		t.task = t.When(present)
	}
	var tests []*ir.Expr
	if size.bounds.Lo < 0 {
		if !t.Optional {
			r.invalid("its size may be %d, which only that of an optional interval may", size.bounds.Lo)
		}
		t.Length = ir.Apply(ir.OpMax, size.expr, r.number(0))
		tests = append(tests, le(r.number(0), size.expr))
	}
	if r.intervals == nil {
		r.intervals = map[int64]*interval{}
	}
	r.intervals[int64(r.at.index)] = t

	isShift := size.bounds.Fixed() && slices.Equal(c.start.vars, c.end.vars) && slices.Equal(c.start.coeffs, c.end.coeffs)
	if !isShift || c.start.offset+size.bounds.Lo != c.end.offset {
		tests = append(tests, eq(ir.Apply(ir.OpAdd, start.expr, size.expr), end.expr))
	}
	if len(tests) == 0 {
		return always()
	}
	return and(tests...)
}

func (r *reader) interval(index int64) *interval {
	t, known := r.intervals[index]
	if !known {
		r.invalid("it names constraint %d as an interval, which that is not", index)
	}
	return t
}

func (c *noOverlapProto) body(r *reader) ir.Body {
	machine := &constraint.Disjunctive[*ir.Expr]{}
	boxes := make([]box, len(c.intervals))
	for i, index := range c.intervals {
		boxes[i] = box{r.interval(index)}
		machine.Tasks = append(machine.Tasks, boxes[i][0].task)
	}
	return r.withEmptyBoxes(machine, boxes)
}

// box is an interval on each axis. It is present where they all are.
type box []*interval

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
	return r.withEmptyBoxes(packing, boxes)
}

// withEmptyBoxes adds to a constraint that exempts a box with a side of 0 what CP-SAT
// requires of such a one: it may not lie within another.
func (r *reader) withEmptyBoxes(exempting ir.Body, boxes []box) ir.Body {
	rules := ir.All{exempting}
	empty := collect.Map(boxes, func(b box) bool { return slices.ContainsFunc(b, r.mayBeEmpty) })
	for i, a := range boxes {
		if !empty[i] {
			continue
		}
		if r.pairs += len(boxes); r.pairs > mostPairs {
			r.unsupported("intervals that may have size 0 meet more than %d others; give them a least size of 1, or make them optional", mostPairs)
		}
		for j, b := range boxes {
			if j > i || !empty[j] {
				rules = append(rules, apart(a, b))
			}
		}
	}
	if len(rules) == 1 {
		return exempting
	}
	return rules
}

func apart(a, b box) *ir.Expr {
	ways := collect.Map(append(a.presences(), b.presences()...), not)
	for axis := range a {
		ways = append(ways, le(a[axis].end, b[axis].Start), le(b[axis].end, a[axis].Start))
	}
	return ir.Apply(ir.OpOr, ways...)
}

func (c *cumulativeProto) body(r *reader) ir.Body {
	r.sameLength("intervals", len(c.intervals), "demands", len(c.demands))
	resource := &constraint.Cumulative[*ir.Expr]{Capacity: r.affine("capacity", &c.capacity).expr}
	var total int64
	for i, index := range c.intervals {
		t, demand := r.interval(index).task, r.affine("demand", &c.demands[i])
		if demand.bounds.Lo < 0 {
			r.invalid("the demand of interval %d may be %d, but cannot be negative", index, demand.bounds.Lo)
		}
		t.Height, total = demand.expr, cappedSum(total, demand.bounds.Hi)
		resource.Tasks = append(resource.Tasks, t)
	}
	if total == math.MaxInt64 {
		r.invalid("the sum of its demands may overflow 64 bits")
	}
	return resource
}

func (c *reservoirProto) body(r *reader) ir.Body {
	r.sameLength("times", len(c.times), "level changes", len(c.changes))
	if len(c.active) > 0 {
		r.sameLength("times", len(c.times), "active literals", len(c.active))
	}
	if c.least > 0 || c.most < 0 {
		r.invalid("its level starts at 0, outside %d..%d; give it a first event instead", c.least, c.most)
	}
	events := make([]constraint.Event, len(c.times))
	var total int64
	for i := range events {
		time, change := r.linear(&c.times[i]), r.linear(&c.changes[i])
		if time.bounds.Magnitude() >= widest/2 {
			r.invalid("its times must stay within ±2^61")
		}
		total = cappedSum(total, change.bounds.Magnitude())
		events[i] = constraint.Event{Time: time.expr, Times: time.bounds, Change: change.expr, Changes: change.bounds}
		if len(c.active) > 0 {
			events[i].Present = r.literal(c.active[i])
		}
	}
	if total == math.MaxInt64 {
		r.invalid("the sum of its level changes may overflow 64 bits")
	}
	return constraint.Reservoir(events, ir.Interval{Lo: max(c.least, -total), Hi: min(c.most, total)})
}
