package engine

import (
	"slices"
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
)

// follower keeps the least value of to at that of from, or above.
type follower struct{ from, to Var }

func (f *follower) Subscribe(s *Subscriber) {
	s.Wake(MinRaised, f.from)
	s.Mention(f.to)
}

func (f *follower) Instance(*Store) Propagator { return f }

func (f *follower) Propagate(e *Store) bool { return e.SetMin(f.to, e.Min(f.from), e.Because(0)) }

func TestAnExtendedNetworkHasBothPartsAndLeavesTheOriginalAlone(t *testing.T) {
	net := NewNetwork()
	a, b, c := net.NewVar(ir.Range(0, 9)), net.NewVar(ir.Range(0, 9)), net.NewVar(ir.Range(0, 9))
	net.Add(&follower{a, b})
	net.AddClause(LE(a, 6), LE(b, 6), LE(c, 6))
	var own Var
	extended := net.Extended(func(x *Network) {
		own = x.NewVar(ir.Range(0, 9))
		x.Add(&follower{a, own})
		x.Add(&follower{own, c})
	})
	for _, n := range []*Network{net, extended} {
		e := New(n, nil)
		ok := e.Propagate() && e.SetMin(a, 3, Given()) && e.Propagate()
		if !ok || e.Min(b) != 3 || (e.Min(c) == 3) != (n == extended) {
			t.Fatalf("with %d variables: b >= %d and c >= %d", n.Vars(), e.Min(b), e.Min(c))
		}
		for _, x := range []Var{a, b, c} {
			e.SetMin(x, 7, Given())
		}
		if e.Propagate() || !slices.Equal(e.AppendCulpritScope(nil), []Var{a, b, c}) {
			t.Errorf("with %d variables: the culprit is %d", n.Vars(), e.Culprit())
		}
	}
}

// linked is a follower that the engine wakes by an edge, or by a fork.
type linked struct {
	follower
	forked bool
}

func (l *linked) Subscribe(s *Subscriber) {
	if l.forked {
		s.Fork(Link{Terms: [3]Signed{{l.from, false}, {l.to, true}}})
	} else {
		s.Edge(True(), Signed{Var: l.from}, 0, Signed{Var: l.to})
	}
}

func TestAnExtendedNetworkFollowsItsOwnEdgesAndForks(t *testing.T) {
	for _, forked := range []bool{true, false} {
		net := NewNetwork()
		a, b := net.NewVar(ir.Range(0, 9)), net.NewVar(ir.Range(0, 9))
		net.Add(&linked{follower{a, b}, !forked})
		var own Var
		e := New(net.Extended(func(x *Network) {
			own = x.NewVar(ir.Range(0, 9))
			x.Add(&linked{follower{own, a}, forked})
		}), nil)
		if ok := e.Propagate() && e.SetMin(own, 3, Given()) && e.Propagate(); !ok || e.Min(b) != 3 {
			t.Errorf("forked %t: b >= %d, want 3", forked, e.Min(b))
		}
	}
}
