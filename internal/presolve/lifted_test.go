package presolve

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
)

// eachAssignment tries every assignment. It goes from item to item, taking the one with the fewest
// values open, since a lift numbers the variables that decide all others last.
func eachAssignment(m *flat.Model, visit func(values []int64)) {
	scopes := map[flat.Item][]flat.Var{}
	var items []flat.Item
	m.EachUse(func(in flat.Item, x flat.Var) {
		if scopes[in] == nil {
			items = append(items, in)
		}
		scopes[in] = append(scopes[in], x)
	})
	var order []flat.Var
	checks, placed := make([]flat.Model, len(m.Domains)), make([]bool, len(m.Domains))
	place := func(x flat.Var) {
		if !placed[x] {
			order, placed[x] = append(order, x), true
		}
	}
	open := func(in flat.Item) float64 {
		size := 1.0
		if in.Kind == flat.InGlobal && len(m.Introduced) > 0 {
			switch m.Globals[in.Index].Body.(type) {
			case *constraint.Circuit[flat.Var], *constraint.Channel[flat.Var]:
				return 0
			case *constraint.Accumulation[flat.Var]:
				size = 1.0 / (1 << 8) // its arcs are checked one by one
			}
		}
		for _, x := range slices.Compact(slices.Sorted(slices.Values(scopes[in]))) {
			if !placed[x] {
				size *= float64(m.Domains[x].Size())
			}
		}
		if size > 1 && (in.Kind == flat.InClause || in.Kind == flat.InRow && !m.Rows[in.Index].IsEquation()) {
			size *= 1 << 6 // it rules out little
		}
		return size
	}
	place(flat.Zero)
	for len(items) > 0 {
		best, least := 0, math.Inf(1)
		for i, in := range items {
			if size := open(in); size < least {
				best, least = i, size
			}
		}
		for _, x := range scopes[items[best]] {
			place(x)
		}
		checks[len(order)-1].Take(m, items[best].Kind, int(items[best].Index))
		items = slices.Delete(items, best, best+1)
	}
	for x := range m.Domains {
		place(flat.Var(x))
	}
	values, ranks := make([]int64, len(order)), make([]int, len(order))
	for k, x := range order {
		ranks[x] = k
	}
	var assign func(k int)
	assign = func(k int) {
		if k == len(order) {
			visit(values)
			return
		}
		for values[order[k]] = range m.Domains[order[k]].Values() {
			if !breaksAStep(m, values, func(x flat.Var) bool { return ranks[x] <= k }) && checks[k].Holds(values) {
				assign(k + 1)
			}
		}
	}
	if !slices.ContainsFunc(m.Clauses, func(c flat.Clause) bool { return len(c.Lits) == 0 }) {
		assign(0)
	}
}

// breaksAStep reports whether the variables that are set already break an accumulation or a channel on some arc.
func breaksAStep(m *flat.Model, values []int64, isSet func(flat.Var) bool) bool {
	for _, g := range m.Globals {
		b, isChannel := g.Body.(*constraint.Channel[flat.Var])
		for from := 0; isChannel && from < len(b.X) && isSet(b.X[from]); from++ {
			if y := b.Y[values[b.X[from]]-b.YBase]; isSet(y) && values[y]-b.XBase != int64(from) {
				return true
			}
		}
		c, is := g.Body.(*constraint.Accumulation[flat.Var])
		for from := 0; is && from < len(c.Next) && isSet(c.Next[from]); from++ {
			to := int(values[c.Next[from]] - c.Base)
			if isSet(c.Leaving[from]) && isSet(c.Arriving[to]) && !c.Step(from, to).Has(values[c.Arriving[to]]-values[c.Leaving[from]]) {
				return true
			}
		}
	}
	return false
}

// spelling is a way to write routes or machines.
type spelling struct {
	name  string
	plant func(*builder)
	// arrived reports whether the lifted model has what was planted.
	arrived func(*structure.Structure) bool
	// folds says that the lift keeps one of the solutions that differ only in what has no meaning.
	folds bool
}

// hasRoutes takes 0 for any number of lists.
func hasRoutes(lists, quantities int) func(*structure.Structure) bool {
	return func(s *structure.Structure) bool {
		all := s.Sequences()
		return len(all) == 1 && (lists == 0 || len(all[0].Lists) == lists) && len(all[0].Quantities) >= quantities
	}
}

// introduced returns the variables that an extended solution sets.
func introduced(m *flat.Model) (vars []flat.Var) {
	for _, g := range m.Globals {
		switch g.Body.(type) {
		case *constraint.Circuit[flat.Var], *constraint.Sequence[flat.Var]:
			g.Body.EachOperand(func(x *flat.Var) { vars = append(vars, *x) })
		}
	}
	return append(vars, m.Vars...)
}

func project(values []int64, vars []flat.Var) string {
	key := make([]byte, len(vars))
	for i, x := range vars {
		key[i] = byte(values[x])
	}
	return string(key)
}

func TestLiftsKeepTheSolutionsAndFindWhatWasPlanted(t *testing.T) {
	const models = 16
	for _, s := range spellings() {
		t.Run(s.name, func(t *testing.T) {
			arrived := 0
			for seed := range uint64(models) * *seeds / 300 {
				b := newBuilder(seed)
				s.plant(b)
				if seed%3 == 0 { // a rule and a term that have nothing to do with it
					x, y := b.variable(0, 1), b.variable(0, 2)
					b.row(flat.AtMost, 0, difference(y, x)...)
					b.minimise(flat.Term{Coef: 2, Var: b.Cost}, flat.Term{Coef: 1, Var: y})
				}
				if seed%4 == 1 && !s.folds { // which may tell the folded solutions apart
					b.anyItem()
				}
				m := b.done()
				before := checkLift(t, m, s.folds)
				if before > 0 && s.arrived(structure.Of(m)) {
					arrived++
				}
			}
			if arrived < models/3 {
				t.Errorf("it was found in %d of %d models", arrived, models)
			}
		})
	}
}

// checkLift lifts a model, and returns how many solutions it has.
func checkLift(t *testing.T, m *flat.Model, folds bool) int {
	t.Helper()
	written, before, costs := text(m), [][]int64{}, map[string]int64{}
	eachAssignment(m, func(values []int64) {
		solution := m.Restore(slices.Clone(values))
		before, costs[fmt.Sprint(solution)] = append(before, solution), values[m.Cost]
	})
	Lift(m, new(atomic.Bool))
	fail := func(format string, args ...any) {
		t.Helper()
		t.Fatalf("%s\n%s\nbecame\n%s", fmt.Sprintf(format, args...), written, text(m))
	}
	given, after, reached := introduced(m), map[string]int64{}, map[string]bool{}
	eachAssignment(m, func(values []int64) {
		solution := fmt.Sprint(m.Restore(slices.Clone(values)))
		if cost, exists := costs[solution]; !exists || cost != values[m.Cost] {
			fail("%s at cost %d is new", solution, values[m.Cost])
		}
		after[solution], reached[project(values, given)] = values[m.Cost], true
	})
	if optimum(after) != optimum(costs) || !folds && !maps.Equal(after, costs) {
		fail("%d solutions from %d became %d from %d", len(costs), optimum(costs), len(after), optimum(after))
	}
	for _, solution := range before {
		if _, kept := after[fmt.Sprint(solution)]; kept && !reached[project(m.Extend(solution), given)] {
			fail("%v extends to %v, which is no solution", solution, m.Extend(solution))
		}
	}
	return len(before)
}
