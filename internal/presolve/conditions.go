package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// dropConditions takes the condition off a row that holds without it too, as where two
// variables are equal if an option is present and else both 0. It keeps every solution.
func dropConditions(p *edit.Editor) {
	var conditions []flat.Lit
	under := map[flat.Lit][]*flat.Row{}
	for i := range p.Rows {
		if r := &p.Rows[i]; !edit.Always(r) {
			if under[r.When] == nil {
				conditions = append(conditions, r.When)
			}
			under[r.When] = append(under[r.When], r)
		}
	}
	if len(conditions) == 0 {
		return
	}
	t := newTrial(p)
	for _, when := range conditions {
		if t == nil || !t.try(p, func() { dropCondition(p, t, when, under[when]) }) {
			return
		}
	}
}

func dropCondition(p *edit.Editor, t *trial, when flat.Lit, rows []*flat.Row) {
	if !t.assume(when.Not()) {
		p.Require(when)
	} else {
		for _, r := range rows {
			if t.entails(r) {
				r.When = flat.True()
				p.Changes++
			}
		}
	}
	t.undo()
}

// entails reports whether the row's comparison holds throughout the bounds.
func (t *trial) entails(r *flat.Row) bool {
	sum := t.activity(r.Terms)
	if r.Relation == flat.Differs {
		return !sum.Has(r.Constant)
	}
	return r.Relation.Holds(sum.Lo, r.Constant) && r.Relation.Holds(sum.Hi, r.Constant)
}
