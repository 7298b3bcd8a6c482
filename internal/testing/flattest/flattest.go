// Package flattest makes tiny random flat models, and solves them by brute force.
package flattest

import (
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Solutions returns every assignment that satisfies the items, by their definitions.
// The cost, if there is one, is the last variable and is defined by the last row.
func Solutions(m *flat.Model) [][]int64 {
	var solutions [][]int64
	values, checks := make([]int64, len(m.Domains)), ChecksOf(m)
	var assign func(x flat.Var)
	assign = func(x flat.Var) {
		switch {
		case x > 0 && !checks.Pass(x-1, values):
		case x == m.Cost:
			definition := m.Rows[len(m.Rows)-1]
			values[x] = flat.Evaluate(definition.Terms[:len(definition.Terms)-1], values) - definition.Constant
			assign(x + 1)
		case int(x) < len(values):
			for values[x] = range m.Domains[x].Values() {
				assign(x + 1)
			}
		default:
			solutions = append(solutions, slices.Clone(values))
		}
	}
	assign(0)
	return solutions
}

type generator struct {
	*rand.Rand
	m       *flat.Model
	planted []int64 // an assignment that the rows are made to allow
}

func newGenerator(seed uint64) *generator {
	return &generator{Rand: rand.New(rand.NewPCG(seed, 14)), m: flat.NewModel(), planted: []int64{0}}
}

func (g *generator) newVar(values ...int64) {
	g.m.NewVar(ir.DomainOf(values...))
	g.planted = append(g.planted, values[g.IntN(len(values))])
}

func (g *generator) variable() flat.Var { return flat.Var(1 + g.IntN(len(g.planted)-1)) }

func (g *generator) literal() flat.Lit {
	x := g.variable()
	return flat.Lit{Var: x, Op: flat.Op(g.IntN(4)), Value: g.m.Min(x) + g.Int64N(g.m.Max(x)-g.m.Min(x)+1)}
}

func (g *generator) terms(n int, largest int64) []flat.Term {
	return flat.MergeTerms(collect.Times(n, func() flat.Term { return flat.Term{Coef: g.Int64N(2*largest+1) - largest, Var: g.variable()} }))
}

func (g *generator) row(terms int, largest int64) {
	r := flat.Row{Terms: g.terms(terms, largest)}
	r.Constant = flat.Evaluate(r.Terms, g.planted)
	if g.IntN(4) == 0 {
		r.Relation = flat.Equal
	} else {
		r.Constant += g.Int64N(largest + 1)
	}
	if g.IntN(5) == 0 {
		r.When = g.literal()
	}
	g.m.Rows = append(g.m.Rows, r)
}

func (g *generator) cost(largest int64) {
	terms, offset := g.terms(2*len(g.planted), largest), g.Int64N(9)
	reach := g.m.Activity(terms)
	g.m.Cost = g.m.NewVar(ir.Range(reach.Lo-offset, reach.Hi-offset))
	g.m.Rows = append(g.m.Rows, flat.Row{Terms: append(terms, flat.Term{Coef: -1, Var: g.m.Cost}), Constant: offset, Relation: flat.Equal})
}

// Linear returns rows, clauses and a cost. Coefficients or values may be so large that
// sums come near the limit of the integers.
func Linear(seed uint64) *flat.Model {
	g := newGenerator(seed)
	magnitudes := [...][2]int64{{1, 0}, {9, 0}, {9, 0}, {100, 0}, {1 << 20, 0}, {1 << 40, 0}, {1 << 54, 0}, {9, 1 << 52}, {1 << 25, 1 << 30}}
	magnitude := magnitudes[g.IntN(len(magnitudes))]
	largest, shift := magnitude[0], magnitude[1]
	for range 7 {
		domains := [...][]int64{{0, 1}, {0, 1}, {0, 1}, {shift, shift + 1, shift + 2, shift + 3}, {-2, 0, 3}}
		g.newVar(domains[g.IntN(len(domains))]...)
	}
	for range 2 + g.IntN(3) {
		g.row(3+g.IntN(6), largest)
	}
	for range g.IntN(3) {
		g.m.Clauses = append(g.m.Clauses, flat.Clause{Lits: collect.Times(3, g.literal)})
	}
	g.cost(largest)
	return g.m
}
