package route

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// keyed is a node or a route, with a number to sort it by.
type keyed struct {
	id  int64
	key int64
}

func sortByKey(list []keyed) {
	slices.SortFunc(list, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
}

// split orders the list so that near items lie together. It halves it by which of two
// items is the nearer, and goes on until the parts have at most leaf items, which it visits.
func split(list []keyed, leaf int, random *rand.Rand, gap func(a, b int64) int64, visit func(part []keyed)) {
	if len(list) <= leaf {
		visit(list)
		return
	}
	a, b := list[random.IntN(len(list))].id, list[random.IntN(len(list))].id
	for i, item := range list {
		list[i].key = gap(a, item.id) - gap(b, item.id)
	}
	sortByKey(list)
	split(list[:len(list)/2], leaf, random, gap, visit)
	split(list[len(list)/2:], leaf, random, gap, visit)
}

// nearest keeps the items with the least keys, in order.
type nearest []keyed

func (list *nearest) offer(item keyed) {
	l := *list
	if len(l) == cap(l) && item.key >= l[len(l)-1].key {
		return
	}
	at := len(l)
	for at > 0 && l[at-1].key > item.key {
		at--
	}
	for same := at - 1; same >= 0 && l[same].key == item.key; same-- {
		if l[same].id == item.id {
			return
		}
	}
	l = l[:min(len(l)+1, cap(l))]
	copy(l[at+1:], l[at:])
	l[at], *list = item, l
}

// nearVisits returns, for each visit, some others from the nearest on. Among many visits it
// looks only within the parts of a few random splits, which takes about linear time.
func nearVisits(visits int64, m *matrix, random *rand.Rand, stopped func() bool) [][]int32 {
	lists, all := make([]nearest, visits), make([]keyed, visits)
	for v := range visits {
		lists[v], all[v].id = make(nearest, 0, neighbours), v
	}
	splits, leaf := 1, int(visits)
	if visits > mostCompared {
		splits, leaf = randomSplits, splitLeaf
	}
	for range splits {
		split(all, leaf, random, m.gap, func(part []keyed) {
			// Items that lie together are likely near, and to meet them first spares most insertions.
			for apart := 1; apart < len(part) && !stopped(); apart++ {
				for i, b := range part[apart:] {
					a := part[i]
					gap := m.gap(a.id, b.id)
					lists[a.id].offer(keyed{b.id, gap})
					lists[b.id].offer(keyed{a.id, gap})
				}
			}
		})
	}
	near := make([][]int32, visits)
	for v, list := range lists {
		near[v] = make([]int32, len(list))
		for i, item := range list {
			near[v][i] = int32(item.id)
		}
	}
	return near
}
