package engine

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

func TestAtomsDoNotPileUpAsClausesComeAndGo(t *testing.T) {
	const rounds, clauses = 200, 100
	for name, c := range map[string]struct {
		drop func(*Engine)
		most int
	}{
		"Reduce":        {func(e *Engine) { e.Reduce(0) }, 4*clauses + 2},
		"ForgetClauses": {(*Engine).ForgetClauses, mostIdleAtoms + 4*clauses + 2},
	} {
		net := NewNetwork()
		x, y := net.NewVar(ir.Range(0, 1e9)), net.NewVar(ir.Range(0, 1e9))
		e := New(net, nil)
		for v := int64(1); v <= rounds*clauses; v++ {
			e.AddClause([]Lit{NE(x, v), GE(y, v)}, 2)
			if v%clauses != 0 {
				continue
			}
			e.Push()
			if !e.Fix(x, v-1, Decided()) || !e.Propagate() || e.Min(y) != v-1 {
				t.Fatalf("%s: x = %d leaves y at %d", name, v-1, e.Min(y))
			}
			e.Backtrack(0)
			c.drop(e)
		}
		if listed := len(e.sparse[e.doms[y].atoms]); e.Atoms() > c.most || 4*listed > c.most {
			t.Errorf("%s: %d atoms, and %d values of y; want at most %d atoms", name, e.Atoms(), listed, c.most)
		}
	}
}
