package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// sharedVisits joins the stops of which at most one is visited.
type sharedVisits struct {
	*cycles
	collect.Partition
	first    []int32 // by cycle: the number of its first stop
	shared   map[stop]bool
	required map[stop]bool // one of the stops that it is joined with is visited
	partners collect.Partition
}

func (v *sharedVisits) number(at stop) int32 { return v.first[at.cycle] + int32(at.node) }

func findVisits(r *cycles) *sharedVisits {
	v := &sharedVisits{cycles: r, first: []int32{0}, shared: map[stop]bool{}, required: map[stop]bool{}, partners: collect.NewPartition(len(r.all))}
	for k, c := range r.all {
		v.first = append(v.first, v.first[k]+int32(c.nodes))
	}
	v.Partition = collect.NewPartition(int(v.first[len(r.all)]))
	for i := range r.Rows {
		v.readRow(&r.Rows[i])
	}
	for _, c := range r.AtMostOnes {
		v.join(v.asVisits(c.Lits), false)
	}
	for _, c := range r.Clauses {
		if len(c.Lits) == 2 {
			v.join([]flat.Lit{c.Lits[0].Not(), c.Lits[1].Not()}, false)
		}
	}
	for _, ind := range r.Indicators {
		if lits := r.meanings[ind.Var]; len(lits) == 2 {
			v.join([]flat.Lit{lits[0], lits[1].Not()}, true)
			v.join([]flat.Lit{lits[0].Not(), lits[1]}, true)
		}
	}
	for _, c := range r.Clauses {
		lits := v.asVisits(c.Lits)
		stops := v.stopsOf(lits)
		if len(stops) == len(lits) && !slices.ContainsFunc(stops, func(at stop) bool { return v.Find(v.number(at)) != v.Find(v.number(stops[0])) }) {
			v.join(lits, true)
		}
	}
	return v
}

// readRow takes a count of visits, whatever else the row has.
func (v *sharedVisits) readRow(row *flat.Row) {
	if !edit.Always(row) || row.Relation == flat.Differs {
		return
	}
	for sign := int64(1); sign == 1 || sign == -1 && row.Relation == flat.Equal; sign -= 2 {
		var lits []flat.Lit
		within := ir.Point(sign * row.Constant)
		for _, t := range edit.AppendScaled(nil, sign, row.Terms) {
			own := v.meanings[t.Var]
			if t.Coef < 0 {
				own = collect.Map(own, flat.Lit.Not)
			}
			if t.Unit() && len(own) == 1 {
				lits, within = append(lits, own[0]), within.Minus(ir.Point(min(t.Coef, 0)))
			} else {
				within = within.Minus(v.Activity([]flat.Term{t}))
			}
		}
		if within.Hi == 1 {
			lits = v.asVisits(lits)
			v.join(lits, within.Lo == 1 && row.Relation == flat.Equal && len(v.stopsOf(lits)) == len(lits))
		}
	}
}

// stopsOf returns the stops that the literals say are visited.
func (v *sharedVisits) stopsOf(lits []flat.Lit) (stops []stop) {
	for _, l := range lits {
		at, isSuccessor := v.stopOf[l.Var]
		if !isSuccessor {
			continue
		}
		if loops, either := says(v.Editor, l, v.all[at.cycle].loop(at.node)); either && !loops {
			stops = append(stops, at)
		}
	}
	return stops
}

// join takes literals of which at most one holds. It leaves alone a choice among the stops of one cycle.
func (v *sharedVisits) join(lits []flat.Lit, required bool) {
	stops := v.stopsOf(lits)
	owners := slices.Compact(slices.Sorted(slices.Values(collect.Map(stops, func(at stop) int { return at.cycle }))))
	if len(stops) < 2 || len(owners) < len(stops) {
		return
	}
	for _, at := range stops {
		v.Join(v.number(stops[0]), v.number(at))
		v.partners.Join(int32(stops[0].cycle), int32(at.cycle))
		v.shared[at], v.required[at] = true, v.required[at] || required
	}
}

// fleets groups the cycles that share visits.
func (v *sharedVisits) fleets() (groups [][]int) {
	numbers := map[int32]int{}
	for k := range v.all {
		group := collect.Number(numbers, v.partners.Find(int32(k)))
		if group == len(groups) {
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], k)
	}
	return groups
}

// depotOf returns a node that a cycle does not share, or noNode. One that is never left out will always
// do. The end is the same node, unless a fixed arc leads from another to the start.
func (v *sharedVisits) depotOf(k int) (start, end int) {
	c, alone := v.all[k], true
	var optional, required []int
	for node, x := range c.next {
		switch {
		case v.shared[stop{k, node}]:
			alone = false
		case !v.Domains[x].Contains(c.loop(node)):
			required = append(required, node)
		case !v.Fixed(x):
			optional = append(optional, node)
		}
	}
	for _, node := range required {
		if to := int(v.Min(c.next[node]) - c.base); v.Fixed(c.next[node]) && !v.shared[stop{k, to}] && (!alone || to == required[0]) {
			return to, node
		}
	}
	switch {
	case len(required) > 0:
		return required[0], required[0]
	case len(optional) == 1 || alone && len(optional) > 0:
		return optional[0], optional[0]
	}
	return noNode, noNode
}
