package collect_test

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/collect"
)

func TestHeapGivesTheLeastKeyFirst(t *testing.T) {
	var heap collect.Heap[int]
	for _, item := range rand.New(rand.NewPCG(1, 1)).Perm(200) {
		heap.Push(int64(item/2), item)
	}
	for i := range 200 {
		if key, item := heap.Pop(); key != int64(i/2) || item/2 != i/2 {
			t.Fatalf("pop %d gave the item %d with the key %d", i, item, key)
		}
	}
}
