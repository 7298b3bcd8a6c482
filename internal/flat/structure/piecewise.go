package structure

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// mostListedValues is the widest source of which a function without knots is read value by value.
const mostListedValues = 1 << 16

// An outcome is a piecewise-linear function. These operations keep track of its knots, so that
// one over a wide source can be read without trying each value.

// then returns any function of the outcome.
func (o Outcome) then(function func(int64) (int64, bool)) Outcome {
	return Outcome{Node: o.Node, leaves: o.leaves, At: func(source int64) (int64, bool) {
		v, possible := o.At(source)
		if !possible {
			return 0, false
		}
		return function(v)
	}}
}

func (o Outcome) scaled(factor, offset int64) Outcome {
	if factor == 1 && offset == 0 {
		return o
	}
	result := o.then(func(v int64) (int64, bool) { return factor*v + offset, true })
	result.knots = o.knots
	return result
}

// truthOf returns that of a literal on the outcome.
func (o Outcome) truthOf(l flat.Lit) Outcome {
	result := o.then(func(v int64) (int64, bool) { return oneIf(l.Accepts(v)), true })
	if o.knots != nil {
		result.knots = func() []int64 { return o.crossing(o.crossing(o.knots(), l.Value), l.Value+1) }
	}
	return result
}

// crossing adds to the knots the two values between which the outcome passes a threshold, each time that it does.
func (o Outcome) crossing(knots []int64, threshold int64) []int64 {
	reaches := func(source int64) bool {
		v, _ := o.At(source)
		return v >= threshold
	}
	all := slices.Clone(knots)
	for k, hi := range knots[1:] {
		if lo := knots[k]; reaches(lo) != reaches(hi) {
			first := lo + int64(sort.Search(int(hi-lo), func(i int) bool { return reaches(lo+int64(i)) != reaches(lo) }))
			all = append(all, first-1, first)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// combined folds outcomes of one source, and reports false if they are not that, or too large.
// Its knots are all of theirs.
func combined(parts []Outcome, step func(a, b int64) int64) (Outcome, bool) {
	if len(parts) == 0 || slices.ContainsFunc(parts, func(o Outcome) bool { return o.Node != parts[0].Node }) {
		return Outcome{}, false
	}
	if len(parts) == 1 {
		return parts[0], true
	}
	a := parts[0]
	b, isOne := combined(parts[1:], step)
	if !isOne || a.leaves+b.leaves > mostLeaves {
		return Outcome{}, false
	}
	both := Outcome{Node: a.Node, leaves: a.leaves + b.leaves, At: func(source int64) (int64, bool) {
		u, possible := a.At(source)
		v, alsoPossible := b.At(source)
		return step(u, v), possible && alsoPossible
	}}
	if a.knots != nil && b.knots != nil {
		both.knots = func() []int64 {
			return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.knots(), b.knots()))))
		}
	}
	return both, true
}

// upperEnvelope returns the maximum of a number and of outcomes of one source.
func upperEnvelope(floor int64, parts []Outcome) (top Outcome, isOutcome bool) {
	if len(parts) == 0 {
		return top, false
	}
	top = parts[0].scaled(0, floor)
	for _, part := range parts {
		lead, isOne := combined([]Outcome{top, part}, func(a, b int64) int64 { return a - b })
		if !isOne {
			return top, false
		}
		top, _ = combined([]Outcome{top, part}, func(a, b int64) int64 { return max(a, b) })
		if lead.knots != nil {
			top.knots = func() []int64 { return lead.crossing(lead.knots(), 0) }
		}
	}
	return top, true
}

// points yields, in order, values of the source within a domain and the outcome at each. The
// outcome is linear between two of them that no hole divides.
func (o Outcome) points(within ir.Domain) iter.Seq2[int64, int64] {
	sources := within.Values()
	if o.knots != nil {
		list := slices.DeleteFunc(o.knots(), func(v int64) bool { return !within.Contains(v) })
		for _, part := range within {
			list = append(list, part.Lo, part.Hi)
		}
		slices.Sort(list)
		sources = slices.Values(slices.Compact(list))
	}
	return func(yield func(int64, int64) bool) {
		for source := range sources {
			if v, possible := o.At(source); possible && !yield(source, v) {
				return
			}
		}
	}
}

// constantOn returns the one value of the outcome within a domain, which is 0 if that is empty.
func (o Outcome) constantOn(within ir.Domain) (value int64, isConstant bool) {
	seen := false
	for _, v := range o.points(within) {
		if seen && v != value {
			return 0, false
		}
		value, seen = v, true
	}
	return value, true
}

// convexOn returns a convex function that equals the outcome within a domain, if there is one.
func (o Outcome) convexOn(within ir.Domain) (f Convex, isConvex bool) {
	if o.knots == nil && within.Size() > mostListedValues {
		return f, false
	}
	var last, lastValue, slope int64
	seen := 0
	for x, v := range o.points(within) {
		seen++
		if seen == 1 {
			f.Offset, last, lastValue = v, x, v
			continue
		}
		// Across a hole the slope may be a fraction: it is then first rounded down, and then up.
		run, rise := x-last, v-lastValue
		steeper := (rise%run + run) % run
		next := (rise - steeper) / run
		switch {
		case seen == 2:
			f.Offset, f.Slope = f.Offset-next*last, next
		case next < slope:
			return f, false
		case next > slope:
			f.Hinges = append(f.Hinges, Hinge{last, next - slope})
		}
		if steeper > 0 {
			f.Hinges, next = append(f.Hinges, Hinge{x - steeper, 1}), next+1
		}
		last, lastValue, slope = x, v, next
	}
	return f, true
}

func (f Convex) plus(g Convex) Convex {
	hinges := slices.SortedFunc(slices.Values(slices.Concat(f.Hinges, g.Hinges)), func(a, b Hinge) int { return cmp.Compare(a.At, b.At) })
	return Convex{f.Offset + g.Offset, f.Slope + g.Slope, hinges}
}
