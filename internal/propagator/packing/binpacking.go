package packing

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// BinPacking puts item i in bin bins[i], counted from base, and makes the sizes
// in bin b sum to loads[b] or, with atMost, to no more. An item in a bin that
// has no load is free. No size may be negative. The rules are those of Shaw, "A
// Constraint for Bin Packing"; the ones that reason on wasted space need exact loads.
func BinPacking(net *engine.Network, bins []engine.Var, base int64, sizes []int64, loads []engine.Var, atMost bool) {
	if len(loads) == 0 {
		return
	}
	c := &binPacking{base: base, last: base + int64(len(loads)) - 1, loads: slices.Clone(loads), atMost: atMost}
	index := map[engine.Var]int{}
	for i, x := range bins {
		if sizes[i] == 0 {
			continue
		}
		if _, seen := index[x]; !seen {
			index[x] = len(c.items)
			c.items = append(c.items, packingItem{bin: x, narrow: net.Narrow(x)})
		}
		c.items[index[x]].size += sizes[i]
		c.total += sizes[i]
	}
	slices.SortStableFunc(c.items, func(a, b packingItem) int { return cmp.Compare(b.size, a.size) })
	for _, item := range c.items {
		if d := net.Domain(item.bin); d.Min() < base || d.Max() > c.last {
			c.strays = append(c.strays, item)
		}
	}
	net.Add(c)
}

type packingItem struct {
	size   int64
	bin    engine.Var
	narrow bool
}

type binPacking struct {
	items      []packingItem // largest first, on distinct variables
	strays     []packingItem // those that may end up in no bin
	loads      []engine.Var
	base, last int64
	total      int64
	atMost     bool
}

// Subscribe tags items from 0 up, and loads from -1 down.
func (c *binPacking) Subscribe(s *engine.Subscriber) {
	s.Cost(4)
	itemEvents, loadEvents := engine.AnyChange, engine.BoundsMoved
	if c.atMost {
		itemEvents, loadEvents = engine.Assigned, engine.MaxLowered
	}
	for i, item := range c.items {
		s.Notify(itemEvents, item.bin, i)
	}
	for _, item := range c.strays {
		s.Wake(engine.BoundsMoved, item.bin)
	}
	for b, load := range c.loads {
		s.Notify(loadEvents, load, ^b)
	}
}

func (c *binPacking) Instance(e *engine.Store) engine.Propagator {
	n, m := len(c.items), len(c.loads)
	p := &packer{binPacking: c, movedItems: propagator.FullWorklist(n), movedBins: propagator.FullWorklist(m), loadsMoved: true}
	p.counted, p.packed, p.tooLarge = e.NewCells(n), e.NewCells(m), e.NewCells(m)
	if !c.atMost {
		p.lost, p.needed = e.NewCells(m), e.NewCells(m)
		p.binWords, p.itemWords = bitset.Words(m), bitset.Words(n)
		p.left, p.decided = e.NewCells(n*p.binWords), e.NewCells(m*p.itemWords)
	}
	return p
}

// packer keeps the sums of each bin up to date from the items that changed.
type packer struct {
	*binPacking
	counted engine.Cell // by item: 1 once its bin is known
	left    engine.Cell // by item: the set of bins that it cannot be in
	// By bin:
	packed, lost     engine.Cell // the size of the items surely in it, and surely not
	decided          engine.Cell // the set of those items
	tooLarge, needed engine.Cell // how many items elimination and commitment have passed

	binWords, itemWords   int
	movedItems, movedBins propagator.Worklist
	loadsMoved            bool
	sizes                 [noSumItems]int64
}

func (p *packer) Notify(e *engine.Store, tag int32) bool {
	if tag >= 0 {
		p.movedItems.Add(tag)
	} else {
		p.movedBins.Add(^tag)
		p.loadsMoved = true
	}
	e.Schedule()
	return true
}

func (p *packer) Propagate(e *engine.Store) bool {
	for len(p.movedItems.Items) > 0 && !e.Stopped() {
		p.account(e, int(p.movedItems.Pop()))
	}
	for len(p.movedBins.Items) > 0 && !e.Stopped() {
		b := p.movedBins.Pop()
		if !p.eliminate(e, b) || !p.atMost && (!p.commit(e, b) || !p.skipGaps(e, b)) {
			return false
		}
	}
	if e.Stopped() || !p.loadsMoved && len(p.strays) == 0 {
		return true
	}
	p.loadsMoved = false
	return p.shareTotal(e)
}

func (p *packer) account(e *engine.Store, i int) {
	item, counted := &p.items[i], p.counted+engine.Cell(i)
	e.Charge(6 + 4*p.binWords)
	for w := range p.binWords {
		cell := p.left + engine.Cell(i*p.binWords+w)
		known := uint64(e.Get(cell))
		gone := ^(known | item.among(e, p.base+int64(w)<<6))
		if rest := len(p.loads) - w<<6; rest < 64 {
			gone &= 1<<rest - 1
		}
		if gone != 0 {
			e.PutBits(cell, known|gone)
		}
		for ; gone != 0; gone &= gone - 1 {
			p.decide(e, i, w<<6+bits.TrailingZeros64(gone), p.lost)
		}
	}
	if v := e.Min(item.bin); e.Fixed(item.bin) && e.Get(counted) == 0 && p.base <= v && v <= p.last {
		e.Put(counted, 1)
		p.decide(e, i, int(v-p.base), p.packed)
	}
}

// decide adds item i to one of the sums of bin b.
func (p *packer) decide(e *engine.Store, i, b int, sums engine.Cell) {
	sum := sums + engine.Cell(b)
	e.Put(sum, e.Get(sum)+p.items[i].size)
	if !p.atMost {
		word := p.decided + engine.Cell(b*p.itemWords+i>>6)
		e.PutBits(word, uint64(e.Get(word))|1<<(i&63))
	}
	p.movedBins.Add(int32(b))
	e.Charge(6)
}

// among returns, as bits, which of the 64 bins from first on the item may be in.
func (item *packingItem) among(e *engine.Store, first int64) (set uint64) {
	x := item.bin
	if item.narrow {
		return propagator.ValueWindow(e, x, true, first)
	}
	for v := e.Next(x, first-1); v <= min(first+63, e.Max(x)); v = e.Next(x, v) {
		set |= 1 << (v - first)
	}
	return set
}

// larger returns the items above a size that a bin's cursor has not yet passed,
// as a range, and moves the cursor on.
func (p *packer) larger(e *engine.Store, cursor engine.Cell, size int64) (from, to int32) {
	from = int32(e.Get(cursor))
	to = from
	for int(to) < len(p.items) && p.items[to].size > size {
		to++
	}
	if to > from {
		e.Put(cursor, int64(to))
	}
	e.Charge(8 + 3*int(to-from))
	return from, to
}

// eliminate raises a load to what is packed, and keeps out what no longer fits.
func (p *packer) eliminate(e *engine.Store, b int32) bool {
	load, packed := p.loads[b], e.Get(p.packed+engine.Cell(b))
	if !e.SetMin(load, packed, packingPacked.of(e, b)) {
		return false
	}
	for i, end := p.larger(e, p.tooLarge+engine.Cell(b), e.Max(load)-packed); i < end; i++ {
		if x := p.items[i].bin; !e.Fixed(x) && !e.Remove(x, p.base+int64(b), packingEliminated.of(e, i)) {
			return false
		}
	}
	return true
}

// commit lowers a load to what may be packed, and packs what it cannot do without.
func (p *packer) commit(e *engine.Store, b int32) bool {
	load, possible, v := p.loads[b], p.total-e.Get(p.lost+engine.Cell(b)), p.base+int64(b)
	if !e.SetMax(load, possible, packingPossible.of(e, b)) {
		return false
	}
	for i, end := p.larger(e, p.needed+engine.Cell(b), possible-e.Min(load)); i < end; i++ {
		if x := p.items[i].bin; e.Has(x, v) && !e.Fix(x, v, packingCommitted.of(e, i)) {
			return false
		}
	}
	return true
}

// shareTotal bounds each load by what the other bins must take, or cannot.
func (p *packer) shareTotal(e *engine.Store) bool {
	least, most := p.total, p.total
	for _, item := range p.strays {
		lo, hi := e.Min(item.bin), e.Max(item.bin)
		if lo < p.base || hi > p.last {
			least -= item.size
		}
		if hi < p.base || lo > p.last {
			most -= item.size
		}
	}
	// The sums stop growing where more would change nothing, so they cannot overflow.
	var floor, ceiling int64
	for _, load := range p.loads {
		floor = min(floor+e.Min(load), 2*p.total+1)
		ceiling = min(ceiling+min(e.Max(load), p.total), 2*p.total)
	}
	e.Charge(2*len(p.strays) + 4*len(p.loads))
	for b, load := range p.loads {
		if !e.SetMin(load, least-ceiling+min(e.Max(load), p.total), packingOthersFull.of(e, int32(b))) ||
			!p.atMost && !e.SetMax(load, most-floor+e.Min(load), packingOthersTake.of(e, int32(b))) {
			return false
		}
	}
	return true
}
