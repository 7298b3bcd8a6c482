package schedule

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/proptest"
)

// requiring is a sequence that gets its precedences when it first runs.
type requiring struct {
	sequenceForm
	require func(*Sequence, *engine.Store) bool
}

type requiringSequence struct {
	*Sequence
	require func(*Sequence, *engine.Store) bool
}

func (c requiring) Instance(e *engine.Store) engine.Propagator {
	return requiringSequence{c.sequenceForm.Instance(e).(*Sequence), c.require}
}

func (p requiringSequence) Propagate(e *engine.Store) bool { return p.require(p.Sequence, e) }

func TestSequence(t *testing.T) {
	proptest.Check(t, 300, func(g *proptest.Gen) {
		starts := []engine.Var{g.Var(0, 7), g.Var(0, 7), g.Var(0, 7), g.Var(0, 7)}
		var arcs [][3]int
		for range 1 + g.Rand.IntN(4) {
			pair, gap := g.Rand.Perm(len(starts)), g.Rand.IntN(3)
			arcs = append(arcs, [3]int{pair[0], pair[1], gap})
			g.Expect(ir.Apply(ir.OpLe, ir.Apply(ir.OpAdd, g.Expr(starts[pair[0]]), ir.Const(int64(gap))), g.Expr(starts[pair[1]])))
		}
		g.Net.Add(requiring{sequenceForm{starts}, func(p *Sequence, e *engine.Store) bool {
			ok := true
			for _, a := range arcs {
				ok = ok && p.Require(e, int32(a[0]), int32(a[1]), int64(a[2]))
			}
			return ok
		}})
	})
}

func TestAClearedSequenceRequiresNothing(t *testing.T) {
	net := engine.NewNetwork()
	x, y := net.NewVar(ir.Range(0, 9)), net.NewVar(ir.Range(0, 9))
	number := Sequences(net, []engine.Var{x, y})
	e := engine.New(net, nil)
	p := e.Propagator(number).(*Sequence)
	leastAfterRaising := func() int64 {
		defer e.Backtrack(0)
		e.SetMin(x, 4, engine.Given())
		e.Propagate()
		return e.Min(y)
	}
	e.Propagate()
	e.Push()
	p.Require(&e.Store, 0, 1, 3)
	required := leastAfterRaising()
	p.Clear()
	e.Push()
	if cleared := leastAfterRaising(); required != 7 || cleared != 0 {
		t.Errorf("y is at least %d with the precedence and %d without, want 7 and 0", required, cleared)
	}
}
