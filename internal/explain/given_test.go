package explain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/testing/hunt"
)

func TestASetBesideGivenConstraintsIsUnsatisfiableAndMinimal(t *testing.T) {
	shrunk := 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := hunt.Small(seed)
		p.Objectives = nil // solvable ignores that one may be undefined
		p = tightened(p, random)
		if p == nil {
			continue
		}
		given := random.Perm(random.IntN(len(p.Constraints) + 1))
		set := Given(t.Context(), p, len(given), race.Result{}, Config{Race: race.Config{Workers: 1, Seed: seed}})
		if solvable(p, slices.Concat(given, set)) {
			t.Fatalf("seed %d: %v can hold", seed, set)
		}
		for i, c := range set {
			if c < len(given) || !solvable(p, slices.Concat(given, set[:i], set[i+1:])) {
				t.Fatalf("seed %d: %d is not needed in %v", seed, c, set)
			}
		}
		if len(set) > 0 && len(given)+len(set) < len(p.Constraints) {
			shrunk++
		}
	}
	if shrunk < 20 {
		t.Fatalf("only %d problems were a real test", shrunk)
	}
}
