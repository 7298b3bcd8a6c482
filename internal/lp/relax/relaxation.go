// Package relax states a flat model as linear rows over integer columns.
//
// Every solution of the model gives the columns integer values that satisfy every
// row. The reverse need not hold: what has no good linear form is left out.
package relax

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// Kind is what a column stands for.
type Kind uint8

const (
	// Variable is the value of Lit.Var.
	Variable Kind = iota
	// Literal is 1 where Lit holds, else 0.
	Literal
	// Auxiliary is unknown to the model, such as the flow through a transition.
	Auxiliary
	// Objective is the cost in steps: Lit.Var equals Step times the column, plus Lit.Value.
	Objective
)

// Column is an integer unknown of the relaxation.
type Column struct {
	Lit  flat.Lit
	Step int64
	// ID is the column's number before any restriction.
	ID   int32
	Kind Kind
	// Passive marks a column whose relaxed value is no guide: the start of a task, where
	// what counts is the order, or one that only guarded rows have.
	Passive bool
	// Basic marks a column that was so at the latest optimum at ground.
	Basic bool
}

// Decidable reports whether a search gains by giving the column its relaxed value.
func (c *Column) Decidable() bool { return c.Kind != Auxiliary && !c.Passive }

// AtLeast returns the literal that says that the column, which is not auxiliary, is at
// least v. That is above its lower bound, and at most one above its upper bound.
func (c *Column) AtLeast(v int64) flat.Lit {
	switch c.Kind {
	case Literal:
		return c.Lit
	case Objective:
		return flat.GE(c.Lit.Var, c.Step*v+c.Lit.Value)
	}
	return flat.GE(c.Lit.Var, v)
}

// AtMost returns the negation of AtLeast(v+1).
func (c *Column) AtMost(v int64) flat.Lit { return c.AtLeast(v + 1).Not() }

// Of returns the value of the column, which is not auxiliary, when its variable is v.
func (c *Column) Of(v int64) int64 {
	switch {
	case c.Kind == Variable:
		return v
	case c.Kind == Objective:
		return ir.FloorDiv(v-c.Lit.Value, c.Step)
	case c.Lit.Accepts(v):
		return 1
	}
	return 0
}

// Row is a normalised row, and advice on when to use it.
type Row struct {
	exact.Row
	// Guard is a literal without which the row is too weak to be worth solving.
	Guard flat.Lit
	// Initial rows are expected to bind. The others can wait until they are violated.
	Initial bool
	// Tight marks a row that binds at the latest optimum at ground. It stays in the simplex, so
	// that the search can return there.
	Tight bool
	// Cut marks a row that follows from the others and the columns being integers.
	Cut bool
}

// Arc is a step that a circuit may take. Taken is 1 if it does. A node outside the
// circuit takes the arc to itself.
type Arc struct {
	From, To int32
	Taken    exact.Affine
}

// Circuit is the arcs among some nodes, of which one leaves and one enters each.
type Circuit struct {
	Nodes int
	Arcs  []Arc
}

// Task uses Height of a resource from Start for Length. Neither is ever negative.
type Task struct {
	Start, Length, Height exact.Affine
	// With HasTail, Start + Tail is at most the resource's Makespan.
	Tail    int64
	HasTail bool
}

// Resource keeps the heights of the tasks that run at any one time within Capacity.
type Resource struct {
	Tasks    []Task
	Capacity exact.Affine
	Makespan exact.Affine
}

// Relaxation is a linear program, and the structures from which more rows can be cut.
type Relaxation struct {
	Columns []Column
	Box     exact.Box
	Rows    []Row
	// Cost is an equation whose last term is minus the Objective column, which is the
	// last column and in no row. Without an objective it has no terms.
	Cost        exact.Row
	Circuits    []Circuit
	Resources   []Resource
	Networks    []Network
	Extrema     []Extremum
	Quadric     Quadric
	Transitives []Transitive
	// Impossible says that the rows were found to have no integer solution.
	Impossible bool
}

// Optimises reports whether the last column is the objective.
func (r *Relaxation) Optimises() bool { return len(r.Cost.Terms) > 0 }

// eachArcList visits the arcs of each circuit, network and transitive relation.
func (r *Relaxation) eachArcList(visit func(*[]Arc)) {
	for i := range r.Circuits {
		visit(&r.Circuits[i].Arcs)
	}
	for i := range r.Networks {
		visit(&r.Networks[i].Arcs)
	}
	for i := range r.Transitives {
		visit(&r.Transitives[i].Links)
		visit(&r.Transitives[i].Denials)
	}
}

// eachAffine visits the operands of the structures.
func (r *Relaxation) eachAffine(visit func(*exact.Affine)) {
	r.eachArcList(func(arcs *[]Arc) {
		for i := range *arcs {
			visit(&(*arcs)[i].Taken)
		}
	})
	for i := range r.Extrema {
		c := &r.Extrema[i]
		visit(&c.Result)
		for j := range c.Outcomes {
			visit(&c.Outcomes[j].Taken)
		}
	}
	for i := range r.Quadric.Factors {
		visit(&r.Quadric.Factors[i])
	}
	for i := range r.Quadric.Gates {
		visit(&r.Quadric.Gates[i].Rest)
	}
	for i := range r.Resources {
		resource := &r.Resources[i]
		visit(&resource.Capacity)
		visit(&resource.Makespan)
		for j := range resource.Tasks {
			t := &resource.Tasks[j]
			visit(&t.Start)
			visit(&t.Length)
			visit(&t.Height)
		}
	}
}
