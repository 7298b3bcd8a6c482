package lp

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/relax"
	"github.com/regatta-solver/regatta/internal/lp/simplex"
)

const (
	// leastAdmitted is how many violated rows may enter at once. A large program takes more.
	leastAdmitted = 200
	// A row leaves the simplex once it has been slack at this many optima in a row.
	rowPatience, cutPatience = 100, 20
	// A waiting cut is forgotten once this many optima in a row have satisfied it.
	poolPatience = 400
	// retireEvery is the optima between looks for such rows. Removal costs a factorisation.
	retireEvery = 20
)

type pooledRow struct {
	relax.Row
	length float64
	idle   int // optima since it last bound, or was violated
	active bool
}

// pool is every row, and which of them the simplex has.
type pool struct {
	rows      []*pooledRow
	active    []*pooledRow // by the simplex's row
	terms     int          // in the rows that are not cuts
	optima    int          // since rows were last retired
	violated  []violation
	leaving   []bool
	incidence incidence
}

type violation struct {
	row      *pooledRow
	distance float64
}

func (p *Propagator) fillPool() {
	p.pool = pool{}
	rows := make([]pooledRow, len(p.program.Rows))
	for i, r := range p.program.Rows {
		p.e.Poll()
		rows[i] = pooledRow{Row: r, length: r.Length()}
		p.rows = append(p.rows, &rows[i])
		if !r.Cut {
			p.terms += len(r.Terms)
		}
		if r.Initial || r.Tight {
			p.admit(&rows[i])
		}
	}
	p.program.Rows = nil
}

// sides returns those that bind, and else infinity.
func (r *pooledRow) sides() (lo, hi float64) {
	lo, hi = math.Inf(-1), math.Inf(1)
	if r.LoBinds {
		lo = float64(r.Lo)
	}
	if r.HiBinds {
		hi = float64(r.Hi)
	}
	return lo, hi
}

func (p *Propagator) admit(r *pooledRow) {
	lo, hi := r.sides()
	p.entries = p.entries[:0]
	for _, t := range r.Terms {
		p.entries = append(p.entries, simplex.Entry{Index: t.Col, Value: float64(t.Coef)})
	}
	p.simplex.AddRow(lo, hi, p.entries)
	r.active, r.idle, p.active, p.current = true, 0, append(p.active, r), false
}

// admitViolatedRows gives the simplex the waiting rows that its solution is farthest
// from, and reports whether there were any.
func (p *Propagator) admitViolatedRows() bool {
	p.violated = p.violated[:0]
	scanned := len(p.rows)
	for _, r := range p.rows {
		if r.active || r.Guard.Var != 0 && !p.e.IsTrue(r.Guard) {
			continue
		}
		scanned += len(r.Terms)
		if excess := r.Violation(r.At(p.values)); excess > tolerance*min(r.length, 1/tolerance/100) {
			p.violated = append(p.violated, violation{r, excess / r.length})
		}
	}
	p.e.Charge(scanned / simplexPerWork)
	most := max(leastAdmitted, len(p.active)/2)
	if len(p.violated) > most {
		slices.SortStableFunc(p.violated, func(a, b violation) int { return cmp.Compare(b.distance, a.distance) })
		p.e.Charge(16 * len(p.violated))
	}
	for _, v := range p.violated[:min(most, len(p.violated))] {
		p.admit(v.row)
	}
	return len(p.violated) > 0
}

func (p *Propagator) ageRows() {
	p.optima++
	for i, r := range p.active {
		r.idle++
		if !p.simplex.IsSlack(i) {
			r.idle = 0
		}
	}
	p.e.Charge(len(p.active) / simplexPerWork)
}

func (p *Propagator) retireSlackRows() {
	if p.optima >= retireEvery {
		p.retire(rowPatience, cutPatience)
	}
}

// retire sends the rows that have been slack for that long back to wait, and forgets stale cuts.
func (p *Propagator) retire(rowsAfter, cutsAfter int) {
	p.leaving = p.leaving[:0]
	for _, r := range p.active {
		p.leaving = append(p.leaving, r.Lo < r.Hi && !r.Tight && (r.idle >= rowsAfter || r.Cut && r.idle >= cutsAfter))
	}
	if slices.Contains(p.leaving, true) {
		p.simplex.RemoveRows(p.leaving)
		for i, r := range p.active {
			r.active = !p.leaving[i]
		}
		p.active = slices.DeleteFunc(p.active, func(r *pooledRow) bool { return !r.active })
	}
	for _, r := range p.rows {
		if !r.active {
			r.idle += p.optima
		}
	}
	p.rows = slices.DeleteFunc(p.rows, func(r *pooledRow) bool { return r.Cut && !r.active && r.idle > poolPatience })
	p.e.Charge(len(p.rows))
	p.optima = 0
}
