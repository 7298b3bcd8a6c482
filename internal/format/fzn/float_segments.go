package fzn

import (
	"math"

	"github.com/regatta-solver/regatta/internal/ir"
)

// curve is a monotone function of a numerator.
type curve struct {
	*function
	denominator int64
}

func (c curve) value(n int64) float64 { return c.at(float64(n) / float64(c.denominator)) }

// first returns the least integer of a range from which a test holds, or one past the range.
func first(span ir.Interval, holds func(int64) bool) int64 {
	for span.Lo <= span.Hi {
		if middle := span.Lo + (span.Hi-span.Lo)/2; holds(middle) {
			span.Hi = middle - 1
		} else {
			span.Lo = middle + 1
		}
	}
	return span.Lo
}

// defined returns the numerators of a range at which the function is defined.
func (c curve) defined(span ir.Interval) ir.Interval {
	isOutside := func(n int64, beyond func(x float64) bool) bool {
		x := float64(n) / float64(c.denominator)
		return beyond(x) && !c.isDefinedAt(x)
	}
	return ir.Interval{
		Lo: first(span, func(n int64) bool { return !isOutside(n, func(x float64) bool { return x <= c.from }) }),
		Hi: first(span, func(n int64) bool { return isOutside(n, func(x float64) bool { return x >= c.to }) }) - 1,
	}
}

// between returns the numerators of a range at which the function is from lo to hi.
func (c curve) between(span ir.Interval, lo, hi float64) ir.Interval {
	span = c.defined(span)
	sign := 1.0
	if c.value(span.Lo) > c.value(span.Hi) {
		sign, lo, hi = -1, -hi, -lo
	}
	return ir.Interval{
		Lo: first(span, func(n int64) bool { return sign*c.value(n) >= lo }),
		Hi: first(span, func(n int64) bool { return sign*c.value(n) > hi }) - 1,
	}
}

// interpolated follows a monotone function by chords, for an argument with too many values for a table.
func (r *reader) interpolated(f *function, a fixed, result target) fixed {
	if !f.monotone {
		r.unsupported(r.itemLine, "%s is not supported, unless one integer expression of at most %d values decides its argument", r.call.name, mostEntries)
		return a
	}
	c, span := curve{f, a.denominator}, a.numerators()[0]
	if f.from == 0 && !f.isDefinedAt(0) { // skip the gap, where the function is steepest
		span.Lo = max(span.Lo, int64((a.least()-a.error)*float64(a.denominator)))
	}
	defined := c.defined(span)
	span = c.between(span, result.lo, result.hi)
	if span.Empty() {
		r.postPart(r.constant(0))
		return r.fixedOf(r.constant(0))
	}
	v := fixed{lo: min(c.value(span.Lo), c.value(span.Hi)), hi: max(c.value(span.Lo), c.value(span.Hi))}
	if span.Open() || v.size() > mostRow {
		r.unsupported(r.itemLine, tooFine, r.call.name)
		return a
	}
	argument := a.numerator
	if a.error > 0 { // it may be rounded past an end at which the function is defined
		reach := int64(a.error * float64(a.denominator))
		if f.isDefinedAt(f.from) && span.Lo == defined.Lo {
			argument = r.apply(ir.OpIf, ir.In(argument, ir.Range(span.Lo-reach, span.Lo)), r.constant(span.Lo), argument)
		}
		if f.isDefinedAt(f.to) && span.Hi == defined.Hi {
			argument = r.apply(ir.OpIf, ir.In(a.numerator, ir.Range(span.Hi, span.Hi+reach)), r.constant(span.Hi), argument)
		}
	}
	v.denominator = denominatorFor(v.size(), mostResult)
	var starts []int64
	for sag := 1e-11 * v.size(); starts == nil; sag *= 4 {
		if sag > allowedMargin(v.size()) || r.ctx.Err() != nil || !r.spend(mostEntries) {
			r.unsupported(r.itemLine, tooCoarse, r.call.name)
			return a
		}
		starts, v.error = c.segments(span, sag, v.denominator), sag
	}
	v.error += 2/float64(v.denominator) + printing*v.size() + c.spread(starts, a.error)
	v.lo, v.hi = v.lo-v.error, v.hi+v.error
	v.numerator = r.chords(c, append(starts, span.Hi), argument, v.denominator)
	return v
}

// segments cuts a range until no chord is further from the curve than the sag.
// It returns where each starts, and the end; or nil if they are too many.
func (c curve) segments(span ir.Interval, sag float64, denominator int64) []int64 {
	isStraight := func(from, to int64) bool {
		start, rise := c.value(from), c.value(to)-c.value(from)
		for quarter := range int64(3) {
			n := from + max((to-from)/4*(quarter+1), 1)
			// Between these points a curve strays less than a third further.
			if math.Abs(start+rise*float64(n-from)/float64(to-from)-c.value(n)) > sag*3/4 {
				return false
			}
		}
		return math.Abs(rise)*float64(denominator)*float64(to-from) <= mostRow/8
	}
	starts := []int64{span.Lo}
	for from, width := span.Lo, int64(1); from < span.Hi; from += width {
		if len(starts) == mostEntries/2 {
			return nil
		}
		width = min(width+width/4+1, span.Hi-from)
		for width > 1 && !isStraight(from, from+width) {
			width -= width/8 + 1
		}
		starts = append(starts, from+width)
	}
	return starts
}

// spread returns the most that an error in the argument changes the function at the given numerators.
func (c curve) spread(numerators []int64, err float64) float64 {
	var most float64
	for _, n := range numerators {
		x := float64(n) / float64(c.denominator)
		most = max(most, math.Abs(c.at(min(x+err, c.to))-c.at(x)), math.Abs(c.at(max(x-err, c.from))-c.at(x)))
	}
	return most
}

// chords returns the numerator of the value on the chord that the argument falls under.
// The last two ends are the same, for a segment of that one point.
func (r *reader) chords(c curve, ends []int64, argument *ir.Expr, denominator int64) *ir.Expr {
	count := len(ends) - 1
	r.spend(int64(count) * 2 * wordsPerTerm)
	segment := r.auxiliary(ir.Range(0, int64(count-1)))
	lookup := func(entry func(i int) int64) *ir.Expr {
		entries := make([]*ir.Expr, count)
		for i := range entries {
			entries[i] = r.constant(entry(i))
		}
		return ir.Element(entries, segment, 0)
	}
	height := func(i int) int64 { return int64(math.Round(c.value(ends[i]) * float64(denominator))) }
	rise := func(i int) int64 { return height(i+1) - height(i) }
	width := func(i int) int64 { return max(ends[i+1]-ends[i], 1) }
	var widest, steepest int64
	for i := range count {
		widest, steepest = max(widest, width(i)), max(steepest, rise(i), -rise(i))
	}
	offset, lift := r.auxiliary(ir.Range(0, widest-1)), r.auxiliary(ir.Range(-mostRow/4, mostRow/4))
	widths := lookup(width)
	r.postPart(r.equal(argument, r.apply(ir.OpAdd, lookup(func(i int) int64 { return ends[i] }), offset)))
	r.postPart(r.apply(ir.OpLt, offset, widths))
	r.postPart(r.equal(lift, r.apply(ir.OpMul, lookup(rise), offset)))
	return r.apply(ir.OpAdd, lookup(height), r.within(r.apply(ir.OpDiv, lift, widths), float64(steepest)))
}
