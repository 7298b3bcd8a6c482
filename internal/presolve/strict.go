package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// membership is a variable's place in an allDifferent.
type membership struct {
	global int
	offset int64
}

// strictOrders turns x <= y into x < y where an allDifferent keeps the two apart. That
// shows "x < y" and "y < x" to be each other's negation. It keeps every solution.
func strictOrders(p *edit.Editor) {
	memberships := memberships(p)
	if len(memberships) == 0 {
		return
	}
	for i := range p.Rows {
		r := &p.Rows[i]
		if r.Relation != flat.AtMost || len(r.Terms) != 2 || !r.Terms[0].Unit() || r.Terms[0].Coef != -r.Terms[1].Coef {
			continue
		}
		lesser, greater := r.Terms[0].Var, r.Terms[1].Var
		if r.Terms[0].Coef < 0 {
			lesser, greater = greater, lesser
		}
		// At lesser - greater = Constant, the two would be equal in this list.
		clashes := func(m membership) bool {
			return slices.Contains(memberships[greater], membership{m.global, m.offset + r.Constant})
		}
		if slices.ContainsFunc(memberships[lesser], clashes) {
			r.Constant--
			p.Touch(lesser)
			p.Changes++
		}
	}
}

func memberships(p *edit.Editor) map[flat.Var][]membership {
	memberships := map[flat.Var][]membership{}
	for i, g := range p.Globals {
		different, isAllDifferent := g.Body.(*flat.AllDifferent)
		if !isAllDifferent || len(different.Except) > 0 || g.Implied {
			continue
		}
		for _, x := range different.List {
			if len(memberships[x.Var]) < mostDifferentLists {
				memberships[x.Var] = append(memberships[x.Var], membership{i, x.Offset})
			}
		}
	}
	return memberships
}
