package lp

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp/cuts"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// mostConsequences bounds the memory that probing fills.
const mostConsequences = 2_000_000

// probing finds, by propagation, the implications that clique and implied-bound cuts use.
type probing struct {
	columnsOf    map[engine.Var][]int32
	order        []int32 // the columns, those in most rows first
	consequences int
}

// Probe tries both values of each fractional 0/1 column that it has not tried yet, and
// then of the other 0/1 columns, until the engine's Work reaches the deadline. The
// engine is at ground, after a Propagate that returned Solved. It reports false if
// the ground has failed.
func (p *Propagator) Probe(deadline int64) bool {
	if p.columnsOf == nil {
		p.indexColumns()
	}
	for _, fractionalOnly := range [...]bool{true, false} {
		for _, col := range p.order {
			if p.e.Work() >= deadline || p.consequences > mostConsequences {
				return true
			}
			wanted := p.binary(col) && (!fractionalOnly || p.Fraction(col) > 0)
			if wanted && (!p.probe(col, 1) || !p.probe(col, 0)) {
				return false
			}
		}
	}
	return true
}

func (p *Propagator) binary(col int32) bool { return p.ground.Lo[col] == 0 && p.ground.Hi[col] == 1 }

func (p *Propagator) indexColumns() {
	p.columnsOf = map[engine.Var][]int32{}
	for col, c := range p.program.Columns[:p.solvedColumns()] {
		if c.Kind != relax.Auxiliary && int32(col) != p.unfloored.Col {
			p.columnsOf[c.Lit.Var] = append(p.columnsOf[c.Lit.Var], int32(col))
			p.order = append(p.order, int32(col))
		}
	}
	_, rowsOf := p.Incidence()
	slices.SortStableFunc(p.order, func(a, b int32) int { return len(rowsOf[b]) - len(rowsOf[a]) })
	p.separator.Implications = make(cuts.Implications, 2*p.solvedColumns())
}

// probe reports false if the ground has failed.
func (p *Propagator) probe(col int32, value int64) bool {
	e, known := p.e, &p.separator.Implications[cuts.Set(col, value)]
	l := p.program.Columns[col].AtLeast(1)
	if value == 0 {
		l = l.Not()
	}
	if known.Known || e.IsTrue(l) || e.IsFalse(l) {
		return true
	}
	known.Known = true
	ground := e.Level()
	e.Push()
	possible := e.Set(l, engine.Decided()) && e.Propagate()
	if possible {
		for _, changed := range e.ChangedAbove(ground) {
			p.noteConsequences(known, col, changed.Var)
		}
	}
	e.Backtrack(ground)
	if possible || e.Interrupted() {
		return possible
	}
	return e.Set(l.Not(), engine.Given()) && e.Propagate()
}

func (p *Propagator) noteConsequences(known *cuts.Consequences, probed int32, x engine.Var) {
	columns := p.columnsOf[x]
	p.e.Charge(4 + len(columns))
	for _, col := range columns {
		lo, hi := Bounds(p.e, &p.program.Columns[col])
		switch {
		case col == probed || hi-lo == p.ground.Span(col):
			continue
		case p.binary(col):
			known.Excluded = append(known.Excluded, cuts.Set(col, 1-lo))
		default:
			known.Ranges = append(known.Ranges, cuts.Range{Lo: lo, Hi: hi, Col: col})
		}
		p.consequences++
	}
}
