package distinct

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Rows forbids a row of cells to occur twice, unless it is one of except. Both are
// given row after row. It acts on two rows once one variable of them is left, and
// looks at the other rows only when a row is that nearly fixed.
func Rows(net *engine.Network, width int, cells []engine.Var, except []int64) {
	if len(cells) > width {
		net.Add(&differentRows{slices.Collect(slices.Chunk(cells, width)), slices.Collect(slices.Chunk(except, width))})
	}
}

type differentRows struct {
	rows   [][]engine.Var
	except [][]int64
}

func (p *differentRows) Subscribe(s *engine.Subscriber) {
	for i, row := range p.rows {
		for _, x := range row {
			s.Notify(engine.Assigned, x, i)
		}
	}
}

// Propagate runs only at the start, for the constants.
func (p *differentRows) Propagate(e *engine.Store) bool {
	return propagator.NotifyAll(e, p, len(p.rows))
}

func (p *differentRows) Notify(e *engine.Store, changed int32) bool {
	row, open := p.rows[changed], 0
	for k := len(row) - 1; k >= 0 && open <= 1; k-- {
		if !e.Fixed(row[k]) {
			open++
		}
	}
	if open > 1 {
		return true
	}
	e.Charge(len(p.rows))
	for i, other := range p.rows {
		if i != int(changed) && !p.separate(e, row, other) {
			return false
		}
	}
	return true
}

// separate acts if two rows agree wherever both are fixed, and at most one variable is not.
func (p *differentRows) separate(e *engine.Store, a, b []engine.Var) bool {
	const none = -1
	open := none
	for k, x := range a {
		switch fixed, otherFixed := e.Fixed(x), e.Fixed(b[k]); {
		case fixed && otherFixed && e.Min(x) == e.Min(b[k]):
		case fixed == otherFixed, open != none:
			return true
		default:
			open = k
		}
	}
	if open != none && !e.Fixed(a[open]) {
		a, b = b, a
	}
	isFixedTo := func(x engine.Var, v int64) bool { return e.Min(x) == v }
	if slices.ContainsFunc(p.except, func(tuple []int64) bool { return slices.EqualFunc(a, tuple, isFixedTo) }) {
		return true
	}
	if open != none && !e.Has(b[open], e.Min(a[open])) {
		return true
	}
	for k := 0; k < len(a) && e.Explaining(); k++ {
		e.Cite(engine.EQ(a[k], e.Min(a[k])))
		if k != open {
			e.Cite(engine.EQ(b[k], e.Min(b[k])))
		}
	}
	if open == none {
		return e.Fail(e.Cited())
	}
	return e.Remove(b[open], e.Min(a[open]), e.Cited())
}
