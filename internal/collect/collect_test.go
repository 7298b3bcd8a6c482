package collect

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGroupKeepsTheOrderWithinEachKey(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		groups := 1 + r.IntN(5)
		keys := Times(r.IntN(12), func() int32 { return r.Int32N(int32(groups)) })
		start, items := Group(groups, func(add func(int32, int)) {
			for i, key := range keys {
				add(key, i)
			}
		})
		want := make([][]int, groups)
		for i, key := range keys {
			want[key] = append(want[key], i)
		}
		for k := range groups {
			if got := items[start[k]:start[k+1]]; !slices.Equal(got, want[k]) {
				t.Fatalf("keys %v: group %d is %v, want %v", keys, k, got, want[k])
			}
		}
	}
}

func TestNumberCountsKeysAsTheyFirstOccur(t *testing.T) {
	numbers := map[string]int{}
	got := Map([]string{"b", "a", "b", "c", "a"}, func(key string) int { return Number(numbers, key) })
	if want := []int{0, 1, 0, 2, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPartitionIsLedByTheLeastMember(t *testing.T) {
	sets := NewPartition(6)
	sets.Join(4, 2)
	sets.Join(5, 3)
	sets.Join(5, 4)
	if got, want := Map(NewPartition(6), sets.Find), []int32{0, 1, 2, 2, 2, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
