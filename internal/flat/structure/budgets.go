package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
)

// readBudgets takes the rows, clauses and at-most-ones on the choices of several activities.
// Other variables in a row count for the least that they may.
func (r *scheduleReader) readBudgets() {
	for item, scope := range r.Items() {
		if r.Covers(item) || r.anyTime(scope) || !slices.ContainsFunc(scope, r.isChoice) {
			continue
		}
		exact := !slices.ContainsFunc(scope, func(x flat.Var) bool { return !r.isChoice(x) })
		switch m := r.m; {
		case item.Kind == flat.InRow && (exact || m.Rows[item.Index].When == flat.True()) && m.Rows[item.Index].Relation != flat.Differs:
			row := &m.Rows[item.Index]
			r.addSum(row.When, row.Terms, row.Constant)
			if row.Relation == flat.Equal {
				r.addSum(row.When, flat.Negated(row.Terms), -row.Constant)
			}
		case item.Kind == flat.InClause && exact:
			r.addCount(m.Clauses[item.Index].Lits, -1)
		case item.Kind == flat.InAtMostOne && exact:
			r.addCount(m.AtMostOnes[item.Index].Lits, 1)
		default:
			continue
		}
		r.cover(item, exact)
	}
}

func (r *scheduleReader) isChoice(x flat.Var) bool {
	return r.owner[x] != nobody && r.decides(int(r.owner[x]), x)
}

// addSum adds the budget that terms <= limit wherever a literal holds.
func (r *scheduleReader) addSum(when flat.Lit, terms []flat.Term, limit int64) {
	var spenders []ByMode
	if !r.m.Entails(when) {
		excess := max(0, r.m.Activity(terms).Hi-limit)
		spenders = append(spenders, r.byMode(max(int(r.owner[when.Var]), 0), when.Var, func(v int64) int64 { return -excess * oneIf(!when.Accepts(v)) }))
	}
	for _, t := range terms {
		if !r.isChoice(t.Var) {
			least, _ := r.m.Range(t)
			limit -= least
		} else {
			spenders = append(spenders, r.byMode(int(r.owner[t.Var]), t.Var, func(v int64) int64 { return t.Coef * v }))
		}
	}
	r.addBudget(spenders, limit)
}

// addCount adds the budget that at most one literal holds or, with the sign -1, at least one.
func (r *scheduleReader) addCount(lits []flat.Lit, sign int64) {
	var spenders []ByMode
	for _, l := range lits {
		if r.m.Fixed(l.Var) && !r.m.Entails(l) {
			continue
		}
		spenders = append(spenders, r.byMode(max(int(r.owner[l.Var]), 0), l.Var, func(v int64) int64 { return sign * oneIf(l.Accepts(v)) }))
	}
	r.addBudget(spenders, sign)
}

// byMode returns a function of one of an activity's choices.
func (r *scheduleReader) byMode(a int, x flat.Var, f func(int64) int64) ByMode {
	modes := r.Activities[a].Modes
	values := make([]int64, len(modes))
	for k := range modes {
		v, _ := r.constantOf(a, &modes[k], x)
		values[k] = f(v)
	}
	return ByMode{a, values}
}

// addBudget lists each activity once. It leaves out a budget that no modes can exceed.
func (r *scheduleReader) addBudget(spenders []ByMode, limit int64) {
	slices.SortStableFunc(spenders, func(a, b ByMode) int { return a.Activity - b.Activity })
	merged := spenders[:0]
	for _, s := range spenders {
		last := len(merged) - 1
		if last < 0 || merged[last].Activity != s.Activity {
			merged = append(merged, s)
			continue
		}
		for k, v := range s.Values {
			merged[last].Values[k] += v
		}
	}
	var most int64
	for _, s := range merged {
		most += slices.Max(s.Values)
	}
	if most > limit {
		r.Budgets = append(r.Budgets, Budget{merged, limit})
	}
}

func (r *scheduleReader) readTies() {
	numbers := map[flat.Var]int{}
	for a := range r.Activities {
		for _, x := range r.Activities[a].vars {
			if !r.tied[x] {
				continue
			}
			k := collect.Number(numbers, x)
			if k == len(r.Ties) {
				r.Ties = append(r.Ties, nil)
			}
			r.Ties[k] = append(r.Ties[k], r.byMode(a, x, func(v int64) int64 { return v }))
		}
	}
	for _, tie := range r.Ties {
		for _, member := range tie {
			a := &r.Activities[member.Activity]
			a.Ties = append(a.Ties, Membership{tie, member.Values})
		}
	}
}
