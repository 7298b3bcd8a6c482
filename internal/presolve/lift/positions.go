package lift

import (
	"maps"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// Positions is [Tours] for local search. It finds rows of variables that list stops in the order of
// their visits: one that has every stop, or one for each vehicle, filled up with a value that stands for the
// depot. It adds lists, from which the variables then follow, with their sums and times. Of a ring it
// only fixes the first stop, after which it is such a row.
func Positions(p *edit.Editor) {
	if len(p.Introduced) > 0 {
		return
	}
	t := &timetable{Editor: p}
	if !t.findStops() {
		return
	}
	t.functions, t.cost = findFunctions(p), structure.Of(p.Model).Cost().Terms
	if !t.findChains() {
		return
	}
	clock, isTimed := t.findClock()
	if !isTimed && !t.isPriced() {
		return
	}
	t.stateLists()
	if isTimed {
		t.stateTimes(clock)
	}
	t.stateSums()
}

// timetable is variables for the stop at each position. A place is the rank of a stop, and the depot comes last.
type timetable struct {
	*edit.Editor
	*functions
	cost     []flat.Term
	spots    map[flat.Var]spot
	stops    []int64 // by place; that of the depot is only of use if padded
	padded   bool
	required map[int64]bool
	chains   [][]flat.Var
	leg      shape // of two neighbours
	circuit  *circuit
	nodes    [][]flat.Var // by chain and position
}

type spot struct{ chain, position int }

func (t *timetable) depot() int { return len(t.stops) - 1 }

// findStops takes the longest list whose members differ, or else the variables whose values are counted.
func (t *timetable) findStops() bool {
	var vars []flat.Var
	var except ir.Domain
	for _, g := range t.Globals {
		switch b := g.Body.(type) {
		case *flat.AllDifferent:
			if len(b.List) > len(vars) && !slices.ContainsFunc(b.List, func(x flat.Shifted) bool { return x.Offset != 0 }) {
				vars, except = collect.Map(b.List, func(x flat.Shifted) flat.Var { return x.Var }), b.Except
			}
		case *constraint.Circuit[flat.Var]:
			return false
		}
	}
	counted, once := t.readCounts()
	if len(counted) > len(vars) {
		vars, except = counted, flat.Without(t.Values(flat.Unshifted(counted)), ir.DomainOf(once...))
	}
	taken := t.Values(flat.Unshifted(slices.DeleteFunc(slices.Clone(vars), func(x flat.Var) bool { return !t.Fixed(x) })))
	vars = slices.DeleteFunc(vars, t.Fixed)
	if len(vars) < fewestStops {
		return false
	}
	values := t.Values(flat.Unshifted(vars))
	padding, stops := values.Intersect(except), flat.Without(flat.Without(values, except), taken)
	t.padded, t.spots = len(padding) > 0, map[flat.Var]spot{}
	if padding.Size() > 1 || stops.Size() < fewestLevels || stops.Size() > int64(len(vars)) || !t.padded && stops.Size() < int64(len(vars)) {
		return false
	}
	t.stops = append(slices.Collect(stops.Values()), 0)
	if t.padded {
		t.stops[t.depot()] = padding.Min()
	}
	for _, x := range vars {
		t.spots[x] = spot{noNode, noNode}
	}
	return true
}

// readCounts notes the values that a row or a clause requires of some variable. It returns the values
// that a row allows once, and the variables that such rows count.
func (t *timetable) readCounts() (counted []flat.Var, once []int64) {
	tests := map[flat.Lit]flat.Lit{} // the test of a value that a literal implies
	note := func(l, implied flat.Lit) {
		if test, is := t.AsValue(implied); is && test.Op == flat.OpEQ && t.Boolean(l.Var) && !t.Boolean(test.Var) {
			tests[t.Normal(l)] = test
		}
	}
	for _, ind := range t.Indicators {
		note(flat.GE(ind.Var, 1), ind.Lit)
	}
	for _, c := range t.Clauses {
		for k := 0; len(c.Lits) == 2 && k < 2; k++ {
			note(c.Lits[k].Not(), c.Lits[1-k])
		}
	}
	common := func(lits []flat.Lit) (all []flat.Lit, agree bool) {
		for _, l := range lits {
			test, known := tests[l]
			if !known {
				test, known = t.AsValue(l)
			}
			all = append(all, test)
			if !known || test.Op != flat.OpEQ || t.Boolean(test.Var) || test.Value != all[0].Value {
				return nil, false
			}
		}
		return all, len(all) >= fewestLevels
	}
	t.required = map[int64]bool{}
	for _, c := range t.Clauses {
		if all, agree := common(c.Lits); agree {
			t.required[all[0].Value] = true
		}
	}
	seen := map[flat.Var]bool{}
	for i := range t.Rows {
		r := &t.Rows[i]
		if len(tests) == 0 || !edit.Always(r) || r.Relation == flat.Differs || r.Constant != 1 || slices.ContainsFunc(r.Terms, func(term flat.Term) bool { return term.Coef != 1 }) {
			continue
		}
		all, agree := common(collect.Map(r.Terms, edit.IsOne))
		for _, test := range all {
			seen[test.Var] = true
		}
		if agree {
			once, t.required[all[0].Value] = append(once, all[0].Value), t.required[all[0].Value] || r.Relation == flat.Equal
		}
	}
	return slices.Sorted(maps.Keys(seen)), once
}

// findChains reports whether functions of two stops link all the variables into rows, in the order of their numbers.
func (t *timetable) findChains() bool {
	after, vars := map[flat.Var][]flat.Var{}, slices.Sorted(maps.Keys(t.spots))
	isCost := map[flat.Var]bool{}
	for _, term := range t.cost {
		isCost[term.Var] = true
	}
	for _, x := range slices.Sorted(maps.Keys(t.of)) {
		f := t.of[x]
		_, first := t.spots[f.inputs[0]]
		_, second := t.spots[f.inputs[1]]
		if first && second && !slices.Contains(after[f.inputs[0]], f.inputs[1]) {
			after[f.inputs[0]] = append(after[f.inputs[0]], f.inputs[1])
			if f.inputs[0] == vars[1] && (t.leg == shape{} || isCost[x]) {
				t.leg = f.shape
			}
		}
	}
	isRing := !t.padded && len(after[vars[0]]) == 2 && slices.Contains(after[vars[0]], vars[len(vars)-1])
	if isRing && len(after) == len(vars)-1 && t.isPriced() {
		t.Restrict(vars[0], ir.DomainOf(t.Min(vars[0])))
		return false
	}
	for _, x := range vars {
		var chain []flat.Var
		for t.spots[x].chain == noNode {
			t.spots[x], chain = spot{len(t.chains), len(chain)}, append(chain, x)
			if len(after[x]) > 1 {
				return false
			}
			if len(after[x]) == 1 {
				x = after[x][0]
			}
		}
		if len(chain) > 0 {
			t.chains = append(t.chains, chain)
		}
	}
	isShort := func(chain []flat.Var) bool { return len(chain) < fewestLevels }
	return !slices.ContainsFunc(t.chains, isShort) && (t.padded || len(t.chains) == 1) && t.leg != shape{}
}

// isPriced reports whether the cost sums the legs.
func (t *timetable) isPriced() bool {
	return slices.ContainsFunc(t.cost, func(term flat.Term) bool {
		return t.of[term.Var].inputs[1] != flat.Zero && t.of[term.Var].shape == t.leg
	})
}

// stateLists takes a stop that nothing is seen to require for optional, unless all the cost is on the rows.
func (t *timetable) stateLists() {
	depot, mayPay := t.depot(), slices.ContainsFunc(t.cost, func(term flat.Term) bool {
		_, onStops := t.spots[t.of[term.Var].inputs[0]]
		return !onStops || t.Min(term.Var)*term.Coef < 0 || t.Max(term.Var)*term.Coef < 0
	})
	var arcs []arc
	visits, places := make([]int, depot), map[int64]int{}
	for from := range depot {
		t.Poll()
		visits[from], places[t.stops[from]], arcs = from, from, append(arcs, arc{from, depot}, arc{depot, from})
		for to := range depot {
			_, defined := t.at(t.leg, t.stops[from], t.stops[to])
			if from != to && defined || from == to && t.padded && mayPay && !t.required[t.stops[from]] {
				arcs = append(arcs, arc{from, to})
			}
		}
	}
	chains := t.chains
	read := func(values []int64) [][]int {
		return collect.Map(chains, func(chain []flat.Var) (route []int) {
			for _, x := range chain {
				if place, isStop := places[values[x]]; isStop {
					route = append(route, place)
				}
			}
			return route
		})
	}
	vehicles := collect.Map(chains, func(chain []flat.Var) vehicle {
		return vehicle{depot, depot, !t.padded || !t.Domains[chain[0]].Contains(t.stops[depot])}
	})
	t.circuit = newLists(t.Editor, newGraph(depot+1, arcs), visits, vehicles, func(_ int, lists ir.Domain) flat.Var { return t.NewVar(lists) }, read, slices.Concat(chains...))
	t.follow()
	if lengths := collect.Map(chains, func(chain []flat.Var) int64 { return int64(len(chain)) }); slices.Min(lengths) < int64(depot) {
		count := collect.Map(t.circuit.arcs, func(a arc) int64 { return int64(min(depot-a.to, 1)) })
		t.circuit.budget(constraint.Matrices{t.circuit.matrix(count, nil)}, lengths)
	}
}

// follow makes the node at each position the successor of the one before, until that is a depot.
func (t *timetable) follow() {
	c := t.circuit
	onward, names := slices.Clone(c.next), collect.Map(c.heads, func(place int32) int64 { return t.stops[place] })
	for node := c.visits; node < len(onward); node++ {
		onward[node] = t.NewVar(ir.DomainOf(int64(node)))
	}
	for k, chain := range t.chains {
		nodes := []flat.Var{c.next[c.visits+k]}
		for position, x := range chain {
			t.Poll()
			if position > 0 {
				nodes = append(nodes, t.NewVar(ir.Range(0, int64(len(onward)-1))))
				t.AddGlobal(flat.NoOrigin, &flat.Element{Index: flat.Shifted{Var: nodes[position-1]}, List: slices.Clone(onward), Result: nodes[position]})
			}
			c.lookUp(x, nodes[position], 0, names)
		}
		t.nodes = append(t.nodes, nodes)
	}
}
