package learn

// ranking is a max-heap of items by an activity that decays, as in VSIDS.
type ranking struct {
	score     []float64
	heap      []int32
	place     []int32 // an item's index in heap, or -1
	increment float64
}

func (r *ranking) grow(items int) {
	for len(r.score) < items {
		r.score, r.place = append(r.score, 0), append(r.place, -1)
	}
}

// reset empties the heap, and takes every reward back.
func (r *ranking) reset() {
	for _, item := range r.heap {
		r.place[item] = -1
	}
	clear(r.score)
	r.heap, r.increment = r.heap[:0], 1
}

// bump rewards an item, and makes sure that it is in the heap.
func (r *ranking) bump(item int32) {
	r.score[item] += r.increment
	if r.place[item] < 0 {
		r.insert(item)
	} else {
		r.up(r.place[item])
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
	if r.place[item] < 0 {
		r.heap = append(r.heap, item)
		r.up(int32(len(r.heap) - 1))
	}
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
	r.place[r.heap[0]] = -1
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
