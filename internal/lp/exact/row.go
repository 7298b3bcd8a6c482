package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Term is Coef times an integer column.
type Term struct {
	Coef int64
	Col  int32
}

// Affine is Coef times a column, plus Offset. With Coef 0 it is a constant.
type Affine struct {
	Coef, Offset int64
	Col          int32
}

// Constant returns v as an Affine.
func Constant(v int64) Affine { return Affine{Offset: v} }

// Column returns the column as an Affine.
func Column(col int32) Affine { return Affine{Coef: 1, Col: col} }

// Not returns 1 - a.
func (a Affine) Not() Affine { return Affine{-a.Coef, 1 - a.Offset, a.Col} }

// At returns the value of a at a point.
func (a Affine) At(values []float64) float64 {
	if a.Coef == 0 {
		return float64(a.Offset)
	}
	return float64(a.Coef)*values[a.Col] + float64(a.Offset)
}

// Box is the bounds of every column.
type Box struct{ Lo, Hi []int64 }

// Clone returns a copy.
func (b Box) Clone() Box { return Box{slices.Clone(b.Lo), slices.Clone(b.Hi)} }

// Span returns the distance between the bounds of a column.
func (b Box) Span(col int32) int64 { return b.Hi[col] - b.Lo[col] }

// Range returns the least and the greatest value of a.
func (b Box) Range(a Affine, c *Checked) (lo, hi int64) {
	if a.Coef == 0 {
		return a.Offset, a.Offset
	}
	lo, hi = c.AddMul(a.Offset, a.Coef, b.Lo[a.Col]), c.AddMul(a.Offset, a.Coef, b.Hi[a.Col])
	return min(lo, hi), max(lo, hi)
}

// Activity returns the least and the greatest sum of the terms.
func (b Box) Activity(terms []Term, c *Checked) (lo, hi int64) {
	for _, t := range terms {
		atLo, atHi := c.Mul(t.Coef, b.Lo[t.Col]), c.Mul(t.Coef, b.Hi[t.Col])
		lo, hi = c.Add(lo, min(atLo, atHi)), c.Add(hi, max(atLo, atHi))
	}
	return lo, hi
}

// The sides that a row lacks, before it is normalised.
const (
	NoLo = math.MinInt64
	NoHi = math.MaxInt64
)

// Row keeps the sum of its terms within Lo..Hi.
type Row struct {
	Terms  []Term
	Lo, Hi int64
	// The rest is set by Normalise. A side that does not bind is implied by the box.
	LoBinds, HiBinds bool
	Norm             int64 // the sum of the coefficients' magnitudes
}

// Standing is what Normalise finds a row to be.
type Standing uint8

const (
	// Useful rows cut off part of the box.
	Useful Standing = iota
	// Useless rows hold throughout the box, or have numbers too large to work with.
	Useless
	// Impossible rows hold nowhere in the box.
	Impossible
)

// Normalise rewrites the row, in place, into one that the same integer points of the
// box satisfy. It sorts and merges the terms, drops fixed columns, shrinks oversized
// coefficients, divides by their common factor, and makes the first one positive.
func (r *Row) Normalise(box Box) Standing {
	var c Checked
	fixed := r.mergeTerms(box, &c)
	least, most := box.Activity(r.Terms, &c)
	lo, hi := least, most
	if r.Lo != NoLo {
		lo = max(lo, c.Add(r.Lo, -fixed))
	}
	if r.Hi != NoHi {
		hi = min(hi, c.Add(r.Hi, -fixed))
	}
	r.Lo, r.Hi, r.LoBinds, r.HiBinds = lo, hi, lo > least, hi < most
	switch {
	case c.Overflowed || !r.LoBinds && !r.HiBinds:
		return Useless
	case lo > hi:
		return Impossible
	}
	if !r.HiBinds {
		r.negate()
		most = -least
	}
	if !r.LoBinds {
		r.tighten(box, most, &c)
	}
	r.divide(&c)
	if r.Terms[0].Coef < 0 {
		r.negate()
	}
	switch {
	case c.Overflowed:
		return Useless
	case r.Lo > r.Hi:
		return Impossible
	}
	return Useful
}

// mergeTerms leaves one term for each open column, and returns the sum of the others.
func (r *Row) mergeTerms(box Box, c *Checked) (fixed int64) {
	slices.SortFunc(r.Terms, func(a, b Term) int { return cmp.Compare(a.Col, b.Col) })
	merged := r.Terms[:0]
	for _, t := range r.Terms {
		switch last := len(merged) - 1; {
		case box.Span(t.Col) == 0:
			fixed = c.AddMul(fixed, t.Coef, box.Lo[t.Col])
		case last >= 0 && merged[last].Col == t.Col:
			merged[last].Coef = c.Add(merged[last].Coef, t.Coef)
		default:
			merged = append(merged, t)
		}
	}
	r.Terms = slices.DeleteFunc(merged, func(t Term) bool { return t.Coef == 0 })
	return fixed
}

func (r *Row) negate() {
	for i := range r.Terms {
		r.Terms[i].Coef = -r.Terms[i].Coef
	}
	r.Lo, r.Hi, r.LoBinds, r.HiBinds = -r.Hi, -r.Lo, r.HiBinds, r.LoBinds
}

// tighten shrinks each coefficient to the most by which the sum can exceed Hi: one
// step of such a column from its worse bound satisfies the row either way.
func (r *Row) tighten(box Box, most int64, c *Checked) {
	excess := most - r.Hi
	for i := range r.Terms {
		switch t := &r.Terms[i]; {
		case t.Coef > excess:
			r.Hi = c.AddMul(r.Hi, excess-t.Coef, box.Hi[t.Col])
			t.Coef = excess
		case t.Coef < -excess:
			r.Hi = c.AddMul(r.Hi, -excess-t.Coef, box.Lo[t.Col])
			t.Coef = -excess
		}
	}
	r.Lo, _ = box.Activity(r.Terms, c)
}

func (r *Row) divide(c *Checked) {
	var factor int64
	for _, t := range r.Terms {
		if factor = ir.GCD(factor, t.Coef); factor == 1 {
			break
		}
	}
	r.Lo, r.Hi, r.Norm = ir.CeilDiv(r.Lo, factor), ir.FloorDiv(r.Hi, factor), 0
	for i := range r.Terms {
		if factor > 1 {
			r.Terms[i].Coef /= factor
		}
		r.Norm = c.Add(r.Norm, Abs(r.Terms[i].Coef))
	}
}

// At returns the sum of the terms at a point.
func (r *Row) At(values []float64) float64 {
	var sum float64
	for _, t := range r.Terms {
		sum += float64(t.Coef) * values[t.Col]
	}
	return sum
}

// Violation returns how far a sum is outside the sides, or inside them if negative.
func (r *Row) Violation(sum float64) float64 { return max(float64(r.Lo)-sum, sum-float64(r.Hi)) }

// Length returns the Euclidean norm of the coefficients.
func (r *Row) Length() float64 {
	var squares float64
	for _, t := range r.Terms {
		squares += float64(t.Coef) * float64(t.Coef)
	}
	return math.Sqrt(squares)
}

// Hash is equal for rows with equal terms.
func (r *Row) Hash() uint64 {
	const mixer = 0x9e3779b97f4a7c15
	var hash uint64
	for _, t := range r.Terms {
		hash = (hash ^ uint64(t.Coef)) * mixer
		hash = (hash ^ hash>>29 ^ uint64(t.Col)) * mixer
	}
	return hash
}
