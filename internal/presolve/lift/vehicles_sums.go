package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// arcSum is the terms of a row that are on arcs: the offset, and the values of the arcs that are taken.
type arcSum struct {
	row    int
	summed map[flat.Var]bool
	values [][]int64 // by layer and arc; nil for a layer that it does not touch
	offset int64
	// A sum that is a budget, times sign, has the rank of that among those of its layer.
	layer, rank int
	sign        int64
}

// readSums finds the rows with arcs from and to half of the visits.
func (f *cycleFleet) readSums() {
	const passes = 8
	room := passes*f.PassWork + mostStored
	for i := 0; i < len(f.Rows) && room > 0; i++ {
		row := &f.Rows[i]
		if !edit.Always(row) || row.Relation == flat.Differs || 2*len(row.Terms) < len(f.optional) || f.Weight(row)*float64(f.graph.places()) > edit.HeavySize {
			continue
		}
		f.Poll()
		k := f.commonLayer(row.Terms)
		if !f.isBroad(row.Terms, k) {
			continue
		}
		room -= len(f.graph.arcs)
		if k != noNode && f.readBudget(i, k) {
			continue
		}
		// A prize for a visit stays a term of its own: on the arcs it would mislead the search for near places.
		sum := f.sumOf(i, k, false)
		if len(sum.summed) >= len(f.optional) {
			f.sums, room = append(f.sums, sum), room-len(f.layers)*len(f.graph.arcs)
		}
	}
}

// meaning returns what a Boolean says of a layer, which may be noNode for any.
func (f *cycleFleet) meaning(x flat.Var, layer int) (l flat.Lit, k, node int) {
	for _, l := range f.meanings[x] {
		at := f.stopOf[l.Var]
		if k, isMember := f.layerOf[at.cycle]; isMember && (layer == k || layer == noNode) {
			return l, k, at.node
		}
	}
	return l, noNode, noNode
}

// commonLayer returns one of which all the terms on arcs speak, or noNode.
func (f *cycleFleet) commonLayer(terms []flat.Term) int {
	for layer := range f.layers {
		isAlien := func(t flat.Term) bool {
			_, own, _ := f.meaning(t.Var, layer)
			_, other, _ := f.meaning(t.Var, noNode)
			return own == noNode && other != noNode
		}
		if !slices.ContainsFunc(terms, isAlien) {
			return layer
		}
	}
	return noNode
}

func (f *cycleFleet) isBroad(terms []flat.Term, layer int) bool {
	tails, heads := map[int]bool{}, map[int64]bool{}
	for _, t := range terms {
		if l, k, node := f.meaning(t.Var, layer); k != noNode {
			tails[f.layers[k].places[node]], heads[l.Value] = true, true
		}
	}
	return 2*min(len(tails), len(heads)) >= len(f.optional)
}

// sumOf reads a row. It takes the terms that only tell travel from rest if it is asked to.
func (f *cycleFleet) sumOf(row, layer int, withVisits bool) arcSum {
	sum := arcSum{row: row, summed: map[flat.Var]bool{}, values: make([][]int64, len(f.layers)), layer: noNode}
	for _, t := range f.Rows[row].Terms {
		lit, k, node := f.meaning(t.Var, layer)
		if k == noNode {
			continue
		}
		l, heads := f.layers[k], f.Domains[lit.Var]
		if _, isVisit := says(f.Editor, lit, l.idle(node)); isVisit && !withVisits {
			continue
		}
		coefficient := t.Coef
		if heads.Contains(l.idle(node)) && lit.Accepts(l.idle(node)) {
			sum.offset, coefficient, lit = sum.offset+t.Coef, -t.Coef, lit.Not()
		}
		if sum.values[k] == nil {
			sum.values[k] = make([]int64, len(f.graph.arcs))
		}
		sum.summed[t.Var] = true
		for v := range heads.Intersect(flat.Accepted(lit)).Values() {
			if a, travels := l.arcOf(node, v); travels {
				i, _ := f.graph.find(a)
				sum.values[k][i] += coefficient
			}
		}
	}
	return sum
}

// readBudget reports whether a sum over one layer is best followed along its list: it has a limit that
// can bind, or is that of one vehicle among several, of which the longest may count.
func (f *cycleFleet) readBudget(row, k int) bool {
	sum, r := f.sumOf(row, k, true), &f.Rows[row]
	steps := sum.values[k]
	rest := f.Activity(slices.DeleteFunc(slices.Clone(r.Terms), func(t flat.Term) bool { return sum.summed[t.Var] }))
	limit := r.Constant - sum.offset - rest.Lo
	sum.layer, sum.rank, sum.sign = k, len(f.budgets[k]), 1
	if slices.Max(steps) <= 0 && r.Relation == flat.Equal {
		steps, limit, sum.sign = collect.Map(steps, func(v int64) int64 { return -v }), rest.Hi+sum.offset-r.Constant, -1
	}
	most := f.graph.heaviest(steps)
	isRead := len(f.layers) > 1 && !rest.Fixed() && len(sum.summed) > f.graph.places()
	if slices.Min(steps) < 0 || limit < 0 || sum.rank == mostBudgets || limit >= most && !isRead {
		return false
	}
	f.budgets[k], f.sums = append(f.budgets[k], budget{steps, min(limit, most)}), append(f.sums, sum)
	return true
}

// stateSums puts a level or a total in the place of each sum.
func (f *cycleFleet) stateSums() {
	levels := f.stateBudgets()
	for _, sum := range f.sums {
		row := &f.Rows[sum.row]
		var term flat.Term
		if sum.layer != noNode {
			term = flat.Term{Coef: sum.sign, Var: levels[sum.rank][sum.layer]}
		} else {
			values := f.zeros()
			for k, own := range sum.values {
				copy(values[k], own)
			}
			term = flat.Term{Coef: 1, Var: f.circuit.total(f.matrices(values, nil))}
		}
		row.Terms = flat.MergeTerms(append(slices.DeleteFunc(slices.Clone(row.Terms), func(t flat.Term) bool { return sum.summed[t.Var] }), term))
		row.Constant -= sum.offset
	}
}
