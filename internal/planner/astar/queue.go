package astar

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// queue gives states by the least f, then the least h, and then the newest.
type queue struct {
	layers buckets[buckets[[]int32]]
	bytes  int64
}

const entryBytes, bucketBytes = 8, 400

func (q *queue) push(f, h int64, state int32) {
	states := q.layers.at(f).at(h)
	if len(*states) == 0 {
		q.bytes += bucketBytes
	}
	*states = append(*states, state)
	q.bytes += entryBytes
}

// pop returns an f of task.Never if the queue is empty.
func (q *queue) pop() (f int64, state int32) {
	if len(q.layers.keys) == 0 {
		return task.Never, -1
	}
	f, layer := q.layers.keys.Peek()
	_, states := layer.keys.Peek()
	last := len(*states) - 1
	state, *states = (*states)[last], (*states)[:last]
	q.bytes -= entryBytes
	if last == 0 {
		q.bytes -= bucketBytes
		layer.dropFirst()
	}
	if len(layer.keys) == 0 {
		q.layers.dropFirst()
	}
	return f, state
}

// buckets has a B for each key, in order of the keys.
type buckets[B any] struct {
	keys  collect.Heap[*B]
	byKey map[int64]*B
}

func (b *buckets[B]) at(key int64) *B {
	bucket := b.byKey[key]
	if bucket == nil {
		if b.byKey == nil {
			b.byKey = map[int64]*B{}
		}
		bucket = new(B)
		b.byKey[key] = bucket
		b.keys.Push(key, bucket)
	}
	return bucket
}

func (b *buckets[B]) dropFirst() {
	key, _ := b.keys.Pop()
	delete(b.byKey, key)
}
