package overlap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

const testSteps, testLimit = 4, 6

// leastStarts tries all starts, and returns the least of each step among those that meet the orders.
func leastStarts(durations []int64, orders []order) (least []int64) {
	starts := make([]int64, testSteps)
	var try func(step int)
	try = func(step int) {
		if step < testSteps {
			for starts[step] = 0; starts[step]+durations[step] <= testLimit; starts[step]++ {
				try(step + 1)
			}
			return
		}
		isBroken := func(o order) bool {
			return starts[o.before.step]+o.before.offset+o.gap > starts[o.after.step]+o.after.offset
		}
		if least == nil && !slices.ContainsFunc(orders, isBroken) {
			least = slices.Clone(starts) // the first in this order is the least in every step
		}
	}
	try(origin + 1)
	return least
}

func TestTheNetworkKeepsTheEarliestStarts(t *testing.T) {
	refused := 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		n, durations := &network{limit: testLimit}, []int64{0, random.Int64N(3), random.Int64N(3), random.Int64N(3)}
		for _, duration := range durations {
			n.addStep(duration)
		}
		var kept []order
		for range 8 {
			steps := random.Perm(testSteps)
			o := order{before: moment{step: int32(steps[0]), offset: random.Int64N(3)}, after: moment{step: int32(steps[1]), offset: random.Int64N(4)}, gap: random.Int64N(2)}
			before, want := n.size(), leastStarts(durations, append(kept, o))
			if got := n.order(o.before, o.after, o.gap); got != (want != nil) {
				t.Fatalf("seed %d: %v after %v gives %v", seed, o, kept, got)
			}
			if want == nil {
				n.shrink(before)
				refused++
			} else {
				kept = append(kept, o)
			}
			for step, start := range leastStarts(durations, kept) {
				if got := n.time(moment{step: int32(step)}); got != start {
					t.Fatalf("seed %d: step %d starts at %d under %v, not at %d", seed, step, got, kept, start)
				}
			}
		}
	}
	if refused < 100 {
		t.Errorf("only %d orders were refused", refused)
	}
}
