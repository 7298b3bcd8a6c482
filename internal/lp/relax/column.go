package relax

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// variable returns x in terms of a column.
func (b *builder) variable(x flat.Var) exact.Affine {
	switch a := &b.aliases[x]; {
	case b.model.Fixed(x):
		return exact.Constant(b.model.Min(x))
	case a.indicator:
		return b.literal(a.of)
	case a.exists():
		var c exact.Checked
		y := b.variable(a.of.Var)
		scaled := exact.Affine{Coef: c.Mul(a.factor, y.Coef), Offset: c.AddMul(a.offset, a.factor, y.Offset), Col: y.Col}
		if !c.Overflowed && exact.Abs(scaled.Offset) <= ir.Limit {
			return scaled
		}
	}
	if b.variables[x] == 0 {
		b.variables[x] = b.newColumn(Column{Kind: Variable, Lit: flat.Lit{Var: x}}, b.model.Min(x), b.model.Max(x))
	}
	return exact.Column(b.variables[x])
}

func (b *builder) view(v flat.View) exact.Affine {
	a := b.variable(v.Var)
	if v.Negated {
		a.Coef, a.Offset = -a.Coef, -a.Offset
	}
	a.Offset += v.Offset
	return a
}

// literal returns the truth of l in terms of a column. Literals that mean the same
// within the domain share one.
func (b *builder) literal(l flat.Lit) exact.Affine {
	m, x := b.model, l.Var
	switch {
	case m.Entails(l):
		return exact.Constant(1)
	case m.Entails(l.Not()):
		return exact.Constant(0)
	case l.Op == flat.OpLE || l.Op == flat.OpNE:
		return b.literal(l.Not()).Not()
	case b.aliases[x].exists():
		return b.literal(b.aliases[x].through(l))
	}
	d := m.Domains[x]
	second := d.Ceiling(d.Min() + 1)
	if l.Op == flat.OpGE {
		l.Value = d.Ceiling(l.Value)
	}
	switch {
	case second == d.Max() && l.Value == d.Min():
		return b.literal(flat.EQ(x, second)).Not()
	case d.Max() == d.Min()+1:
		return b.view(flat.View{Var: x, Offset: -d.Min()})
	case l.Value == d.Max():
		l.Op = flat.OpEQ
	case l.Op == flat.OpGE && l.Value == second:
		return b.literal(flat.EQ(x, d.Min())).Not()
	}
	col, known := b.literals[l]
	if !known {
		col = b.newColumn(Column{Kind: Literal, Lit: l}, 0, 1)
		b.literals[l], b.named[x] = col, append(b.named[x], l)
	}
	return exact.Column(col)
}

// choice is a value of a variable, and whether the variable takes it.
type choice struct {
	value int64
	taken exact.Affine
}

// values returns a choice for each value of x, whose domain has at most mostValues.
func (b *builder) values(x flat.Var) []choice {
	var choices []choice
	var total exact.Expression
	for v := range b.model.Domains[x].Values() {
		taken := b.literal(flat.EQ(x, v))
		choices = append(choices, choice{v, taken})
		total.Plus(1, taken)
	}
	if !b.encoded[x] {
		b.encoded[x] = true
		b.require(total.Equals(1))
	}
	return choices
}

// affordValues is afford for that many terms for each value of the variables.
func (b *builder) affordValues(termsEach int64, vars ...flat.Var) bool {
	var values int64
	for _, x := range vars {
		size := b.model.Domains[x].Size()
		if size > mostValues {
			return false
		}
		values += size
	}
	return b.afford(termsEach * values)
}

// hasLiterals reports whether some row already speaks of the values of x.
func (b *builder) hasLiterals(x flat.Var) bool { return len(b.named[b.original(x)]) > 0 }

// hasColumns reports whether some row already speaks of x at all.
func (b *builder) hasColumns(x flat.Var) bool {
	return b.hasLiterals(x) || b.variables[b.original(x)] != 0
}

// original returns the variable at the end of the aliases of x.
func (b *builder) original(x flat.Var) flat.Var {
	for b.aliases[x].exists() {
		x = b.aliases[x].of.Var
	}
	return x
}
