package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Rise says that To is at least Gap, which is positive, above From wherever When holds.
type Rise struct {
	From, To flat.Var
	Gap      int64
	When     flat.Lit
}

// Paths returns, for each quantity such as a load or a time, rises of which at most one
// leaves each variable, and at most one enters. Those that hold can only form paths. They are
// the arcs of a sequence, or of routes stated in the manner of Miller, Tucker and Zemlin.
func (s *Structure) Paths() [][]Rise {
	return Once(s, func() (paths [][]Rise) {
		onSequence := map[flat.Var]bool{}
		for _, q := range s.Sequences() {
			for i := 0; len(q.Next) <= mostPathNodes && i < len(q.Quantities); i++ {
				rises := s.risesAlong(q, q.Quantities[i])
				for _, r := range rises {
					onSequence[r.From] = true
				}
				paths = append(paths, rises)
			}
		}
		rises := slices.DeleteFunc(s.conditionalRises(), func(r Rise) bool { return onSequence[r.From] })
		return append(paths, connected(s.exclusive(rises))...)
	})
}

func (s *Structure) isModerate(r Rise) bool {
	m := s.model
	return r.Gap > 0 && max(r.Gap, -m.Min(r.From), m.Max(r.From), -m.Min(r.To), m.Max(r.To)) < largestLevel
}

func (s *Structure) risesAlong(q *Sequence, by Quantity) (rises []Rise) {
	// A variable that is the level of two nodes would have two arcs.
	leaves, enters := map[flat.Var]int{}, map[flat.Var]int{}
	for node := range q.Next {
		leaves[by.Leaving[node].Var]++
		enters[by.Arriving[node].Var]++
	}
	for from, next := range q.Next {
		for v := range s.model.Domains[next].Intersect(ir.Range(q.Base, q.Base+int64(len(q.Next))-1)).Values() {
			to := int(v - q.Base)
			r := Rise{by.Leaving[from].Var, by.Arriving[to].Var, by.Step(from, to).Lo, flat.EQ(next, v)}
			if leaves[r.From] == 1 && enters[r.To] == 1 && r.From != r.To && min(r.From, r.To) != flat.Zero && s.isModerate(r) {
				rises = append(rises, r)
			}
		}
	}
	return rises
}

// conditionalRises reads a row on two variables as a difference, with the greater gap if it is an equation.
func (s *Structure) conditionalRises() (rises []Rise) {
	m := s.model
	for i := range m.Rows {
		r := &m.Rows[i]
		from, to, isDifference := differenceIn(r)
		if !isDifference || r.Relation == flat.Differs || !r.Terms[0].Unit() {
			continue
		}
		rise := Rise{From: from, To: to, Gap: -r.Constant, When: r.When}
		if r.Relation == flat.Equal && rise.Gap < 0 {
			rise.From, rise.To, rise.Gap = rise.To, rise.From, -rise.Gap
		}
		if s.isModerate(rise) && !isSettled(m, r.When) {
			rise.When = m.BoundForm(r.When)
			rises = append(rises, rise)
		}
	}
	return rises
}

// exclusive keeps the rises between variables that some item lets have only one rise in,
// and some item only one out.
func (s *Structure) exclusive(rises []Rise) []Rise {
	if len(rises) == 0 {
		return nil
	}
	leaving, entering, packings := map[flat.Var][]flat.Lit{}, map[flat.Var][]flat.Lit{}, map[flat.Lit][]int{}
	for _, r := range rises {
		leaving[r.From], entering[r.To] = append(leaving[r.From], r.When), append(entering[r.To], r.When)
		packings[r.When] = nil
	}
	s.eachPacked(func(l flat.Lit, packing int) {
		if isSettled(s.model, l) {
			return
		}
		l = s.model.BoundForm(l)
		if known, wanted := packings[l]; wanted {
			packings[l] = append(known, packing)
		}
	})
	branching := map[flat.Var]bool{}
	for _, sides := range [...]map[flat.Var][]flat.Lit{leaving, entering} {
		for x, arcs := range sides {
			branching[x] = branching[x] || !s.inOnePacking(arcs, packings)
		}
	}
	return slices.DeleteFunc(rises, func(r Rise) bool { return branching[r.From] || branching[r.To] })
}

// eachPacked visits the literals of each at-most-one, and of each side of a row that is one.
// The numbers that it gives those only rise.
func (s *Structure) eachPacked(visit func(l flat.Lit, packing int)) {
	m := s.model
	for i, c := range m.AtMostOnes {
		for _, l := range c.Lits {
			visit(l, i)
		}
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		if r.When != flat.True() || r.Relation == flat.Differs || slices.ContainsFunc(r.Terms, func(t flat.Term) bool { return !t.Unit() || !m.Boolean(t.Var) }) {
			continue
		}
		sum := m.Activity(r.Terms)
		for side, tight := range [...]bool{r.Constant-sum.Lo <= 1, r.Relation == flat.Equal && sum.Hi-r.Constant <= 1} {
			for k := 0; tight && k < len(r.Terms); k++ {
				l := flat.GE(r.Terms[k].Var, 1)
				if (r.Terms[k].Coef < 0) == (side == 0) {
					l = l.Not()
				}
				visit(l, len(m.AtMostOnes)+2*i+side)
			}
		}
	}
}

// inOnePacking reports whether the arcs are different values of one variable, or different
// members of one of the packings.
func (s *Structure) inOnePacking(arcs []flat.Lit, packings map[flat.Lit][]int) bool {
	common, seen, areValues := slices.Clone(packings[arcs[0]]), map[flat.Lit]bool{}, true
	for _, arc := range arcs {
		if seen[arc] {
			return false
		}
		seen[arc] = true
		areValues = areValues && arc.Var == arcs[0].Var && s.model.ValueForm(arc).Op == flat.OpEQ
		common = slices.DeleteFunc(common, func(packing int) bool {
			_, found := slices.BinarySearch(packings[arc], packing)
			return !found
		})
	}
	return len(arcs) == 1 || areValues || len(common) > 0
}

// connected groups the rises by the quantity that they speak of.
func connected(rises []Rise) (parts [][]Rise) {
	touching := map[flat.Var][]Rise{}
	for _, r := range rises {
		touching[r.From], touching[r.To] = append(touching[r.From], r), append(touching[r.To], r)
	}
	for _, first := range rises {
		var part []Rise
		for pending := []flat.Var{first.From}; len(pending) > 0; pending = pending[1:] {
			x := pending[0]
			for _, r := range touching[x] {
				pending = append(pending, r.From, r.To)
				if r.From == x {
					part = append(part, r)
				}
			}
			delete(touching, x)
		}
		if len(part) > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}
