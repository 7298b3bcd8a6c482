package project

import (
	"math"
	"math/bits"
	"slices"
)

// packing gives each resource a field of a word, with a guard bit above it. Subtracting
// a task's needs from what is free then tests several resources at once: a field that
// has too little borrows its guard.
type packing struct {
	whole  []uint64 // by word: the capacities, and their guards
	guards []uint64
	needs  [][]packedNeed // by event
}

type packedNeed struct {
	word    int
	amounts uint64
}

func pack(p *project) *packing {
	const wordBits = 64
	packed := &packing{needs: make([][]packedNeed, len(p.events))}
	words, shifts, used := make([]int, len(p.capacities)), make([]int, len(p.capacities)), wordBits
	for r, capacity := range p.capacities {
		width := bits.Len64(uint64(capacity))
		if used+width+1 > wordBits {
			packed.whole, packed.guards, used = append(packed.whole, 0), append(packed.guards, 0), 0
		}
		words[r], shifts[r] = len(packed.whole)-1, used
		packed.guards[words[r]] |= 1 << (used + width)
		packed.whole[words[r]] |= 1<<(used+width) | uint64(capacity)<<used
		used += width + 1
	}
	for at, e := range p.events {
		var needs []packedNeed
		for _, n := range e.needs { // they come by resource
			if len(needs) == 0 || needs[len(needs)-1].word != words[n.resource] {
				needs = append(needs, packedNeed{word: words[n.resource]})
			}
			needs[len(needs)-1].amounts |= uint64(n.amount) << shifts[n.resource]
		}
		packed.needs[at] = needs
	}
	return packed
}

// profile is what is free of all resources, as steps in time.
type profile struct {
	*packing
	times []int64  // at which the steps begin; a last one is beyond all time
	free  []uint64 // by step and word
	work  int64
}

func (p *profile) reset() {
	p.times = append(p.times[:0], math.MinInt64, math.MaxInt64)
	p.free = append(p.free[:0], p.whole...)
}

// place books a task at the earliest time, from the given one on, at which it fits.
func (p *profile) place(task int32, from, length int64) (start int64) {
	needs := p.needs[task]
	first, exact := slices.BinarySearch(p.times, from)
	if !exact {
		first--
	}
	start, end, scanned := from, first, first
	// Most tasks need only one word.
	times, free, words, others := p.times, p.free[needs[0].word:], len(p.whole), needs[1:]
	amounts, guards := needs[0].amounts, p.guards[needs[0].word]
	for ; times[end] < start+length; end++ {
		if (free[end*words]-amounts)&guards != guards || !p.fits(end, others) {
			first, start = end+1, times[end+1]
		}
	}
	p.split(end, start+length)
	if p.times[first] < start {
		p.split(first+1, start)
		first, end = first+1, end+1
	}
	for step := first; step < end; step++ {
		for _, n := range needs {
			p.free[step*len(p.whole)+n.word] -= n.amounts
		}
	}
	const workPerTask = 16
	p.work += int64(workPerTask + (end-scanned)*len(needs)/2)
	return start
}

func (p *profile) fits(step int, needs []packedNeed) bool {
	for _, n := range needs {
		if guards := p.guards[n.word]; (p.free[step*len(p.whole)+n.word]-n.amounts)&guards != guards {
			return false
		}
	}
	return true
}

// split makes step begin at a time within the one before it, unless it does already.
func (p *profile) split(step int, time int64) {
	if p.times[step] == time {
		return
	}
	p.times = append(p.times, 0)
	copy(p.times[step+1:], p.times[step:])
	p.times[step] = time
	words := len(p.whole)
	p.free = append(p.free, p.whole...)
	copy(p.free[step*words:], p.free[(step-1)*words:])
}
