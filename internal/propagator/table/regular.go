package table

import (
	"math"
	"math/bits"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

type regularKey struct {
	automaton *ir.Automaton
	shape     string
}

// AddRegular requires the automaton to accept vars. It is domain-consistent when
// they are distinct, but a large wide domain keeps its inner values that are no letters.
func (t *Tables) AddRegular(net *engine.Network, vars []engine.Var, a *ir.Automaton) {
	domains := collect.Map(vars, net.Domain)
	key := regularKey{a, string(flat.AppendDomain(nil, domains...))}
	g, known := t.graphs[key]
	if !known {
		g = regularUnroll(a, domains, net.Poll)
		if t.graphs == nil {
			t.graphs = map[regularKey]*regularGraph{}
		}
		t.graphs[key] = g
	}
	if g == nil {
		net.AddClause(engine.False())
		return
	}
	scope, columns := tableScope(net, vars)
	open := 0
	for i, x := range vars {
		if columns[i] >= 0 {
			open++
			tableConfine(net, x, g.layers[i].letters)
		}
	}
	if open > 0 {
		net.Add(&regularForm{g, slices.Clone(vars), open == len(scope)})
	}
}

type regularForm struct {
	*regularGraph
	vars     []engine.Var
	distinct bool
}

func (c *regularForm) Subscribe(s *engine.Subscriber) {
	if c.arcs > regularCostlyArcs {
		s.Priority(engine.Costly)
	}
	if c.distinct {
		s.Idempotent()
	}
	s.Cost(4)
	for i, x := range c.vars {
		s.Notify(engine.AnyChange, x, i)
	}
}

func (c *regularForm) Instance(e *engine.Store) engine.Propagator {
	p := &regular{
		regularForm: *c, first: e.NewCells(len(c.all)), lo: len(c.vars), hi: -1,
		shrunk: make([]uint8, len(c.vars)), residues: make([]regularArc, c.members),
		kept: make([]uint64, len(c.all)), root: slices.Clone(c.all),
	}
	for i, w := range c.all {
		e.PutBits(p.first+engine.Cell(i), w)
	}
	for i := range c.layers {
		e.Poll()
		for _, s := range c.layers[i].sets {
			for member := range s.size() {
				p.residues[s.offset+member] = s.arcsOf(member)[0]
			}
		}
	}
	return p
}

// regular keeps the nodes and letters that lie on a path. An arc is live while
// its three members are, so arcs need no state. Only layers that lost a member
// are revised, by residual arcs or by a sweep, whichever should be shorter.
type regular struct {
	regularForm
	first    engine.Cell // of the live members
	shrunk   []uint8     // by layer: a bit for each role that lost members, and regularStale
	lo, hi   int         // the layers where shrunk is not zero lie between
	residues []regularArc
	kept     []uint64
	root     []uint64 // the members that are live at the root
	cut      regularCut
}

const (
	regularStale  = 1 << regularRoles // the variable changed
	regularFailed = -1                // the payload when no path is left; others are layers
)

func (p *regular) Notify(e *engine.Store, layer int32) bool {
	p.mark(int(layer), regularStale)
	e.Schedule()
	return true
}

func (p *regular) mark(layer int, flag uint8) {
	if 0 <= layer && layer < len(p.shrunk) {
		p.shrunk[layer] |= flag
		p.lo, p.hi = min(p.lo, layer), max(p.hi, layer)
	}
}

// Propagate goes forward and back, which is enough on a chain. Marks that a
// failure leaves behind only cause a needless revision.
func (p *regular) Propagate(e *engine.Store) bool {
	live := e.Bits(p.first, len(p.all))
	for i := p.lo; i <= p.hi; i++ {
		if p.shrunk[i] != 0 && !p.revise(e, live, i) {
			return false
		}
	}
	for i := p.hi; i >= p.lo; i-- {
		if p.shrunk[i] != 0 && !p.revise(e, live, i) {
			return false
		}
	}
	e.Charge(max(p.hi-p.lo, 0) >> 1)
	p.lo, p.hi = len(p.vars), -1
	if e.Level() == 0 {
		copy(p.root, live)
	}
	return true
}

func (p *regular) revise(e *engine.Store, live []uint64, i int) bool {
	l, shrunk := &p.layers[i], p.shrunk[i]&^regularStale
	if p.shrunk[i]&regularStale != 0 && p.readDomain(e, live, i) {
		shrunk |= 1 << regularLetter
	}
	if p.shrunk[i] = 0; shrunk == 0 {
		return true
	}
	driver, sweep, checks := 0, math.MaxInt, 0
	for role := range l.sets {
		s, count := &l.sets[role], 0
		for _, w := range live[s.first:s.end] {
			count += bits.OnesCount64(w)
		}
		if arcs := count * len(s.arcs) / s.size(); arcs < sweep {
			driver, sweep = role, arcs
		}
		if shrunk != 1<<role {
			checks += count
		}
	}
	swept := sweep <= regularSweepFactor*checks
	if swept {
		p.sweep(live, l, driver)
		checks = sweep
	}
	e.Charge(16 + checks + (l.sets[regularTarget].end-l.sets[regularSource].first)*2)
	for role := range l.sets {
		if shrunk == 1<<role && !swept {
			continue
		}
		if !swept {
			p.findSupports(e, live, &l.sets[role])
		}
		if !p.commit(e, live, i, role) {
			return false
		}
	}
	return true
}

// readDomain drops the letters that the variable lost, and reports whether there were any.
func (p *regular) readDomain(e *engine.Store, live []uint64, layer int) (changed bool) {
	l, x := &p.layers[layer], p.vars[layer]
	s := &l.sets[regularLetter]
	for i := s.first; i < s.end; i++ {
		kept := live[i]
		e.Charge(bits.OnesCount64(kept))
		for w := kept; w != 0; w &= w - 1 {
			if !e.Has(x, l.letters[s.member(i, bits.TrailingZeros64(w))]) {
				kept &^= w & -w
			}
		}
		if kept != live[i] {
			e.PutBits(p.first+engine.Cell(i), kept)
			changed = true
		}
	}
	return changed
}

// live returns 1 if both members are in the set, and else 0.
func (a regularArc) live(set []uint64) uint64 {
	return set[a[0]>>6] >> (a[0] & 63) & (set[a[1]>>6] >> (a[1] & 63)) & 1
}

// sweep leaves in kept the members of the live arcs, found through one role.
func (p *regular) sweep(live []uint64, l *regularLayer, role int) {
	s, kept := &l.sets[role], p.kept
	clear(kept[l.sets[regularSource].first:l.sets[regularTarget].end])
	for i := s.first; i < s.end; i++ {
		for w := live[i]; w != 0; w &= w - 1 {
			b, used := bits.TrailingZeros64(w), uint64(0)
			for _, a := range s.arcsOf(s.member(i, b)) {
				on := a.live(live)
				kept[a[0]>>6] |= on << (a[0] & 63)
				kept[a[1]>>6] |= on << (a[1] & 63)
				used |= on
			}
			kept[i] |= used << (b & 63)
		}
	}
}

// findSupports leaves in kept the members of one set that have a live arc.
func (p *regular) findSupports(e *engine.Store, live []uint64, s *regularSet) {
	residues := p.residues[s.offset:]
	for i := s.first; i < s.end; i++ {
		kept := live[i]
	members:
		for w := kept; w != 0; w &= w - 1 {
			member := s.member(i, bits.TrailingZeros64(w))
			if residues[member].live(live) != 0 {
				continue
			}
			arcs := s.arcsOf(member)
			for k, a := range arcs {
				if a.live(live) != 0 {
					residues[member] = a
					e.Charge(3 + k)
					continue members
				}
			}
			e.Charge(3 + len(arcs))
			kept &^= w & -w
		}
		p.kept[i] = kept
	}
}

// commit drops the members of one role that are not in kept.
func (p *regular) commit(e *engine.Store, live []uint64, layer, role int) bool {
	l := &p.layers[layer]
	s := &l.sets[role]
	if bitset.FirstCommon(p.kept[s.first:s.end], live[s.first:]) < 0 {
		return e.Fail(e.Because(regularFailed))
	}
	for i := s.first; i < s.end; i++ {
		lost := live[i] &^ p.kept[i]
		if lost == 0 {
			continue
		}
		e.PutBits(p.first+engine.Cell(i), p.kept[i])
		switch role {
		case regularSource:
			p.mark(layer-1, 1<<regularTarget)
		case regularTarget:
			p.mark(layer+1, 1<<regularSource)
		default:
			for ; lost != 0; lost &= lost - 1 {
				if !e.Remove(p.vars[layer], l.letters[s.member(i, bits.TrailingZeros64(lost))], e.Because(int32(layer))) {
					return false
				}
			}
		}
	}
	return true
}
