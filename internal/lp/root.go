package lp

import "github.com/regatta-solver/regatta/internal/lp/exact"

// Root is the latest optimum at ground, by column. Before the first, all is 0.
type Root struct {
	Values, ReducedCosts []float64
	Solved               bool

	basis *Basis
	left  bool // the simplex has solved a node since
}

// Root returns what stays of the solution at ground while the search is elsewhere.
func (p *Propagator) Root() *Root { return &p.root }

// keepRoot follows an optimum at ground.
func (p *Propagator) keepRoot() {
	copy(p.root.Values, p.values)
	for col := range p.solvedColumns() {
		p.root.ReducedCosts[col] = p.ReducedCost(col)
		p.program.Columns[col].Basic = p.simplex.IsBasic(int(col))
	}
	for _, r := range p.active {
		r.Tight = r.idle == 0
	}
	p.root.Solved, p.root.basis = true, p.SaveBasis()
	p.e.Charge(len(p.values))
}

// suggestBasis starts a new simplex from the optimum of the program that this one is part of.
func (p *Propagator) suggestBasis() {
	var columns, rows []int
	for col, c := range p.Columns() {
		if c.Basic {
			columns = append(columns, col)
		}
	}
	for i, r := range p.active {
		if r.Tight {
			rows = append(rows, i)
		}
	}
	p.simplex.Suggest(columns, rows)
}

// followLevel puts the simplex back where it was at ground, when the engine returns there.
func (p *Propagator) followLevel() {
	if p.root.left && !p.e.Explaining() {
		p.RestoreBasis(p.root.basis)
	}
	p.root.left = p.e.Explaining()
}

// Degree returns the number of rows that have a column, without the cuts.
func (p *Propagator) Degree(col int32) int {
	_, rowsOf := p.Incidence()
	return len(rowsOf[col])
}

type incidence struct {
	terms  [][]exact.Term
	rowsOf [][]int32
}

// Incidence returns the terms of the rows that are not cuts, and which of those rows have each column.
func (p *Propagator) Incidence() (terms [][]exact.Term, rowsOf [][]int32) {
	in := &p.incidence
	if in.rowsOf == nil {
		in.rowsOf = make([][]int32, p.solvedColumns())
		for _, r := range p.rows {
			if r.Cut {
				continue
			}
			for _, t := range r.Terms {
				in.rowsOf[t.Col] = append(in.rowsOf[t.Col], int32(len(in.terms)))
			}
			in.terms = append(in.terms, r.Terms)
		}
		p.e.Charge(4 * p.terms)
	}
	return in.terms, in.rowsOf
}
