package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// tightenBounds narrows each variable to what its rows, and the functions that it is
// an operand or the result of, allow. It keeps every solution.
func tightenBounds(p *edit.Editor) {
	for i := range p.Rows {
		boundByRow(p, &p.Rows[i])
	}
	for _, g := range p.Globals {
		switch b := g.Body.(type) {
		case *flat.Maximum:
			boundByMaximum(p, b)
		case *flat.Element:
			boundBySelection(p, b.Index, len(b.List), b.Result, func(at int64) ir.Interval { return p.Domains[b.List[at]].Hull() })
		case *flat.Lookup:
			boundBySelection(p, b.Index, len(b.Values), b.Result, func(at int64) ir.Interval { return ir.Point(b.Values[at]) })
		}
	}
}

func boundByRow(p *edit.Editor, r *flat.Row) {
	if !edit.Always(r) || r.Relation == flat.Differs {
		return
	}
	sum := p.Activity(r.Terms)
	for _, t := range r.Terms {
		lo, hi := p.Range(t)
		if most := lo + r.Constant - sum.Lo; most < hi {
			p.Require(edit.Compared(t.Coef, t.Var, flat.AtMost, most))
		}
		if least := hi + r.Constant - sum.Hi; r.Relation == flat.Equal && least > lo {
			p.Require(edit.Compared(-t.Coef, t.Var, flat.AtMost, -least))
		}
	}
}

func viewHull(p *edit.Editor, v flat.View) ir.Interval {
	if v.Negated {
		return ir.Interval{Lo: v.Offset - p.Max(v.Var), Hi: v.Offset - p.Min(v.Var)}
	}
	return ir.Interval{Lo: v.Offset + p.Min(v.Var), Hi: v.Offset + p.Max(v.Var)}
}

func requireAtMost(p *edit.Editor, v flat.View, most int64) {
	if v.Negated {
		p.Require(flat.GE(v.Var, v.Offset-most))
	} else {
		p.Require(flat.LE(v.Var, most-v.Offset))
	}
}

func boundByMaximum(p *edit.Editor, b *flat.Maximum) {
	top := viewHull(p, b.List[0])
	for _, v := range b.List {
		requireAtMost(p, v, viewHull(p, b.Result).Hi)
		top = top.Max(viewHull(p, v))
	}
	requireAtMost(p, b.Result, top.Hi)
	requireAtMost(p, b.Result.Neg(), -top.Lo)
}

// boundBySelection keeps an index within its list, and the result within the entries
// that it may select.
func boundBySelection(p *edit.Editor, index flat.Shifted, length int, result flat.Var, entry func(at int64) ir.Interval) {
	const mostEntries = 1 << 12
	p.Require(flat.GE(index.Var, -index.Offset))
	p.Require(flat.LE(index.Var, int64(length)-1-index.Offset))
	if p.Infeasible || p.Domains[index.Var].Size() > mostEntries {
		return
	}
	hull := ir.Nothing()
	for v := range p.Domains[index.Var].Values() {
		hull = hull.Join(entry(v + index.Offset))
	}
	p.Require(flat.GE(result, hull.Lo))
	p.Require(flat.LE(result, hull.Hi))
}
