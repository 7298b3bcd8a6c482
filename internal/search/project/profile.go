package project

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// profile is what is free of some cumulative resources, as steps in time.
type profile struct {
	packing
	steps  []step // the first is before all time, and the last beyond it
	finger int
}

type step struct {
	from int64
	free uint64
}

const nearSteps = 3

// at returns the number of the step that has a time.
func (p *profile) at(t int64) int {
	if len(p.steps) == 0 {
		p.steps = append(p.steps, step{-4 * ir.Limit, p.whole}, step{4 * ir.Limit, p.whole})
	}
	// Most times are near the last one asked for.
	steps, first := p.steps, min(p.finger, len(p.steps)-2)
	for range nearSteps {
		switch {
		case steps[first].from > t:
			first--
		case steps[first+1].from <= t:
			first++
		default:
			p.finger = first
			return first
		}
	}
	first = 0
	for left := len(steps); left > 1; left -= left / 2 {
		// A shift in place of a branch, which could not be foreseen.
		first += left / 2 & int((steps[first+left/2].from-t-1)>>63)
	}
	p.finger = first
	return first
}

func (p *profile) fit(n *need, t, length int64) (start, work int64) {
	first := p.at(t)
	k, steps := first, p.steps
	for ; steps[k].from < t+length; k++ {
		if p.lacks(steps[k].free, n.amounts) {
			t = steps[k+1].from
		}
	}
	return t, lookUpWork + int64(k-first)/2
}

func (p *profile) fitBack(n *need, t, length int64) (start, work int64) {
	last := p.at(t + length - 1)
	k, steps := last, p.steps
	for ; k > 0 && steps[k+1].from > t; k-- {
		if p.lacks(steps[k].free, n.amounts) {
			t = steps[k].from - length
		}
	}
	return t, lookUpWork + int64(last-k)/2
}

func (p *profile) book(n *need, start, length int64)   { p.take(n.amounts, start, length) }
func (p *profile) cancel(n *need, start, length int64) { p.take(-n.amounts, start, length) }

func (p *profile) take(amounts uint64, start, length int64) {
	first := p.split(p.at(start), start)
	last := first
	for p.steps[last+1].from <= start+length {
		last++
	}
	end := p.split(last, start+length)
	for k := first; k < end; k++ {
		p.steps[k].free -= amounts
	}
	if p.steps[first].free == p.steps[first-1].free {
		p.steps = slices.Delete(p.steps, first, first+1)
	}
}

// split returns a step that begins at a time within step k.
func (p *profile) split(k int, t int64) int {
	if p.steps[k].from == t {
		return k
	}
	p.steps = append(p.steps, step{})
	copy(p.steps[k+1:], p.steps[k:])
	p.steps[k+1].from = t
	return k + 1
}

func (p *profile) become(other timeline) int64 {
	p.steps = append(p.steps[:0], other.(*profile).steps...)
	return int64(len(p.steps) / 16)
}

func (p *profile) clone() timeline { return &profile{packing: p.packing, steps: slices.Clone(p.steps)} }
