package flat

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Origin is the index of the problem's constraint that an item came from.
type Origin int32

// NoOrigin marks an item of the objective, or one derived from several constraints.
const NoOrigin Origin = -1

// Model is a flat problem. Each of its solutions gives one of the problem, through
// [Model.Restore].
type Model struct {
	// Domains is indexed by variable. None is empty: a model without solutions has
	// an empty clause.
	Domains []ir.Domain
	// Primary marks the problem's variables that others are not known to define. It
	// is advice for the search.
	Primary []bool
	// Vars maps the problem's variables. Those known to be equal share one.
	Vars []Var
	// Cost is the first objective, negated if that is maximised, or NoVar. An
	// ordinary item defines it.
	Cost Var

	// Canonical switches on the items that only break symmetry. With it false, the
	// model has the solutions that those exclude too.
	Canonical Lit

	Clauses    []Clause
	AtMostOnes []AtMostOne
	Rows       []Row
	Indicators []Indicator
	Globals    []Global

	// Orders is advice for the search.
	Orders []Order
	// Eliminated lists the variables that presolve took out, in that order.
	Eliminated []Elimination
	// Introduced sets the variables that lifts have added and that no item defines, given those
	// of the problem. It is valid only while no later rule has renamed any of them.
	Introduced []func(values []int64)
}

// Clause requires one of its literals to hold.
type Clause struct {
	Lits   []Lit
	Origin Origin
}

// AtMostOne forbids two of its literals to hold.
type AtMostOne struct {
	Lits   []Lit
	Origin Origin
}

// Relation is how a row compares its sum with its constant.
type Relation uint8

// The relations of a row.
const (
	AtMost Relation = iota
	Equal
	Differs
)

// Row compares a sum with a constant wherever When holds. Its terms are sorted by
// variable, one to each, and none is 0. No partial sum of them, with or without
// the constant, overflows within the domains.
type Row struct {
	When     Lit
	Terms    []Term
	Constant int64
	Origin   Origin
	Relation Relation
}

// Indicator makes Var, whose domain is within 0..1, equal to the truth of Lit.
type Indicator struct {
	Lit    Lit
	Var    Var
	Origin Origin
}

// Global is a constraint with a propagator of its own.
type Global struct {
	Body   Body
	Origin Origin
	// Implied says that other items enforce it, and that it is there to filter more.
	Implied bool
	// Restated is advice: other items give a linear relaxation all that this one would.
	Restated bool
	// Paired says that other items enforce the changeovers of a machine, pair by pair.
	Paired bool
}

// Order is a Boolean that is 1 when the task at First runs before the one at Second.
type Order struct{ Bool, First, Second Var }

// Elimination says how to recover a variable that occurs in no item: it is the
// sum of Terms and Constant where When holds, and else 0.
type Elimination struct {
	When     Lit
	Var      Var
	Terms    []Term
	Constant int64
}

// NewModel returns a model that has only the variable Zero.
func NewModel() *Model {
	m := &Model{Cost: NoVar}
	m.NewVar(ir.Range(0, 0))
	return m
}

// NewVar adds a variable, whose domain must not be empty.
func (m *Model) NewVar(d ir.Domain) Var {
	m.Domains = append(m.Domains, d)
	m.Primary = append(m.Primary, false)
	return Var(len(m.Domains) - 1)
}

// DropItems frees the constraints, and leaves a relaxation that still restores solutions.
func (m *Model) DropItems() {
	m.Clauses, m.AtMostOnes, m.Rows, m.Indicators, m.Globals = nil, nil, nil, nil, nil
}

// Min returns the least value of x.
func (m *Model) Min(x Var) int64 { return m.Domains[x].Min() }

// Max returns the greatest value of x.
func (m *Model) Max(x Var) int64 { return m.Domains[x].Max() }

// Fixed reports whether x has one value.
func (m *Model) Fixed(x Var) bool { return m.Min(x) == m.Max(x) }

// Boolean reports whether x has the values 0 and 1, and no other.
func (m *Model) Boolean(x Var) bool { return m.Min(x) == 0 && m.Max(x) == 1 }

// Entails reports whether the literal holds throughout the domain of its variable.
func (m *Model) Entails(l Lit) bool {
	d := m.Domains[l.Var]
	if l.Op == OpNE && len(d) == 1 {
		return l.Value < d[0].Lo || l.Value > d[0].Hi
	}
	if l.Op == OpNE {
		return !d.Contains(l.Value)
	}
	return l.Accepts(d.Min()) && l.Accepts(d.Max())
}

// Restore gives the eliminated variables their values in an assignment of the
// model, and returns the problem's assignment.
func (m *Model) Restore(values []int64) []int64 {
	for i := len(m.Eliminated) - 1; i >= 0; i-- {
		e := &m.Eliminated[i]
		values[e.Var] = 0
		if e.When.Accepts(values[e.When.Var]) {
			values[e.Var] = e.Constant + Evaluate(e.Terms, values)
		}
	}
	return valuesOf(m.Vars, values)
}

// Extend is the inverse of Restore, for a lifted model. A variable that is neither the
// problem's nor introduced gets its least value, and is left to its definition.
func (m *Model) Extend(solution []int64) []int64 {
	values := collect.Map(m.Domains, ir.Domain.Min)
	for i, x := range m.Vars {
		values[x] = solution[i]
	}
	for _, set := range m.Introduced {
		set(values)
	}
	return values
}
