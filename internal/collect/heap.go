package collect

// Heap is a queue that gives the item with the least key first.
type Heap[T any] []keyed[T]

type keyed[T any] struct {
	key  int64
	item T
}

// Push adds an item.
func (h *Heap[T]) Push(key int64, item T) {
	entries := append(*h, keyed[T]{})
	i := len(entries) - 1
	for ; i > 0 && entries[(i-1)/2].key > key; i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i], *h = keyed[T]{key, item}, entries
}

// Pop removes the first item of a heap that is not empty.
func (h *Heap[T]) Pop() (key int64, item T) {
	entries := *h
	size := len(entries) - 1
	first, last := entries[0], entries[size]
	i := 0
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && entries[child+1].key < entries[child].key {
			child++
		}
		if entries[child].key >= last.key {
			break
		}
		entries[i], i = entries[child], child
	}
	entries[i], *h = last, entries[:size]
	return first.key, first.item
}

// Peek returns the first item of a heap that is not empty.
func (h Heap[T]) Peek() (key int64, item T) { return h[0].key, h[0].item }
