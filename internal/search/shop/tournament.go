package shop

import (
	"math"
	"math/bits"
	"slices"
)

// tournament finds the entrant with the least key. A key and its entrant share a word,
// so a huge key may wrap round, which only changes who wins.
type tournament struct {
	tree  []int64
	shift uint
}

func newTournament(entrants int) tournament {
	shift := uint(bits.Len(uint(entrants - 1)))
	return tournament{slices.Repeat([]int64{math.MaxInt64}, 2<<shift), shift}
}

func (t *tournament) set(entrant int32, key int64, present bool) {
	key = key<<(t.shift&63) | int64(entrant)
	if !present {
		key = math.MaxInt64
	}
	tree, i := t.tree, len(t.tree)/2+int(entrant)
	for tree[i] = key; i > 1; tree[i] = key {
		key = min(key, tree[i^1])
		i >>= 1
	}
}

func (t *tournament) winner() int32 { return int32(t.tree[1]) & int32(len(t.tree)/2-1) }
