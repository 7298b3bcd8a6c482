package distinct

import (
	"math/bits"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Channel requires each x[i] to name a position of y that names i back. Positions
// of x count from xBase and those of y from yBase. It is domain consistent on each
// x[i] = j <=> y[j] = i, or => if y is longer, and works in proportion to the
// values removed.
func Channel(net *engine.Network, x, y []engine.Var, xBase, yBase int64) {
	if len(x) == 0 {
		return
	}
	forth := channelSide{vars: x, targets: y, base: xBase, targetBase: yBase, fixes: true}
	back := channelSide{vars: y, targets: x, base: yBase, targetBase: xBase, removes: true}
	propagator.ConfineToPositions(net, x, yBase, len(y))
	if len(x) == len(y) {
		forth.removes, back.fixes = true, true
		if xBase == yBase && slices.Equal(x, y) {
			back.vars = nil
		}
		propagator.ConfineToPositions(net, back.vars, xBase, len(x))
	}
	net.Add(&channel{[2]channelSide{forth, back}})
}

// channelSide is what the variables of one list do to the positions they name.
type channelSide struct {
	vars, targets    []engine.Var
	base, targetBase int64
	fixes, removes   bool        // on assignment, and on the loss of a value
	known            engine.Cell // by variable: the positions not yet seen to be lost
}

// channel tags a variable with twice its index, plus its side.
type channel struct{ sides [2]channelSide }

func (c *channel) Subscribe(s *engine.Subscriber) {
	for k, side := range c.sides {
		events := engine.Assigned
		if side.removes {
			events = engine.AnyChange
		}
		for i, x := range side.vars {
			s.Notify(events, x, 2*i+k)
		}
	}
}

func (c *channel) Instance(e *engine.Store) engine.Propagator {
	p := *c
	for k := range p.sides {
		side := &p.sides[k]
		if !side.removes {
			continue
		}
		words := bitset.Words(len(side.targets))
		side.known = e.NewCells(words * len(side.vars))
		for cell := range words * len(side.vars) {
			positions := min(len(side.targets)-cell%words<<6, 64)
			e.PutBits(side.known+engine.Cell(cell), ^uint64(0)>>(64-positions))
		}
	}
	return &p
}

// Propagate runs only at the start, for the values that were never there.
func (p *channel) Propagate(e *engine.Store) bool {
	for k, side := range p.sides {
		for i := range side.vars {
			if !e.Stopped() && !p.Notify(e, int32(2*i+k)) {
				return false
			}
		}
	}
	return true
}

func (p *channel) Notify(e *engine.Store, tag int32) bool {
	side, i := &p.sides[tag&1], int(tag>>1)
	x, self := side.vars[i], side.base+int64(i)
	if side.fixes && e.Fixed(x) {
		back := engine.EQ(side.targets[e.Min(x)-side.targetBase], self)
		if !e.IsTrue(back) && !e.Set(back, e.Citing(engine.EQ(x, e.Min(x)))) {
			return false
		}
	}
	if !side.removes {
		return true
	}
	words := bitset.Words(len(side.targets))
	first := side.known + engine.Cell(i*words)
	e.Charge(4 + 2*words)
	for w, known := range e.Bits(first, words) {
		from := side.targetBase + int64(w)<<6
		lost := channelLost(e, x, from, known)
		if lost == 0 {
			continue
		}
		e.PutBits(first+engine.Cell(w), known&^lost)
		e.Charge(4 * bits.OnesCount64(lost))
		for ; lost != 0; lost &= lost - 1 {
			bit := bits.TrailingZeros64(lost)
			target := side.targets[w<<6+bit]
			if e.Has(target, self) && !e.Remove(target, self, e.Citing(engine.NE(x, from+int64(bit)))) {
				return false
			}
		}
	}
	return true
}

// channelLost returns the bits of known, which start at the value from, that x lacks.
func channelLost(e *engine.Store, x engine.Var, from int64, known uint64) uint64 {
	if known == 0 {
		return 0
	}
	if e.Network().Narrow(x) {
		return known &^ propagator.ValueWindow(e, x, true, from)
	}
	for rest := known; rest != 0; rest &= rest - 1 {
		if bit := bits.TrailingZeros64(rest); e.Has(x, from+int64(bit)) {
			known &^= 1 << bit
		}
	}
	return known
}
