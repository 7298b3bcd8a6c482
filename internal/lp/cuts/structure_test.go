package cuts

import (
	"math/rand/v2"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/lp/relax"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

// These check what the relaxation recognises together with the cuts from it, against the model itself.
func TestCutsFromRecognisedStructuresKeepEverySolution(t *testing.T) {
	for family, generate := range map[string]func(uint64) *flat.Model{"Capacity": flattest.Routes, "Extremum": flattest.Nearest, "Product": flattest.Gates, "Cycle": flattest.Comparisons} {
		t.Run(family, func(t *testing.T) {
			n := tally{}
			for seed := range uint64(90) {
				m, r := generate(seed), rand.New(rand.NewPCG(seed, 4))
				program := relax.Of(structure.Of(m), m.Domains, func() {})
				var solutions [][]int64
				for _, values := range flattest.Solutions(m) {
					point := make([]int64, len(program.Columns))
					for col, c := range program.Columns {
						point[col] = c.Of(values[c.Lit.Var])
					}
					solutions = append(solutions, point)
				}
				var s Separator
				for range 4 {
					s.Begin(program.Box, anyValues(r, program.Box), nil)
					for i := range program.Networks {
						s.Capacities(&program.Networks[i], 0, never)
					}
					n.check(t, seed, &s, "Capacity", solutions)
					for i := range program.Extrema {
						s.Extremum(&program.Extrema[i])
					}
					n.check(t, seed, &s, "Extremum", solutions)
					s.Quadrics(&program.Quadric, 0, never)
					n.check(t, seed, &s, "Product", solutions)
					for i := range program.Transitives {
						s.Cycles(&program.Transitives[i], 0, never)
					}
					n.check(t, seed, &s, "Cycle", solutions)
				}
			}
			n.want(t, family)
		})
	}
}
