package table

import (
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
)

// tableMatrix gives, for each value of one variable, its supports in the other.
type tableMatrix struct {
	rows  []uint64
	words int32 // in a row
	// slack is the most conflicts of a value that has a support: while the other
	// domain is larger than that, no such value can be lost.
	slack int32
}

func (m *tableMatrix) row(a int) []uint64 { return m.rows[a*int(m.words):][:m.words] }

// tableMatrixPair is a binary relation seen from each of its variables.
type tableMatrixPair [2]tableMatrix

func tableMatrices(r *tableRelation, conflicts bool) *tableMatrixPair {
	return &tableMatrixPair{tableMatrixOf(r, 0, conflicts), tableMatrixOf(r, 1, conflicts)}
}

func tableMatrixOf(r *tableRelation, side int, conflicts bool) tableMatrix {
	own, other := &r.columns[side], &r.columns[1-side]
	words := bitset.Words(other.span)
	m := tableMatrix{rows: make([]uint64, own.span*words), words: int32(words)}
	all, starred := make([]uint64, words), make([]uint64, words)
	for v := range other.domain.Values() {
		bitset.Set(all, int(v-other.base))
	}
	for t := range r.count {
		row := starred
		if a := r.cells[2*t+side]; a != tableStar {
			row = m.row(int(a))
		}
		if b := r.cells[2*t+1-side]; b != tableStar {
			bitset.Set(row, int(b))
		} else {
			copy(row, all)
		}
	}
	size := int(other.domain.Size())
	for v := range own.domain.Values() {
		row := m.row(int(v - own.base))
		bitset.Or(row, starred)
		if conflicts {
			for i := range row {
				row[i] ^= all[i]
			}
		}
		if supports := bitset.CountCommon(row, all); supports > 0 {
			m.slack = max(m.slack, int32(size-supports))
		}
	}
	return m
}

func (m *tableMatrixPair) add(net *engine.Network, vars []engine.Var) {
	net.Add(&tableBinary{vars: [2]engine.Var(vars), matrices: *m})
}

// tableBinary keeps a binary table arc-consistent with bit matrices, after
// Lecoutre and Vion's AC3bit+rm. This type serves domains of one word, needs no
// state, and takes time linear in the smaller domain.
type tableBinary struct {
	vars     [2]engine.Var
	matrices tableMatrixPair
}

// Subscribe tags each variable with the side to revise when it changes.
func (p *tableBinary) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Immediate)
	s.Idempotent()
	if p.small() {
		for side, m := range p.matrices {
			s.Arc(p.vars[side], p.vars[side^1], m.rows, int(p.matrices[side^1].slack), side^1)
		}
		return
	}
	s.Notify(engine.AnyChange, p.vars[0], 1)
	s.Notify(engine.AnyChange, p.vars[1], 0)
}

func (p *tableBinary) small() bool { return p.matrices[0].words == 1 && p.matrices[1].words == 1 }

func (p *tableBinary) Instance(*engine.Store) engine.Propagator {
	if p.small() {
		return p
	}
	long := &tableBinaryLong{tableBinary: *p}
	for side, m := range p.matrices {
		long.residues[side] = make([]uint16, len(m.rows)/int(m.words))
	}
	long.scratch = make([]uint64, max(p.matrices[0].words, p.matrices[1].words))
	return long
}

func (p *tableBinary) Propagate(e *engine.Store) bool { return p.revise(e, 0) && p.revise(e, 1) }

func (p *tableBinary) Notify(e *engine.Store, side int32) bool {
	return p.safe(e, side&1) || p.revise(e, side&1)
}

// safe reports whether a side needs no revision. A fixed side needs none, as its
// assignment revises the other, unless both are fixed and would wait for each other.
func (p *tableBinary) safe(e *engine.Store, side int32) bool {
	size := e.Size(p.vars[side^1])
	return size > int64(p.matrices[side].slack) || size > 1 && e.Fixed(p.vars[side])
}

func (p *tableBinary) revise(e *engine.Store, side int32) bool {
	x, y := p.vars[side&1], p.vars[side&1^1]
	lost, others := e.Small(x), e.Small(y)
	steps := min(e.Size(y), 2*e.Size(x))
	e.Charge(4 + int(steps>>1))
	if steps == e.Size(y) {
		rows := p.matrices[side&1^1].rows
		for ; others != 0 && lost != 0; others &= others - 1 {
			lost &^= rows[bits.TrailingZeros64(others)]
		}
	} else {
		rows := p.matrices[side&1].rows
		for w := lost; w != 0; w &= w - 1 {
			if rows[bits.TrailingZeros64(w)]&others != 0 {
				lost &^= w & -w
			}
		}
	}
	return lost == 0 || e.KeepSmall(x, ^lost, e.Because(side))
}

// Explain cites the absence of the value's supports.
func (p *tableBinary) Explain(past *engine.Past, lit engine.Lit, side int32) {
	e, y := past.Store(), p.vars[side^1]
	absent := tableAbsenceOf(past, y)
	for i, w := range p.matrices[side].row(int(lit.Value - e.Base(lit.Var))) {
		absent.addWord(past, e.Base(y)+int64(i)<<6, w)
	}
	absent.cite(past)
}

// tableBinaryLong is tableBinary for domains of several words.
type tableBinaryLong struct {
	tableBinary
	residues [2][]uint16 // by value: the word that last held a support
	scratch  []uint64
}

func (p *tableBinaryLong) Propagate(e *engine.Store) bool { return p.revise(e, 0) && p.revise(e, 1) }

func (p *tableBinaryLong) Notify(e *engine.Store, side int32) bool {
	return p.safe(e, side&1) || p.revise(e, side&1)
}

func (p *tableBinaryLong) revise(e *engine.Store, side int32) bool {
	x, y := p.vars[side], p.vars[side^1]
	first, last := e.WordRange(x)
	if e.Size(y)*int64(last-first+1) <= matrixWordsPerValue*e.Size(x) {
		return p.reviseByRows(e, side)
	}
	return p.reviseByResidues(e, side)
}

// reviseByRows strikes out what each value of the other side supports, until
// nothing is left in doubt.
func (p *tableBinaryLong) reviseByRows(e *engine.Store, side int32) bool {
	x, y, m := p.vars[side], p.vars[side^1], &p.matrices[side^1]
	first, last := e.WordRange(x)
	lost := p.scratch[first : last+1]
	for i := range lost {
		lost[i] = e.Word(x, first+i)
	}
	for j, end := e.WordRange(y); j <= end; j++ {
		for w := e.Word(y, j); w != 0; w &= w - 1 {
			e.Charge(1 + len(lost)>>1)
			var doubt uint64
			for i, supported := range m.row(j<<6 + bits.TrailingZeros64(w))[first:][:len(lost)] {
				lost[i] &^= supported
				doubt |= lost[i]
			}
			if doubt == 0 {
				return true
			}
		}
	}
	for i, w := range lost {
		if w != 0 && !e.Keep(x, first+i, ^w, e.Because(side)) {
			return false
		}
	}
	return true
}

func (p *tableBinaryLong) reviseByResidues(e *engine.Store, side int32) bool {
	x, y, m, residues := p.vars[side], p.vars[side^1], &p.matrices[side], p.residues[side]
	others := p.scratch[:m.words]
	clear(others)
	first, last := e.WordRange(y)
	for j := first; j <= last; j++ {
		others[j] = e.Word(y, j)
	}
	e.Charge(4 + len(others) + int(e.Size(x)))
	for i, end := e.WordRange(x); i <= end; i++ {
		var lost uint64
		for w := e.Word(x, i); w != 0; w &= w - 1 {
			a := i<<6 + bits.TrailingZeros64(w)
			if j := int(residues[a]); m.rows[a*len(others)+j]&others[j] != 0 {
				continue
			}
			e.Charge(2 + (last-first)>>2)
			if j := bitset.FirstCommon(others[first:last+1], m.row(a)[first:]); j >= 0 {
				residues[a] = uint16(first + j)
			} else {
				lost |= w & -w
			}
		}
		if lost != 0 && !e.Keep(x, i, ^lost, e.Because(side)) {
			return false
		}
	}
	return true
}
