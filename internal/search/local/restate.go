package local

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// restate returns the items of a flat model as a problem over its variables. An ensured item
// stays only if it has a variable that is not decided.
func restate(m *flat.Model, decided []bool, ensured func(flat.Item) bool) *ir.Problem {
	p := &ir.Problem{Vars: collect.Map(m.Domains, func(d ir.Domain) ir.Variable { return ir.Variable{Domain: d} })}
	if m.Cost != flat.NoVar {
		p.Objectives = []ir.Objective{{Expr: m.Cost.Expr()}}
	}
	open := map[flat.Item]bool{}
	m.EachUse(func(in flat.Item, x flat.Var) {
		if !decided[x] && !m.Fixed(x) {
			open[in] = true
		}
	})
	add := func(kind flat.ItemKind, i int, body func() ir.Body) {
		if item := (flat.Item{Index: int32(i), Kind: kind}); ensured == nil || open[item] || !ensured(item) {
			p.Constraints = append(p.Constraints, ir.Constraint{Body: body()})
		}
	}
	for i, g := range m.Globals {
		if !g.Implied {
			add(flat.InGlobal, i, func() ir.Body { return restateGlobal(g.Body) })
		}
	}
	for i, ind := range m.Indicators {
		add(flat.InIndicator, i, func() ir.Body { return equal(ind.Var.Expr(), test(ind.Lit)) })
	}
	defines := map[flat.Var]bool{}
	for i, r := range m.Rows {
		sum := ir.Apply(ir.OpAdd, collect.Map(r.Terms, func(t flat.Term) *ir.Expr { return ir.Apply(ir.OpMul, ir.Const(t.Coef), t.Var.Expr()) })...)
		e := ir.Apply([...]ir.Op{ir.OpLe, ir.OpEq, ir.OpNe}[r.Relation], sum, ir.Const(r.Constant))
		add(flat.InRow, i, func() ir.Body {
			b := r.When.Var
			if r.When == flat.True() {
				return e
			}
			if m.Boolean(b) && !m.Primary[b] && !decided[b] && !defines[b] {
				defines[b] = true
				if r.When.Accepts(0) {
					e = ir.Apply(ir.OpNot, e)
				}
				return ir.All{ir.Apply(ir.OpIff, b.Expr(), e)}
			}
			return ir.Apply(ir.OpImp, test(r.When), e)
		})
	}
	for i, c := range m.Clauses {
		add(flat.InClause, i, func() ir.Body { return ir.Apply(ir.OpOr, collect.Map(c.Lits, test)...) })
	}
	for i, c := range m.AtMostOnes {
		add(flat.InAtMostOne, i, func() ir.Body {
			return ir.Apply(ir.OpLe, ir.Apply(ir.OpAdd, collect.Map(c.Lits, test)...), ir.Const(1))
		})
	}
	return p
}

func test(l flat.Lit) *ir.Expr {
	if l.Op == flat.OpGE {
		return ir.Apply(ir.OpLe, ir.Const(l.Value), l.Var.Expr())
	}
	return ir.Apply([...]ir.Op{flat.OpLE: ir.OpLe, flat.OpEQ: ir.OpEq, flat.OpNE: ir.OpNe}[l.Op], l.Var.Expr(), ir.Const(l.Value))
}

func view(v flat.View) *ir.Expr {
	return ir.Apply(ir.OpAdd, ir.Const(v.Offset), ir.Apply(ir.OpMul, ir.Const(1-2*oneIf(v.Negated)), v.Var.Expr()))
}

func restateGlobal(body flat.Body) ir.Body {
	vars := func(list []flat.Var) []*ir.Expr { return collect.Map(list, flat.Var.Expr) }
	switch c := body.(type) {
	case *flat.Maximum:
		top := ir.Apply(ir.OpSub, ir.Apply(ir.OpMax, collect.Map(c.List, view)...), ir.Const(c.Result.Offset))
		return equal(c.Result.Var.Expr(), ir.Apply(ir.OpMul, ir.Const(1-2*oneIf(c.Result.Negated)), top))
	case *flat.Operation:
		return equal(c.Result.Expr(), ir.Apply(c.Op, c.A.Expr(), c.B.Expr()))
	case *flat.Element:
		return equal(c.Result.Expr(), ir.Element(vars(c.List), c.Index.Expr(), 0))
	case *flat.Lookup:
		return equal(c.Result.Expr(), ir.Element(collect.Map(c.Values, ir.Const), c.Index.Expr(), 0))
	case *flat.NValues:
		return equal(c.Result.Expr(), ir.NValues(vars(c.List), c.Except))
	case *flat.Parity:
		return ir.Apply(ir.OpXor, append(collect.Map(c.Lits, test), ir.Const(oneIf(!c.Odd)))...)
	case *flat.NotAllEqual:
		return ir.Apply(ir.OpLe, ir.Const(2), ir.NValues(vars(c.List), nil))
	case *flat.AllDifferent:
		return &constraint.AllDifferent[*ir.Expr]{List: collect.Map(c.List, flat.Shifted.Expr), Except: c.Except}
	case *flat.Formula:
		return c.Expr.Renamed(func(i int) int { return int(c.Scope[i]) })
	case *flat.Conditional:
		rename := func(e *ir.Expr) *ir.Expr { return e.Renamed(func(i int) int { return int(c.Scope[i]) }) }
		return &ir.Conditional{If: test(c.When), Then: constraint.Rewrite(c.Then, rename)}
	}
	return constraint.Convert(body.(constraint.Global[flat.Var]), flat.Var.Expr)
}
