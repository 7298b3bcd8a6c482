package packing

import (
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine"
)

// skipGaps moves the bounds of a load off values that its undecided items cannot add up to.
func (p *packer) skipGaps(e *engine.Store, b int32) bool {
	decided := e.Bits(p.decided+engine.Cell(int(b)*p.itemWords), p.itemWords)
	open := len(p.items)
	for _, word := range decided {
		open -= bits.OnesCount64(word)
	}
	e.Charge(len(decided))
	if open == 0 || open > noSumItems {
		return true
	}
	e.Charge(4 * open)
	sizes := p.sizes[:0]
	for w, word := range decided {
		for word = ^word; word != 0 && len(sizes) < open; word &= word - 1 {
			sizes = append(sizes, p.items[w<<6+bits.TrailingZeros64(word)].size)
		}
	}
	load, packed := p.loads[b], e.Get(p.packed+engine.Cell(b))
	total := p.total - packed - e.Get(p.lost+engine.Cell(b))
	if _, above, gap := noSum(sizes, total, e.Min(load)-packed); gap &&
		!e.SetMin(load, packed+above, packingGap.of(e, b)) {
		return false
	}
	below, _, gap := noSum(sizes, total, e.Max(load)-packed)
	return !gap || e.SetMax(load, packed+below, packingGap.of(e, b))
}

// noSum looks, in linear time, for two subset sums on either side of target that
// have no other between them. It may miss a gap. The sizes are positive, come
// largest first and add up to total.
//
// The lower set is the k largest and some of the smallest; the upper one is the
// k+1 items just above those smallest.
func noSum(sizes []int64, total, target int64) (below, above int64, gap bool) {
	if target <= 0 || target >= total {
		return 0, 0, false
	}
	var largest, smallest int64
	next := len(sizes) - 1 // the last item that is not among the smallest
	for ; smallest+sizes[next] < target; next-- {
		smallest += sizes[next]
	}
	above = sizes[next]
	for k := 1; above <= target; k++ {
		if largest += sizes[k-1]; largest >= target {
			return 0, 0, false
		}
		next++
		smallest -= sizes[next]
		above += sizes[next]
		for largest+smallest >= target {
			next++
			smallest -= sizes[next]
			above += sizes[next] - sizes[next-k-1]
		}
	}
	return largest + smallest, above, true
}
