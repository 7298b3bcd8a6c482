package presolve

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
)

// Keep is which of a problem's solutions presolve must leave.
type Keep uint8

const (
	// AsWritten changes nothing.
	AsWritten Keep = iota
	// EverySolution leaves the same solutions over the problem's variables, and
	// takes none of those out.
	EverySolution
	// AnOptimum leaves an optimal solution or, without an objective, any one.
	AnOptimum
)

// Exactly returns the most that a question about every solution allows.
func Exactly(presolve bool) Keep {
	if presolve {
		return EverySolution
	}
	return AsWritten
}

type rule struct {
	name  string
	keeps Keep
	apply func(*presolver)
}

func simplifying() rule { return rule{"simplify", EverySolution, (*presolver).simplify} }

// cheapRules take about one pass over the model each.
func cheapRules() []rule {
	return []rule{
		{"gcd", EverySolution, (*presolver).commonFactors},
		{"equivalences", EverySolution, (*presolver).equivalentLiterals},
		{"affine", EverySolution, (*presolver).affine},
		{"indicators", EverySolution, (*presolver).inlineIndicators},
		{"implied-free", EverySolution, (*presolver).impliedFree},
		{"strict-orders", EverySolution, (*presolver).strictOrders},
		{"parallel-rows", EverySolution, (*presolver).parallelRows},
		{"shared-sums", EverySolution, (*presolver).sharedSums},
		{"bounds", EverySolution, (*presolver).tightenBounds},
		{"coefficients", EverySolution, (*presolver).strengthenCoefficients},
		{"dual", AnOptimum, (*presolver).dualFixing},
	}
}

// dearRules run once each, and the cheap ones again after any that applies.
func dearRules() []rule {
	return []rule{
		{"cycles", EverySolution, (*presolver).refuteCycles},
		{"encodings", EverySolution, (*presolver).valueEncodings},
		{"element", EverySolution, (*presolver).recogniseElements},
		{"subsumption", EverySolution, (*presolver).subsumeClauses},
		{"dominated-rows", EverySolution, (*presolver).dominatedRows},
		{"probing", EverySolution, (*presolver).probe},
		{"dominance", AnOptimum, (*presolver).dominatedVariables},
		{"options", AnOptimum, (*presolver).dominatedOptions},
		{"tour", EverySolution, (*presolver).recogniseTours},
		{"lookups", EverySolution, (*presolver).simplifyLookups},
		{"components", AnOptimum, (*presolver).solveComponents},
		{"halves", AnOptimum, (*presolver).meetInTheMiddle},
	}
}

// closingRules hide from the other rules what those look for, so they come last.
// Symmetry is broken before the greedy ones can hide it.
func closingRules() []rule {
	return []rule{
		{"matrix", EverySolution, (*presolver).matrixLookups},
		{"symmetry", AnOptimum, (*presolver).breakSymmetry},
		{"objective", EverySolution, (*presolver).rewriteObjective},
		{"exactly-one", EverySolution, (*presolver).inlinePicks},
		{"at-most-one", EverySolution, (*presolver).atMostOneCliques},
		{"allDifferent", EverySolution, (*presolver).recogniseAllDifferent},
		{"disjunctive", EverySolution, (*presolver).recogniseDisjunctive},
	}
}

// The rounds of cheap rules may together take this many passes over the model,
// and this much work on a large one.
const (
	roundPasses = 120
	roundWork   = 1 << 23
	mostRounds  = 8
)

// Run rewrites the model in place. The variables in needed are not eliminated. The
// model is of no use if stop is set meanwhile.
func Run(m *flat.Model, keep Keep, needed []flat.Var, stop *atomic.Bool) Report {
	defer interrupt.Catch()
	before := Measure(m)
	if keep == AsWritten {
		return Report{Before: before, After: before}
	}
	p := newPresolver(m, keep, needed, stop)
	p.run(simplifying())
	p.rounds()
	for _, r := range dearRules() {
		if p.run(r) {
			p.rounds()
		}
	}
	for _, r := range closingRules() {
		p.run(r)
	}
	p.finish()
	return Report{Before: before, After: Measure(m), Rules: p.applied}
}

// rounds applies the cheap rules until none changes the model, or their budget is spent.
func (p *presolver) rounds() {
	for range mostRounds {
		changed := false
		for _, r := range cheapRules() {
			if p.budget <= 0 || p.settled[r.name] == p.changes+1 {
				continue
			}
			p.budget -= p.size
			if p.run(r) {
				changed = true
			} else {
				p.settled[r.name] = p.changes + 1
			}
		}
		if !changed {
			return
		}
	}
}

// run applies a rule if it is allowed, tidies up after it, and reports whether it
// changed the model.
func (p *presolver) run(r rule) bool {
	if r.keeps > p.keep || !p.apply(r) {
		return false
	}
	const tidyings = 3 // each may fix variables that earlier items mention
	for range tidyings {
		narrowings := p.narrowings
		p.budget -= p.size
		p.apply(simplifying())
		if p.narrowings == narrowings {
			break
		}
	}
	return true
}

func (p *presolver) apply(r rule) bool {
	if p.infeasible || p.stop.Load() {
		return false
	}
	before := p.changes
	r.apply(p)
	if p.changes == before {
		return false
	}
	at := slices.IndexFunc(p.applied, func(a Applied) bool { return a.Rule == r.name })
	if at < 0 {
		at, p.applied = len(p.applied), append(p.applied, Applied{Rule: r.name, Keeps: r.keeps})
	}
	p.applied[at].Changes += p.changes - before
	return true
}
