package lp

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
