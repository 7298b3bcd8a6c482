package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// A function of two places is read once and stored, up to maxStoredPlaces, and maxStoredCells
// over all types of vehicle. Past either it is kept, and called as needed.
const (
	maxStoredPlaces = 3000
	maxStoredCells  = 4 * maxStoredPlaces * maxStoredPlaces
)

// Total returns the sum of a value, such as a distance, over the legs that are travelled.
//
// Past 3,000 places the model keeps the function, as it does the steps of a [Quantity], and
// calls it from many goroutines. It must then always give the same for the same places, and a
// leg is never taken whose value is past 32 bits. A solve that meets one gives no proof and no bound.
func (r *Routes) Total(value func(from, to int) int) Expr {
	b := builder{name: "Total", mistake: r.mistake}
	if !b.require(value != nil, "needs a function") {
		return b.expr(nil)
	}
	return r.total(&b, r.model.callersLine(), constraint.Matrices{r.read(&b, value, 1)})
}

// TotalBy is [Routes.Total] for a value that depends on the type of the vehicle too.
func (r *Routes) TotalBy(value func(vehicleType, from, to int) int) Expr {
	b := builder{name: "TotalBy", mistake: r.mistake}
	if !b.require(value != nil, "needs a function") {
		return b.expr(nil)
	}
	return r.total(&b, r.model.callersLine(), r.readByType(&b, value))
}

// total returns a hidden variable. The model knows how to derive it, so that it has a value
// also in a solution that is older than it is.
func (r *Routes) total(b *builder, line int, values constraint.Matrices) Expr {
	m := r.model
	b.owner = m.handle()
	if at := slices.IndexFunc(r.totals, func(t *constraint.Total[*ir.Expr]) bool { return slices.Equal(t.Values, values) }); at >= 0 {
		return b.expr(r.totals[at].Result)
	}
	p := m.problem()
	total := &constraint.Total[*ir.Expr]{Next: operands(b, r.next), Result: ir.Var(len(p.Vars)), Values: values}
	if len(values) > 1 {
		total.List = r.lists(b)
	}
	bounds := total.Bounds()
	if !b.require(!bounds.Open(), "may overflow: values must stay within ±2^60") {
		return b.expr(nil)
	}
	name := fmt.Sprintf("%s_total%d", r.name, len(r.totals))
	p.Vars = append(p.Vars, ir.Variable{Name: name, Domain: ir.Union(bounds), Hidden: true})
	m.handle().Derive(len(p.Vars)-1, &ir.Derivation{Inputs: slices.Concat(total.Next, total.List), Value: total.Sum})
	m.addAt(line, Named(r.name, b.constraint("total", total)))
	r.totals = append(r.totals, total)
	return b.expr(total.Result)
}

// readByType returns the matrix of each vehicle, or one if they are all the same.
func (r *Routes) readByType(b *builder, value func(vehicleType, from, to int) int) (all constraint.Matrices) {
	byType := map[int]*constraint.Matrix{}
	for _, t := range r.fleet.Types {
		byType[t] = nil
	}
	for _, t := range slices.Sorted(maps.Keys(byType)) {
		byType[t] = r.read(b, func(from, to int) int { return value(t, from, to) }, len(byType))
	}
	for _, t := range r.fleet.Types {
		all = append(all, byType[t])
	}
	if distinct, _ := all.Distinct(); len(distinct) == 1 {
		return distinct
	}
	return all
}

// read returns the matrix of a function, which is one of so many that are read together.
// It needs cells of its own only if it differs from 0, and from all cells so far, by more than
// a number for each end of a leg.
func (r *Routes) read(b *builder, value func(from, to int) int, together int) *constraint.Matrix {
	places := r.fleet.Places
	if places > maxStoredPlaces || together*places*places > maxStoredCells {
		return r.matrix(constraint.Computed(places, r.watched(value)), nil, nil)
	}
	cells := constraint.Tabulate(places, func(from, to int) int64 {
		if from == to {
			return 0
		}
		return int64(value(from, to))
	})
	b.within([]int64{cells.Bounds.Lo, cells.Bounds.Hi})
	bases := []*constraint.Cells{nil}
	for _, known := range r.matrices {
		if known.Cells != nil && !known.IsComputed() && !slices.Contains(bases, known.Cells) {
			bases = append(bases, known.Cells)
		}
	}
	for _, base := range bases {
		if from, to, fits := cells.Over(base); fits {
			return r.matrix(base, from, to)
		}
	}
	return r.matrix(cells, nil, nil)
}

// watched returns the function, noting in the problem when it gives a value that no leg may have.
func (r *Routes) watched(value func(from, to int) int) func(from, to int) int {
	p := r.model.problem()
	p.Curtailed = cmp.Or(p.Curtailed, new(atomic.Bool))
	curtailed := p.Curtailed
	return func(from, to int) int {
		v := value(from, to)
		if (int64(v) >= constraint.Impassable || int64(v) <= -constraint.Impassable) && !curtailed.Load() {
			curtailed.Store(true)
		}
		return v
	}
}

// matrix returns the one with the given parts.
func (r *Routes) matrix(cells *constraint.Cells, from, to []int64) *constraint.Matrix {
	for _, known := range r.matrices {
		if known.Cells == cells && slices.Equal(known.From, from) && slices.Equal(known.To, to) {
			return known
		}
	}
	m := &constraint.Matrix{Places: r.fleet.Places, Cells: cells, From: from, To: to, Tails: r.tails, Heads: r.heads, Visits: r.items}
	r.matrices = append(r.matrices, m)
	return m
}
