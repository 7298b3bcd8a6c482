package learn

// The places of items that are not in the heap.
const unranked, parked = -1, -2

// ranking is a max-heap of items by an activity that decays, as in VSIDS. An item that comes
// to the top while it is assigned is parked until its level is undone. Few do, so a backtrack
// need not look at all that it reopens.
type ranking struct {
	score     []float64
	heap      []int32
	place     []int32 // by item: its index in heap, unranked or parked
	parkedAt  []int32 // by level: the last item that was parked, or -1
	previous  []int32 // by parked item: the one before it at its level, or -1
	increment float64
}

func (r *ranking) grow(items int) {
	for len(r.score) < items {
		r.score, r.place, r.previous = append(r.score, 0), append(r.place, unranked), append(r.previous, -1)
	}
}

// reset empties the heap, and takes every reward back.
func (r *ranking) reset() {
	for item := range r.place {
		r.place[item] = unranked
	}
	clear(r.score)
	r.heap, r.parkedAt, r.increment = r.heap[:0], r.parkedAt[:0], 1
}

// bump rewards an item, and ranks it if it is new.
func (r *ranking) bump(item int32) {
	r.score[item] += r.increment
	if place := r.place[item]; place >= 0 {
		r.up(place)
	} else if place == unranked {
		r.insert(item)
	}
}

// decay makes later rewards count for more than earlier ones.
func (r *ranking) decay(factor float64) {
	const ceiling = 1e100
	r.increment /= factor
	if r.increment > ceiling {
		for i := range r.score {
			r.score[i] /= ceiling
		}
		r.increment /= ceiling
	}
}

func (r *ranking) insert(item int32) {
	r.heap = append(r.heap, item)
	r.up(int32(len(r.heap) - 1))
}

// park takes out the most active item, which was assigned at the given level.
func (r *ranking) park(level int) {
	item := r.heap[0]
	r.pop()
	if level == 0 { // no backtrack brings it back, but its number may be given to another
		r.place[item] = unranked
		return
	}
	for len(r.parkedAt) <= level {
		r.parkedAt = append(r.parkedAt, -1)
	}
	r.place[item], r.previous[item], r.parkedAt[level] = parked, r.parkedAt[level], item
}

// backtrack puts back the items that were parked above a level.
func (r *ranking) backtrack(level int) {
	kept := min(level+1, len(r.parkedAt))
	for _, last := range r.parkedAt[kept:] {
		for item := last; item >= 0; item = r.previous[item] {
			r.insert(item)
		}
	}
	r.parkedAt = r.parkedAt[:kept]
}

func (r *ranking) up(i int32) {
	item := r.heap[i]
	for i > 0 {
		parent := r.heap[(i-1)/2]
		if r.score[parent] >= r.score[item] {
			break
		}
		r.heap[i], r.place[parent] = parent, i
		i = (i - 1) / 2
	}
	r.heap[i], r.place[item] = item, i
}

// pop removes the most active item.
func (r *ranking) pop() {
	last := len(r.heap) - 1
	item := r.heap[last]
	r.heap = r.heap[:last]
	if last == 0 {
		return
	}
	i := 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && r.score[r.heap[child+1]] > r.score[r.heap[child]] {
			child++
		}
		if r.score[r.heap[child]] <= r.score[item] {
			break
		}
		r.heap[i], r.place[r.heap[child]] = r.heap[child], int32(i)
		i = child
	}
	r.heap[i], r.place[item] = item, int32(i)
}
