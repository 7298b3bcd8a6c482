package engine

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

func TestAUnitClauseMakesAHoleInALargeDomain(t *testing.T) {
	n := NewNetwork()
	x := n.NewVar(ir.Range(0, 1000))
	n.AddClause(NE(x, 500))
	if e := New(n, nil); !e.Propagate() || !e.IsTrue(NE(x, 500)) || e.IsTrue(NE(x, 501)) {
		t.Error("the hole is not made")
	}
}
