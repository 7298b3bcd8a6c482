package sharing

import (
	"math"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const ringSize = 1 << 12

// board is what the strategies of one race share.
type board struct {
	best  atomic.Pointer[strategy.Solution]
	bound atomic.Int64
	fac   atomic.Pointer[facSets]
	rings []ring
}

// ring holds one writer's latest facts.
type ring struct {
	written atomic.Uint64
	// slots is made for the first fact, which a small problem never shares. Readers look only once written has moved.
	slots *[ringSize]atomic.Pointer[numbered]
	_     [48]byte // keeps the counter off its neighbours' cache lines
}

// numbered lets a reader see that its slot was overwritten.
type numbered struct {
	strategy.Fact
	serial uint64
}

func newBoard(ports int, held bool) []strategy.Port {
	b := &board{rings: make([]ring, ports)}
	b.bound.Store(math.MinInt64)
	b.fac.Store(&facSets{})
	all := make([]strategy.Port, ports)
	for i := range all {
		p := &port{board: b, own: i, cursors: make([]uint64, ports)}
		all[i] = p
		if held {
			all[i] = &heldPort{port: p, bound: math.MinInt64}
		}
	}
	return all
}

type port struct {
	board   *board
	own     int
	cursors []uint64
}

func (p *port) Best() *strategy.Solution { return p.board.best.Load() }

func (p *port) Offer(s *strategy.Solution) bool {
	for {
		best := p.board.best.Load()
		if best != nil && best.Cost <= s.Cost {
			return false
		}
		if p.board.best.CompareAndSwap(best, s) {
			return true
		}
	}
}

func (p *port) Bound() int64 { return p.board.bound.Load() }

func (p *port) Prove(bound int64) bool {
	for {
		old := p.board.bound.Load()
		if bound <= old {
			return false
		}
		if p.board.bound.CompareAndSwap(old, bound) {
			return true
		}
	}
}

func (p *port) Share(f strategy.Fact) {
	r := &p.board.rings[p.own]
	if r.slots == nil {
		r.slots = new([ringSize]atomic.Pointer[numbered])
	}
	serial := r.written.Load()
	r.slots[serial%ringSize].Store(&numbered{f, serial})
	r.written.Store(serial + 1)
}

func (p *port) Receive(take func(strategy.Fact)) {
	for writer := range p.board.rings {
		if writer == p.own {
			continue
		}
		r := &p.board.rings[writer]
		written := r.written.Load()
		for serial := max(p.cursors[writer], written-min(written, ringSize)); serial < written; serial++ {
			if f := r.slots[serial%ringSize].Load(); f.serial == serial {
				take(f.Fact)
			}
		}
		p.cursors[writer] = written
	}
}

func (p *port) Flush() {}
