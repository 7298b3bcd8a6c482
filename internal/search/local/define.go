package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure/derive"
	"github.com/regatta-solver/regatta/internal/ir"
)

// leaf returns the node of a variable that nothing defines.
func (b *builder) leaf(x flat.Var, movable bool) nodeID {
	d := b.domains[x]
	if d.Min() == d.Max() {
		return b.constant(d.Min())
	}
	grain := max(1, float64(min(d.Max()-d.Min(), 1<<10))/8)
	return b.push(node{kind: kindLeaf, aux: int32(x), value: nearest(d, 0)}, shape{Interval: d.Hull(), grain: grain, movable: movable})
}

// define gives a variable its node, and returns how far that is from having a value in the domain.
func (b *builder) define(def *derive.Definition) (residue nodeID) {
	var needs guards
	x, d := def.Var, b.domains[def.Var]
	exact := b.valueOf(&needs, def)
	gap := b.constant(0)
	if !b.listsOnly(exact, d) {
		gap = b.outside(b.formOf(exact), d)
	}
	b.varNodes[x] = exact
	// An auxiliary variable may stray like the expression that it names, while nothing can overflow.
	mayStray := (b.owners[x] < 0 || x == b.lifted.Cost) && b.bounds(exact).Magnitude() <= 2*d.Hull().Magnitude()
	if b.bounds(gap).Hi > 0 && !mayStray {
		b.varNodes[x] = b.rising(b.formOf(exact), d.Hull(), func(v int64) int64 { return nearest(d, v) })
		b.shapes[b.varNodes[x]].clamps = b.nodes[b.varNodes[x]].kind == kindMapped
	}
	if len(def.Items) > 0 && b.isTest(def) {
		b.tests[x] = def
	}
	return b.allOf(append(needs, gap)...)
}

// listsOnly reports whether a node is a lookup whose entries all lie in a domain.
func (b *builder) listsOnly(id nodeID, d ir.Domain) bool {
	n := &b.nodes[id]
	if n.kind != kindLookup || len(d) == 1 {
		return false
	}
	entries, known := b.entries[n.aux]
	if !known {
		entries = ir.DomainOf(b.tables[n.aux]...)
		b.entries[n.aux] = entries
	}
	return slices.Equal(entries.Intersect(d), entries)
}

// isTest reports whether a definition chooses between two values, by whether its items hold.
func (b *builder) isTest(def *derive.Definition) bool {
	isTerm := func(item flat.Item) bool {
		_, isLiteral := b.demand(item, def.Var)
		return !isLiteral
	}
	if def.Rule == derive.Computed {
		return def.Items[0].Kind == flat.InIndicator
	}
	return b.domains[def.Var].Max()-b.domains[def.Var].Min() == 1 && !slices.ContainsFunc(def.Items, isTerm)
}

func (b *builder) valueOf(needs *guards, def *derive.Definition) nodeID {
	switch {
	case def.Rule == derive.Known:
		return b.varNodes[def.Var]
	case def.Rule != derive.Computed && b.isTest(def):
		return b.tested(def)
	case def.Rule != derive.Computed:
		return b.held(needs, def)
	case def.Table != nil:
		return b.tabulated(def.Table)
	case def.Items[0].Kind == flat.InIndicator:
		return b.linear(kindSum, b.holding(b.indicator(def.Items[0]).Lit))
	case def.Items[0].Kind == flat.InRow:
		return b.rowBound(b.row(def.Items[0]), def, 1)
	}
	return b.globalValue(needs, def.Items[0], def.Var)
}

// supposing builds as though x had the value.
func supposing[T form | nodeID](b *builder, x flat.Var, v int64, build func() T) T {
	own := b.varNodes[x]
	defer func() { b.varNodes[x] = own }()
	b.varNodes[x] = b.constant(v)
	return build()
}

// extreme returns the value that a variable takes if its items allow all, and the sign of the way from there.
func (b *builder) extreme(def *derive.Definition) (value, sign int64) {
	if def.Rule == derive.Least {
		return b.domains[def.Var].Min(), 1
	}
	return b.domains[def.Var].Max(), -1
}

// failing returns the truth that an item fails where the variable has its extreme value.
func (b *builder) failing(def *derive.Definition, item flat.Item) form {
	extreme, _ := b.extreme(def)
	return supposing(b, def.Var, extreme, func() form { return b.itemTruth(item).scaled(-1, 1) })
}

func (b *builder) tested(def *derive.Definition) nodeID {
	var failures form
	for _, item := range def.Items {
		f := b.failing(def, item)
		failures.terms, failures.constant = append(failures.terms, f.terms...), failures.constant+f.constant
	}
	extreme, sign := b.extreme(def)
	return b.linear(kindSum, b.positive(failures).scaled(sign, extreme))
}

// testViolation returns how far a test is from satisfying a literal on its variable.
func (b *builder) testViolation(def *derive.Definition, l flat.Lit) nodeID {
	if def.Rule == derive.Computed && l.Accepts(1) {
		return b.literalViolation(b.indicator(def.Items[0]).Lit)
	}
	if def.Rule == derive.Computed {
		return b.literalViolation(b.indicator(def.Items[0]).Lit.Not())
	}
	extreme, _ := b.extreme(def)
	return supposing(b, def.Var, extreme, func() nodeID {
		holds := l.Accepts(extreme)
		parts := collect.Map(def.Items, func(item flat.Item) nodeID { return b.itemViolation(item, holds) })
		if holds {
			return b.allOf(parts...)
		}
		return b.anyOf(parts...)
	})
}

// held returns the least or the greatest value that some inequalities allow.
func (b *builder) held(needs *guards, def *derive.Definition) nodeID {
	extreme, sign := b.extreme(def)
	bounds := []nodeID{b.constant(extreme)}
	for _, item := range def.Items {
		l, isLiteral := b.demand(item, def.Var)
		if d := b.domains[def.Var]; d.Max()-d.Min() == 1 {
			l.Value = extreme + sign // however it is spelt
		}
		if isLiteral {
			bounds = append(bounds, b.linear(kindSum, b.failing(def, item).scaled(l.Value-extreme, extreme)))
			continue
		}
		if item.Kind == flat.InGlobal {
			bounds = append(bounds, b.globalValue(needs, item, def.Var))
			continue
		}
		bound := b.rowBound(b.row(item), def, sign)
		if !def.Always {
			bound = b.element(b.linear(kindSum, b.holding(b.row(item).When)), bounds[0], bound)
		}
		bounds = append(bounds, bound)
	}
	result, d := b.extremum(bounds, sign < 0), b.domains[def.Var]
	if len(d) == 1 {
		return result
	}
	return b.rising(b.formOf(result), b.bounds(result).Join(d.Hull()), func(v int64) int64 { return rounded(d, v, sign) })
}

// rowBound returns the bound that a row puts on a variable from below or, if sign is negative, from above.
func (b *builder) rowBound(r *flat.Row, def *derive.Definition, sign int64) nodeID {
	// The row, turned so that it bounds the variable on that side, reads sign*x >= f/divisor.
	turn, divisor := int64(1), -sign*flat.Coefficient(r.Terms, def.Var)
	if divisor < 0 {
		turn, divisor = -1, -divisor
	}
	f := form{constant: -turn * r.Constant}
	for _, t := range r.Terms {
		if t.Var == def.Slack {
			least, _ := b.lifted.Range(flat.Term{Coef: turn * t.Coef, Var: t.Var})
			f.constant += least
		} else if t.Var != def.Var {
			b.addTo(&f, turn*t.Coef, b.varNodes[t.Var])
		}
	}
	if divisor == 1 {
		return b.linear(kindSum, f.scaled(sign, 0))
	}
	_, s := b.summing(kindSum, f)
	within := ir.Interval{Lo: ir.CeilDiv(s.Lo, divisor), Hi: ir.CeilDiv(s.Hi, divisor)}.Times(ir.Point(sign))
	return b.rising(f.scaled(sign, 0), within, func(v int64) int64 { return sign * ir.CeilDiv(sign*v, divisor) })
}
