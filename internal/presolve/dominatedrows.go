package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// dominatedRows drops an inequality that follows from another row and the bounds of
// the terms in which they differ. It keeps every solution.
func dominatedRows(p *edit.Editor) {
	const passes, mostWork, shortest = 4, 1 << 21, 3
	budget := p.Allowance(passes, mostWork)
	if len(p.Rows) < 2 || p.PassWork > mostWork {
		return
	}
	rows := p.FindUses(&flat.Model{Rows: p.Rows})
	dropped := make([]bool, len(p.Rows))
	for i := range p.Rows {
		weak := &p.Rows[i]
		if weak.Relation != flat.AtMost || len(weak.Terms) < shortest {
			continue
		}
		rarest := slices.MinFunc(weak.Terms, func(a, b flat.Term) int { return len(rows.Of(a.Var)) - len(rows.Of(b.Var)) })
		for _, in := range rows.Of(rarest.Var) {
			if budget <= 0 || dropped[i] {
				break
			}
			budget--
			strong := &p.Rows[in.Index]
			if int(in.Index) == i || dropped[in.Index] || !edit.Always(strong) || strong.Relation == flat.Differs {
				continue
			}
			direction := edit.Sign(flat.Coefficient(strong.Terms, rarest.Var)) * edit.Sign(rarest.Coef)
			if direction > 0 || direction < 0 && strong.Relation == flat.Equal {
				budget -= len(weak.Terms) + len(strong.Terms)
				dropped[i] = mostDifference(p, weak.Terms, direction, strong.Terms)+direction*strong.Constant <= weak.Constant
			}
		}
	}
	p.DropRows(dropped)
}

// mostDifference returns the greatest value of a - factor*b.
func mostDifference(p *edit.Editor, a []flat.Term, factor int64, b []flat.Term) int64 {
	var most int64
	edit.EachCombined(1, a, -factor, b, func(t flat.Term) {
		_, hi := p.Range(t)
		most += hi
	})
	return most
}
