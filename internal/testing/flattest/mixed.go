package flattest

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/draw"
)

// Mixed returns a model with items of any kind, on variables that they share freely.
func Mixed(seed uint64) *flat.Model {
	g := newGenerator(seed)
	g.newVar(0, 1)
	least := -g.Int64N(2) * 2
	for range 4 {
		g.newVar(collect.Times(2+g.IntN(7), func() int64 { return least + g.Int64N(5) })...)
	}
	m := g.m
	for range g.IntN(3) {
		switch g.IntN(5) {
		case 0:
			m.Clauses = append(m.Clauses, flat.Clause{Lits: collect.Times(3, g.literal)})
		case 1:
			m.AtMostOnes = append(m.AtMostOnes, flat.AtMostOne{Lits: collect.Times(2, g.literal)})
		case 2:
			m.Indicators = append(m.Indicators, flat.Indicator{Lit: g.literal(), Var: 1})
		case 3:
			terms := g.terms(2, 2)
			m.Rows = append(m.Rows, flat.Row{Terms: terms, Constant: flat.Evaluate(terms, g.planted), Relation: flat.Equal})
		default:
			g.row(3, 3)
		}
	}
	for range 1 + g.IntN(4)/3 {
		m.Globals = append(m.Globals, flat.Global{Body: g.global(least == 0)})
	}
	g.cost(1 + g.Int64N(3))
	return m
}

func (g *generator) small() int64 { return g.Int64N(4) - 1 }

func (g *generator) list(n int) []flat.Var { return collect.Times(n, g.variable) }

// distinct returns up to four different variables.
func (g *generator) distinct(n int) []flat.Var {
	order := g.Perm(4)
	return collect.Times(n, func() flat.Var {
		x := flat.Var(2 + order[0])
		order = order[1:]
		return x
	})
}

func (g *generator) shifted() flat.Shifted { return flat.Shifted{Var: g.variable(), Offset: g.small()} }

func (g *generator) view() flat.View {
	return flat.View{Var: g.variable(), Offset: g.small(), Negated: g.IntN(2) == 0}
}

func (g *generator) except() ir.Domain { return []ir.Domain{nil, ir.Range(0, 0)}[g.IntN(2)] }

// global makes a resource only if no variable is negative.
func (g *generator) global(natural bool) flat.Body {
	task := func() flat.Task { return flat.Task{Start: g.variable(), Length: g.variable(), Height: g.variable()} }
	switch kind := g.IntN(18); {
	case kind == 0:
		return &flat.Maximum{Result: g.view(), List: collect.Times(1+g.IntN(3), g.view)}
	case kind <= 2:
		return g.operation()
	case kind == 3:
		return &flat.Element{Index: g.shifted(), List: g.list(3), Result: g.variable()}
	case kind == 4:
		return &flat.Lookup{Index: g.shifted(), Values: collect.Times(4, g.small), Result: g.variable()}
	case kind == 5:
		return &flat.NValues{List: g.list(3), Except: g.except(), Result: g.variable()}
	case kind == 6:
		return &flat.Parity{Lits: collect.Times(1+g.IntN(4), g.literal), Odd: g.IntN(2) == 0}
	case kind == 7:
		return flat.Different(collect.Times(3, g.shifted), g.except())
	case kind == 8:
		return g.regular()
	case kind == 9:
		vars := g.distinct(4)
		return &constraint.Channel[flat.Var]{X: vars[:1+g.IntN(2)], Y: vars[2:], XBase: g.Int64N(2), YBase: g.Int64N(2)}
	case kind == 10:
		return &constraint.Circuit[flat.Var]{Next: g.distinct(4), Base: g.small(), MayBeEmpty: g.IntN(2) == 0}
	case kind == 11, kind == 12, kind == 17:
		kinds := slices.DeleteFunc(draw.Kinds[flat.Var](), func(kind constraint.Global[flat.Var]) bool {
			_, needsFrame := kind.(constraint.Composite)
			return needsFrame
		})
		return draw.Global(g.Rand, kinds[g.IntN(len(kinds))], 2+g.IntN(2), g.list, g.small)
	case kind == 13 && natural:
		return &constraint.Cumulative[flat.Var]{Tasks: collect.Times(3, task), Capacity: g.variable()}
	case kind == 14 && natural:
		return &flat.Disjunctive{Tasks: collect.Times(2, task)}
	}
	return g.table()
}

func (g *generator) operation() flat.Body {
	c := &flat.Operation{Op: [...]ir.Op{ir.OpMul, ir.OpDiv, ir.OpMod, ir.OpPow}[g.IntN(4)], A: g.variable(), B: g.variable(), Result: g.variable()}
	if g.IntN(2) == 0 {
		g.newVar(1 + g.Int64N(3))
		c.B = flat.Var(len(g.planted) - 1)
	}
	return c
}

func (g *generator) table() flat.Body {
	arity, stars := 1+g.IntN(3), g.IntN(3) == 0
	cells := collect.Times(arity*(1+g.IntN(12)), func() int64 {
		if stars && g.IntN(5) == 0 {
			return ir.Star
		}
		return g.small()
	})
	return &constraint.Table[flat.Var]{List: g.list(arity), Tuples: &ir.Tuples{Arity: arity, Cells: cells}, Conflicts: g.IntN(2) == 0}
}

func (g *generator) regular() flat.Body {
	const states = 3
	transitions := collect.Times(10, func() ir.Transition {
		return ir.Transition{From: g.Int32N(states), To: g.Int32N(states), Value: g.small()}
	})
	return &constraint.Regular[flat.Var]{List: g.list(3), Automaton: &ir.Automaton{States: states, Finals: []int32{1, 2}, Transitions: transitions}}
}

// Schedule returns a machine, and precedences that may lead from its tasks to the cost.
func Schedule(seed uint64) *flat.Model {
	g := newGenerator(seed)
	g.newVar(1, 2)
	for range 4 {
		g.newVar(0, 1, 2, 3, 4)
	}
	m, length := g.m, flat.Var(1)
	for range 4 {
		pair := g.distinct(2)
		terms := []flat.Term{{Coef: 1, Var: pair[0]}, {Coef: -1, Var: pair[1]}, {Coef: g.small(), Var: length}}
		m.Rows = append(m.Rows, flat.Row{Terms: flat.MergeTerms(terms), Constant: g.small(), Relation: flat.Relation(g.IntN(5) / 4)})
	}
	vars := g.distinct(3)
	m.Globals = []flat.Global{{Body: &flat.Disjunctive{Tasks: []flat.Task{{Start: vars[0], Length: length}, {Start: vars[1], Length: length}}}}}
	m.Cost = m.NewVar(ir.Range(0, 4))
	m.Rows = append(m.Rows, flat.Row{Terms: []flat.Term{{Coef: 1, Var: vars[2]}, {Coef: -1, Var: m.Cost}}, Relation: flat.Equal})
	return m
}
