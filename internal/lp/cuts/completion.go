package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// mostThresholds is how many of a resource's earliest starts, or latest ends, are tried in a round.
const mostThresholds = 40

// block is the part of a task that it surely has: its least length and height.
type block struct {
	start                   exact.Affine
	release, length, energy int64
	middle                  float64
}

// Completions offers rows that say that the tasks cannot all be early, or all late
// (Queyranne, Mathematical Programming 58, 1993). Tasks of total energy E, none of
// which starts before r, have at best filled a capacity C from r on, so
//
//	sum of energy * (start + length/2) >= r*E + E*E/(2*C).
func (s *Separator) Completions(r *relax.Resource) {
	for _, mirrored := range [...]bool{false, true} {
		var c exact.Checked
		_, capacity := s.box.Range(r.Capacity, &c)
		blocks := s.blocks(r, mirrored, &c)
		if c.Overflowed || capacity <= 0 {
			return
		}
		releases := make([]int64, len(blocks))
		for i, b := range blocks {
			releases[i] = b.release
		}
		for _, release := range thresholds(releases) {
			s.completion(blocks, release, capacity)
		}
	}
}

// thresholds returns an even sample of the distinct values, the least among them.
func thresholds(values []int64) []int64 {
	slices.Sort(values)
	values = slices.Compact(values)
	sample, stride := values[:0], len(values)/mostThresholds+1
	for i := 0; i < len(values); i += stride {
		sample = append(sample, values[i])
	}
	return sample
}

// blocks returns them in the order of their middles. Mirrored, time runs backward.
func (s *Separator) blocks(r *relax.Resource, mirrored bool, c *exact.Checked) []block {
	var blocks []block
	for _, t := range r.Tasks {
		length, _ := s.box.Range(t.Length, c)
		height, _ := s.box.Range(t.Height, c)
		if length <= 0 || height <= 0 {
			continue
		}
		start := t.Start
		if mirrored {
			start.Coef, start.Offset = -start.Coef, c.Add(-start.Offset, -length)
		}
		release, _ := s.box.Range(start, c)
		blocks = append(blocks, block{start, release, length, c.Mul(length, height), start.At(s.values) + float64(length)/2})
	}
	slices.SortStableFunc(blocks, func(a, b block) int { return cmp.Compare(a.middle, b.middle) })
	s.Work += 32 * int64(len(blocks))
	return blocks
}

// completion takes the earliest blocks from the release on, as many as cut deepest.
func (s *Separator) completion(blocks []block, release, capacity int64) {
	var energy, moment, squares float64
	end, deepest := 0, leastEfficacy
	for i, b := range blocks {
		if b.release < release {
			continue
		}
		e := float64(b.energy)
		energy, moment, squares = energy+e, moment+e*(b.middle-float64(release)), squares+e*e
		if depth := (energy*energy/(2*float64(capacity)) - moment) / math.Sqrt(squares); depth > deepest {
			end, deepest = i+1, depth
		}
	}
	s.Work += 4 * int64(len(blocks))
	var twice exact.Expression // the moment about the release
	var total int64
	for _, b := range blocks[:end] {
		if b.release >= release {
			total = twice.Add(total, b.energy)
			twice.Plus(2*b.energy, b.start).Plus(b.energy, exact.Constant(twice.AddMul(b.length, -2, release)))
		}
	}
	s.offer(twice.AtLeast(ir.CeilDiv(twice.Mul(total, total), capacity)))
}
