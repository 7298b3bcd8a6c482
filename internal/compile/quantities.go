package compile

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

const (
	// A span of fewValues is kept exact whoever reads them, as that costs next to nothing.
	fewValues = 16
	// copyDepth is how many copies of a variable, one of the other, are looked through.
	copyDepth = 3
)

// findQuantities marks the variables, such as costs and times, of which other items read
// only the bounds. A hole in one is work that prunes nothing.
func findQuantities(m *flat.Model) []bool {
	isQuantity := make([]bool, len(m.Domains))
	for x, d := range m.Domains {
		isQuantity[x] = d.Max()-d.Min() >= fewValues
	}
	eachValueReader(m, func(x flat.Var) { isQuantity[x] = false })
	for range copyDepth {
		eachCopy(m, func(source, copy flat.Var) { isQuantity[source] = isQuantity[source] && isQuantity[copy] })
	}
	return isQuantity
}

// eachValueReader visits the variables whose single values some item looks at.
func eachValueReader(m *flat.Model, visit func(flat.Var)) {
	literals := func(lits ...flat.Lit) {
		for _, l := range lits {
			if l.Op == flat.OpEQ || l.Op == flat.OpNE {
				visit(l.Var)
			}
		}
	}
	for _, c := range m.Clauses {
		literals(c.Lits...)
	}
	for _, c := range m.AtMostOnes {
		literals(c.Lits...)
	}
	for _, ind := range m.Indicators {
		literals(ind.Lit)
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		literals(r.When)
		mayBeTable := r.Relation == flat.Equal && len(r.Terms) == 3 && !allUnit(r.Terms)
		for k := 0; (mayBeTable || r.Relation == flat.Differs) && k < len(r.Terms); k++ {
			visit(r.Terms[k].Var)
		}
	}
	for _, g := range m.Globals {
		switch b := g.Body.(type) {
		case constraint.Composite, *flat.Maximum, constraint.Resource[flat.Var], *flat.Disjunctive, *constraint.NoOverlap[flat.Var]:
		case *constraint.Calendar[flat.Var]:
			visit(b.Choice)
		case *constraint.Setups[flat.Var]:
			for _, x := range b.Previous {
				visit(x)
			}
		case *flat.Lookup:
			if _, isDistance := asDistance(m, b); !isDistance {
				visit(b.Index.Var)
			}
		case *flat.Element:
			visit(b.Index.Var)
		default:
			b.EachOperand(func(x *flat.Var) { visit(*x) })
		}
	}
}

// eachCopy visits the pairs of which the second takes the first one's holes.
func eachCopy(m *flat.Model, visit func(source, copy flat.Var)) {
	for i := range m.Rows {
		if r := &m.Rows[i]; r.Relation == flat.Equal && len(r.Terms) == 2 {
			visit(r.Terms[0].Var, r.Terms[1].Var)
			visit(r.Terms[1].Var, r.Terms[0].Var)
		}
	}
	for _, g := range m.Globals {
		if b, isElement := g.Body.(*flat.Element); isElement {
			for _, entry := range b.List {
				visit(entry, b.Result)
			}
		}
	}
}
