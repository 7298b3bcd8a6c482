package cpsat

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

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
	r.checkDifference(0, c.end, c.start, c.size)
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
