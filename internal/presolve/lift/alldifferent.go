package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// shortestClique is the fewest variables on which counting pays.
const shortestClique = 4

// AllDifferent adds the counting arguments of allDifferent to variables that
// differ pairwise, or of which at most one takes each value. It keeps every solution.
func AllDifferent(p *edit.Editor) {
	cliquesOfDisequalities(p)
	listsWithUniqueValues(p)
}

func addAllDifferent(p *edit.Editor, vars []flat.Var) {
	p.AddImplied(flat.Different(flat.Unshifted(vars), nil))
}

func cliquesOfDisequalities(p *edit.Editor) {
	var edges [][2]int32
	for i := range p.Rows {
		if r := &p.Rows[i]; r.Relation == flat.Differs && edit.Always(r) && edit.ComparesTwo(r) {
			edges = append(edges, [2]int32{int32(r.Terms[0].Var), int32(r.Terms[1].Var)})
		}
	}
	if len(edges) == 0 || len(edges) > edit.CliqueWork/4 {
		return
	}
	const spare = 200
	room := 2*len(p.Vars) + spare // for the members of all cliques together
	edit.CoverByCliques(len(p.Domains), edges, func(clique []int32, _ int) bool {
		if len(clique) >= shortestClique && room >= 0 {
			room -= len(clique)
			vars := make([]flat.Var, len(clique))
			for i, n := range clique {
				vars[i] = flat.Var(n)
			}
			addAllDifferent(p, vars)
		}
		return true
	})
}

// takers is variables, sorted, of which at most one takes the value.
type takers struct {
	vars  []flat.Var
	value int64
}

func listsWithUniqueValues(p *edit.Editor) {
	sets := findTakers(p)
	containing := map[flat.Lit][]int{}
	for i, set := range sets {
		for _, x := range set.vars {
			containing[flat.EQ(x, set.value)] = append(containing[flat.EQ(x, set.value)], i)
		}
	}
	used, budget := make([]bool, len(sets)), edit.CliqueWork
	// witness returns a set that has every one of vars which may take v.
	witness := func(vars []flat.Var, v int64) (int, bool) {
		able := slices.DeleteFunc(slices.Clone(vars), func(x flat.Var) bool { return !p.Domains[x].Contains(v) })
		budget -= len(vars)
		if len(able) < 2 {
			return -1, true
		}
		for _, i := range containing[flat.EQ(able[0], v)] {
			lacks := func(x flat.Var) bool { _, found := slices.BinarySearch(sets[i].vars, x); return !found }
			if !slices.ContainsFunc(able, lacks) {
				return i, true
			}
		}
		return -1, false
	}
	for i, set := range sets {
		if used[i] || len(set.vars) < shortestClique {
			continue
		}
		distinct := true
		var witnesses []int
		for v := range p.Values(flat.Unshifted(set.vars)).Values() {
			w, found := witness(set.vars, v)
			if distinct = found && budget > 0; !distinct {
				break
			}
			if w >= 0 {
				witnesses = append(witnesses, w)
			}
		}
		if !distinct {
			continue
		}
		for _, w := range witnesses {
			used[w] = true
		}
		addAllDifferent(p, set.vars)
	}
}

// findTakers returns the largest sets first.
func findTakers(p *edit.Editor) []takers {
	var sets []takers
	note := func(lits []flat.Lit) {
		var set takers
		for i, l := range lits {
			l, isValue := p.AsValue(l)
			if !isValue || l.Op != flat.OpEQ || i > 0 && l.Value != set.value {
				return
			}
			set.vars, set.value = append(set.vars, l.Var), l.Value
		}
		slices.Sort(set.vars)
		set.vars = slices.Compact(set.vars)
		sets = append(sets, set)
	}
	for _, c := range p.AtMostOnes {
		note(c.Lits)
	}
	if len(p.Indicators) > 0 {
		meaning := make([]flat.Lit, len(p.Domains))
		for _, ind := range p.Indicators {
			meaning[ind.Var] = ind.Lit
		}
		for i := range p.Rows {
			if r := &p.Rows[i]; p.ExactlyOne(r) {
				lits := make([]flat.Lit, len(r.Terms))
				for k, t := range r.Terms {
					lits[k] = meaning[t.Var]
				}
				note(lits)
			}
		}
	}
	slices.SortStableFunc(sets, func(a, b takers) int { return len(b.vars) - len(a.vars) })
	return sets
}
