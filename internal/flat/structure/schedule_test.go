package structure_test

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

func TestPrecedencesAndTailsHoldInEverySolution(t *testing.T) {
	checked := 0
	for seed := range uint64(200) {
		m := flattest.Schedule(seed)
		s := structure.Of(m)
		graph := s.Schedule()
		for at, x := range graph.Times {
			if slices.ContainsFunc(graph.Leaving[x], func(p *structure.Precedence) bool { return slices.Index(graph.Times, p.After) <= at }) {
				t.Fatalf("seed %d: %v is no order of the graph", seed, graph.Times)
			}
		}
		tails := graph.Tails(m)
		delete(tails, graph.Makespan)
		for _, values := range flattest.Solutions(m) {
			for _, p := range s.Precedences() {
				if values[p.Before]+p.Lag+flat.Evaluate(p.Terms, values) > values[p.After] {
					t.Fatalf("seed %d: %+v is wrong in %v", seed, p, values)
				}
			}
			for x, tail := range tails {
				checked++
				if values[x]+tail > values[graph.Makespan] {
					t.Fatalf("seed %d: the tail %d of %d is wrong in %v", seed, tail, x, values)
				}
			}
		}
	}
	if checked < 1000 {
		t.Errorf("checked only %d tails", checked)
	}
}
