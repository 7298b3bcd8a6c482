// Package flatten turns a problem into a flat model, and lowers a flat model for
// one kind of search.
//
// Expressions become shared nodes first, so that equal subexpressions get one
// variable or one literal. What plain search and clause learning want in different
// forms stays whole in the model, until [Lower] tabulates or decomposes it.
package flatten

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Target is the kind of search that a model is lowered for.
type Target uint8

const (
	anySearch Target = iota
	// ForMAC tabulates small expressions, for arc consistency.
	ForMAC
	// ForLearning prefers clauses and bounds, which explain well, and gives small
	// resources ordering Booleans.
	ForLearning
)

const (
	evaluationBudget = 3 << 20 // assignments tried for all tables together
	redundancyBudget = 1 << 19 // literals that only help a learner
)

type flattener struct {
	*flat.Model
	target       Target
	strengthen   bool // it may add constraints that others imply
	stop         *atomic.Bool
	origin       flat.Origin
	overFlatVars bool     // the expression in hand names flat variables, and not the problem's
	declared     flat.Var // the number of variables that stand for the problem's, or its cost

	nodes       map[uint64]*node
	nodeCount   uint64
	leaves      []*node // by variable
	constants   map[int64]flat.Var
	indicators  map[flat.Lit]flat.Var
	comparisons map[string]flat.Lit
	sums        map[string]flat.Var
	relations   map[string]*ir.Tuples
	shapes      map[string]*ir.Expr
	valueLists  map[uint64][]int64
	indexed     map[indexedKey]*indexedTuples
	evaluations int64
	redundancy  int64
	boolean     ir.Domain

	successors  map[flat.Var][]flat.Var // x <= each of these
	definitions map[flat.Var][]flat.Var
	spareTerms  []flat.Term
}

func newFlattener(m *flat.Model, target Target, strengthen bool, stop *atomic.Bool) *flattener {
	return &flattener{
		Model: m, target: target, strengthen: strengthen, stop: stop, origin: flat.NoOrigin,
		nodes:       map[uint64]*node{},
		constants:   map[int64]flat.Var{0: flat.Zero},
		indicators:  map[flat.Lit]flat.Var{},
		comparisons: map[string]flat.Lit{},
		sums:        map[string]flat.Var{},
		relations:   map[string]*ir.Tuples{},
		shapes:      map[string]*ir.Expr{},
		valueLists:  map[uint64][]int64{},
		indexed:     map[indexedKey]*indexedTuples{},
		successors:  map[flat.Var][]flat.Var{},
		definitions: map[flat.Var][]flat.Var{},
		evaluations: evaluationBudget,
		redundancy:  redundancyBudget,
		boolean:     ir.Range(0, 1),
	}
}

// Flatten returns the model of a validated problem, or nil once stop is set.
// Without strengthen, the constraints stay as they are written.
func Flatten(p *ir.Problem, strengthen bool, stop *atomic.Bool) *flat.Model {
	defer interrupt.Catch()
	f := newFlattener(flat.NewModel(), anySearch, strengthen, stop)
	f.declare(p)
	f.Rows = make([]flat.Row, 0, len(p.Constraints))
	for i := range p.Constraints {
		f.origin = flat.Origin(i)
		f.post(p.Constraints[i].Body)
	}
	f.origin = flat.NoOrigin
	f.postObjectives(p.Objectives)
	f.markPrimary()
	if stop.Load() {
		return nil
	}
	return f.Model
}

func (f *flattener) postObjectives(objectives []ir.Objective) {
	for i, o := range objectives {
		cost := f.integer(o.Expr, nil) // even a later objective must be defined
		if i > 0 {
			continue
		}
		if o.Maximize {
			cost = f.apply(ir.OpNeg, cost)
		}
		f.require(f.apply(ir.OpEq, f.leaf(f.Cost), cost))
	}
}

// poll abandons the model once stop is set.
func (f *flattener) poll() { interrupt.Poll(f.stop) }

func (f *flattener) newVar(d ir.Domain) flat.Var {
	f.poll()
	if len(d) == 0 {
		f.clause()
		d = ir.Range(0, 0)
	}
	return f.NewVar(d)
}

func (f *flattener) newBool() flat.Lit { return flat.GE(f.newVar(f.boolean), 1) }

func (f *flattener) constant(v int64) flat.Var {
	x, exists := f.constants[v]
	if !exists {
		x = f.newVar(ir.Range(v, v))
		f.constants[v] = x
	}
	return x
}

// clause requires one of the literals to hold. A single one narrows its domain.
func (f *flattener) clause(lits ...flat.Lit) {
	f.poll()
	if slices.ContainsFunc(lits, f.Entails) {
		return
	}
	open := make([]flat.Lit, 0, len(lits))
	for _, l := range lits {
		if !f.Entails(l.Not()) {
			open = append(open, l)
		}
	}
	if len(open) == 1 {
		x := open[0].Var
		if narrowed := f.Domains[x].Intersect(flat.Accepted(open[0])); len(narrowed) > 0 {
			f.Domains[x] = narrowed
			return
		}
		open = nil
	}
	f.Clauses = append(f.Clauses, flat.Clause{Lits: open, Origin: f.origin})
}

// row compares s with 0 wherever a literal holds. It keeps the terms.
func (f *flattener) row(when flat.Lit, s sum, relation flat.Relation) {
	f.Rows = append(f.Rows, flat.Row{When: when, Terms: s.terms, Constant: -s.constant, Relation: relation, Origin: f.origin})
}

func (f *flattener) global(body flat.Body) {
	f.Globals = append(f.Globals, flat.Global{Body: body, Origin: f.origin})
}

func (f *flattener) implied(body flat.Body) {
	f.Globals = append(f.Globals, flat.Global{Body: body, Origin: f.origin, Implied: true})
}

// named returns the variable that an expression names.
func (f *flattener) named(e *ir.Expr) flat.Var {
	if f.overFlatVars {
		return flat.Var(e.Value)
	}
	return f.Vars[e.Value]
}
