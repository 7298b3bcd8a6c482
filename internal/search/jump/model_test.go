package jump

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/flattest"
)

// A walk's rows hold just where the model does, once the variables that it does not move have
// followed the others, and its cost is then the model's.
func TestTheRowsAgreeWithTheModel(t *testing.T) {
	satisfied, derived := 0, 0
	for seed := range uint64(600) {
		m := []func(uint64) *flat.Model{flattest.Linear, flattest.Mixed, flattest.Nearest}[seed%3](seed)
		m.Globals = slices.DeleteFunc(m.Globals, func(g flat.Global) bool { _, is := g.Body.(*flat.Lookup); return !is })
		w := newWalk(newModel(structure.Of(m)), rand.New(rand.NewPCG(seed, 1)))
		key := func(values []int64) string {
			moved := make([]int64, len(w.free))
			for i, x := range w.free {
				moved[i] = values[x]
			}
			return fmt.Sprint(moved)
		}
		costs := map[string]int64{}
		for _, values := range flattest.Solutions(m) {
			costs[key(values)] = values[m.Cost]
		}
		derived += len(m.Indicators)
		for x := range w.values {
			w.values[x] = m.Min(flat.Var(x))
		}
		w.restart()
		for step := 0; step < 60 && len(w.free) > 0; step++ {
			x := w.free[w.random.IntN(len(w.free))]
			w.apply(move{x: x, value: w.randomValue(x)})
			cost, isSolution := costs[key(w.values)]
			holds := len(w.violated) == 0
			if isSolution && (!holds || w.presentCost() != cost) || holds && !isSolution && len(m.Globals) == 0 {
				t.Fatalf("seed %d: at %v the rows %v fail and the cost is %d; it is a solution: %t, of cost %d", seed, w.values, w.violated, w.presentCost(), isSolution, cost)
			}
			if isSolution {
				satisfied++
			}
		}
	}
	if satisfied < 1000 || derived == 0 {
		t.Errorf("the walks met %d solutions and %d indicators", satisfied, derived)
	}
}

func TestCopiesOfTheCostAreNotMoved(t *testing.T) {
	m := flat.NewModel()
	x, y, total := m.NewVar(ir.Range(0, 3)), m.NewVar(ir.Range(0, 3)), m.NewVar(ir.Range(0, 9))
	m.Cost = m.NewVar(ir.Range(1, 28))
	m.Rows = []flat.Row{
		{Terms: []flat.Term{{Coef: 1, Var: x}, {Coef: 2, Var: y}, {Coef: -1, Var: total}}, Relation: flat.Equal},
		{Terms: []flat.Term{{Coef: 3, Var: total}, {Coef: -1, Var: m.Cost}}, Relation: flat.Equal, Constant: -1},
	}
	if got := newModel(structure.Of(m)); !slices.Equal(got.free, []flat.Var{x, y}) || len(got.rows) != 1 {
		t.Errorf("it moves %v under %d rows, want the two terms under the cost alone", got.free, len(got.rows))
	}
}
