package table

import (
	"math/bits"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

// tablePacking is a relation whose columns lie side by side in a few words, a
// bit to a value, with its masks stored word by word.
type tablePacking struct {
	tableScoped
	groups []tablePackedGroup
	owners []uint8 // by 64*group + bit: its column
	stride int     // values, rounded up to whole blocks in each group
	matrix []uint64
}

// tablePackedGroup is the columns that share a word.
type tablePackedGroup struct {
	from, to      int // its columns
	offset, width int // its place within a stride
}

func (r *tableRelation) suitsPacking() bool {
	values := 0
	for _, c := range r.columns {
		if values += c.span; c.span > 64 {
			return false
		}
	}
	return values <= tablePackedValues && r.words <= tablePackedWords
}

func tablePackingOf(r *tableRelation) tablePacking {
	p := tablePacking{tableScoped: tableScoped{tableRelation: r}}
	for j := 0; j < r.arity; {
		g, owners := tablePackedGroup{from: j, offset: p.stride}, make([]uint8, 0, 64)
		for ; j < r.arity && len(owners)+r.columns[j].span <= 64; j++ {
			owners = append(owners, slices.Repeat([]uint8{uint8(j)}, r.columns[j].span)...)
		}
		g.to, g.width = j, (len(owners)+bitset.Block-1)/bitset.Block*bitset.Block
		p.groups, p.owners, p.stride = append(p.groups, g), append(p.owners, owners[:64]...), p.stride+g.width
	}
	p.matrix = make([]uint64, p.stride*r.words)
	for _, g := range p.groups {
		at := g.offset
		for _, c := range r.columns[g.from:g.to] {
			for _, slot := range c.slots {
				for i, w := range r.mask(slot) {
					p.matrix[i*p.stride+at] = w
				}
				at++
			}
		}
	}
	return p
}

func (c tablePacking) add(net *engine.Network, vars []engine.Var) {
	c.vars = vars
	net.Add(&c)
}

func (c *tablePacking) Instance(e *engine.Store) engine.Propagator {
	p := &tablePacked{
		tableCompact: c.compact(e), groups: c.groups, owners: c.owners, matrix: c.matrix, stride: c.stride,
		state: e.NewCells(1 + len(c.groups)),
	}
	for _, g := range c.groups {
		shift := 0
		for j := g.from; j < g.to; j++ {
			span := c.columns[j].span
			p.fields = append(p.fields, tableField{(1<<span - 1) << shift, c.vars[j], uint8(shift), c.columns[j].starred})
			shift += span
		}
	}
	return p
}

// tablePacked is Compact-Table for few values. Each level that drops rows copies
// the live words, so one cell undoes it, and one scan of them filters a whole
// group of columns. Plain Compact-Table serves the root, and explains.
type tablePacked struct {
	*tableCompact
	groups []tablePackedGroup
	fields []tableField // by column
	owners []uint8
	matrix []uint64
	stride int
	stack  []bitset.Part
	// state is level<<32 | start<<10 | length of the live words in the stack. The
	// values last seen in each group follow.
	state engine.Cell
}

// tableField is where a column lies in the word of its group.
type tableField struct {
	mask    uint64
	x       engine.Var
	shift   uint8
	starred bool
}

func (p *tablePacked) values(e *engine.Store, g *tablePackedGroup) (values uint64) {
	for _, f := range p.fields[g.from:g.to] {
		values |= e.Small(f.x) << (f.shift & 63)
	}
	return values
}

func (p *tablePacked) propagateRoot(e *engine.Store) bool {
	if !p.tableCompact.Propagate(e) {
		return false
	}
	p.stack = p.stack[:0]
	for i, w := range p.rootRows {
		if w != 0 {
			p.stack = append(p.stack, bitset.Part{Bits: w, At: i * p.stride})
		}
	}
	e.Put(p.state, int64(len(p.stack)))
	for k := range p.groups {
		e.PutBits(p.state+1+engine.Cell(k), p.values(e, &p.groups[k]))
	}
	return true
}

func (p *tablePacked) Propagate(e *engine.Store) bool {
	state := e.Get(p.state)
	if e.Level() == 0 {
		return p.propagateRoot(e)
	}
	start, length := int(uint32(state)>>10), int(state&1023)
	live := p.stack[start : start+length]
	if int(state>>32) != e.Level() {
		start += length
		p.stack = slices.Grow(p.stack[:start], length)
	}
	changed, last := 0, uint8(0)
	for k := range p.groups {
		g, seen := &p.groups[k], p.state+1+engine.Cell(k)
		values := p.values(e, g)
		for gone := uint64(e.Get(seen)) &^ values; gone != 0; {
			changed, last = changed+1, p.owners[k<<6+bits.TrailingZeros64(gone)]
			f := &p.fields[last]
			used, flip := values&f.mask, uint64(0)
			if lost := gone & f.mask; !f.starred && bits.OnesCount64(lost) < bits.OnesCount64(used) {
				used, flip = lost, ^flip
			}
			e.Charge(4 + len(live)*bits.OnesCount64(used)>>1)
			live = tableSift(p.stack[start:start+len(live)], live, p.matrix[g.offset:], used, flip)
			gone &^= f.mask
			e.PutBits(seen, values)
		}
	}
	if changed == 0 {
		return true
	}
	if len(live) == 0 {
		return e.Fail(e.Because(tableFailed))
	}
	e.Put(p.state, int64(e.Level())<<32|int64(start<<10|len(live)))
	if changed > 1 {
		return p.filterGroups(e, live, -1)
	}
	return p.filterGroups(e, live, int(last))
}

// filterGroups skips the only column that changed, whose values kept their rows.
func (p *tablePacked) filterGroups(e *engine.Store, live []bitset.Part, only int) bool {
	for k := range p.groups {
		g, seen := &p.groups[k], p.state+1+engine.Cell(k)
		values := uint64(e.Get(seen))
		e.Charge(8 + len(live)>>1)
		doubted := values
		if g.from <= only && only < g.to {
			doubted &^= p.fields[only].mask
		}
		lost := bitset.Missed(live, p.matrix[g.offset:], g.width, doubted)
		e.PutBits(seen, values&^lost)
		for lost != 0 {
			j := p.owners[k<<6+bits.TrailingZeros64(lost)]
			f := &p.fields[j]
			if !e.KeepSmall(f.x, ^lost>>(f.shift&63), e.Because(int32(j))) {
				return false
			}
			lost &^= f.mask
		}
	}
	return true
}

// tableSift copies to kept, which may be live itself, the rows that match one of
// the values or, if flip is all ones, none of them.
func tableSift(kept, live []bitset.Part, matrix []uint64, values, flip uint64) []bitset.Part {
	n, first, rest := 0, bits.TrailingZeros64(values), values&(values-1)
	for _, part := range live {
		matching := matrix[part.At+first]
		for w := rest; w != 0; w &= w - 1 {
			matching |= matrix[part.At+bits.TrailingZeros64(w)]
		}
		part.Bits &= matching ^ flip
		kept[n] = part
		n += int((part.Bits | -part.Bits) >> 63)
	}
	return kept[:n]
}

func (c *tablePacking) Subscribe(s *engine.Subscriber) {
	c.tableScoped.Subscribe(s)
	if c.arity <= tableImmediateArity {
		s.Priority(engine.Immediate)
	}
	s.SmallestFirst(c.vars...)
}
