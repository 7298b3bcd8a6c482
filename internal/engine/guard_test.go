package engine

import (
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

// holer makes a hole in every other variable once the first is fixed, and counts them.
type holer struct {
	vars  []Var
	holes int
}

func (h *holer) Subscribe(s *Subscriber) {
	s.Wake(Assigned, h.vars[0])
	s.Mention(h.vars...)
}

func (h *holer) Instance(*Store) Propagator { return h }

func (h *holer) Propagate(e *Store) bool {
	for _, x := range h.vars[1:] {
		if !e.Fixed(h.vars[0]) {
			break
		}
		if !e.Remove(x, 7, e.Because(0)) {
			return false
		}
		h.holes++
	}
	return true
}

func holedNetwork() (*Network, *holer) {
	net, h := NewNetwork(), &holer{}
	for range 200 {
		h.vars = append(h.vars, net.NewVar(ir.Range(0, MaxSpan-1)))
	}
	net.Add(h)
	return net, h
}

func TestAnEngineGivesUpBeforeItOutgrowsItsRoom(t *testing.T) {
	for room, fits := range map[int64]bool{4 << 20: false, 1 << 30: true} {
		net, h := holedNetwork()
		e := NewGuarded(net, new(atomic.Bool), func(bytes int64) bool { return bytes <= room })
		e.Record(0)
		e.Propagate()
		e.Push()
		e.Fix(h.vars[0], 0, Decided())
		ok := e.Propagate()
		if ok != fits || e.Interrupted() == fits || (h.holes == 199) != fits || bytesOf(e.holeEvents) > room*3/2 {
			t.Errorf("room for %d: propagated %t, made %d holes in %d bytes", room, ok, h.holes, bytesOf(e.holeEvents))
		}
	}
}

func TestOnlyAGuardedEngineUnwinds(t *testing.T) {
	var stop atomic.Bool
	stop.Store(true)
	net, _ := holedNetwork()
	if e := New(net, &stop); e.Propagate() || !e.Interrupted() {
		t.Error("a stopped engine was not interrupted")
	}
	defer interrupt.Catch()
	NewGuarded(net, &stop, func(int64) bool { return true })
	t.Error("a guarded engine was set up after the stop")
}

func TestCellsThatHaveNoRoomAreNotMade(t *testing.T) {
	e := NewGuarded(NewNetwork(), new(atomic.Bool), func(bytes int64) bool { return bytes < 4<<20 })
	func() {
		defer interrupt.Catch()
		e.NewCells(100_000)
		e.NewCells(1_000_000)
	}()
	if len(e.cells) != 100_000 {
		t.Errorf("the engine has %d cells", len(e.cells))
	}
}
