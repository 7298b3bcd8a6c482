package lp

import "github.com/regatta-solver/regatta/internal/lp/exact"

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
