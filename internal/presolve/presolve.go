package presolve

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
	"github.com/regatta-solver/regatta/internal/presolve/lift"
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
	apply func(*edit.Editor)
}

func simplifying() rule { return rule{"simplify", EverySolution, simplify} }

// cheapRules take about one pass over the model each.
func cheapRules() []rule {
	return []rule{
		{"cost", EverySolution, normaliseCost},
		{"gcd", EverySolution, commonFactors},
		{"equivalences", EverySolution, equivalentLiterals},
		{"affine", EverySolution, affine},
		{"indicators", EverySolution, inlineIndicators},
		{"implied-free", EverySolution, impliedFree},
		{"strict-orders", EverySolution, strictOrders},
		{"parallel-rows", EverySolution, parallelRows},
		{"shared-sums", EverySolution, sharedSums},
		{"bounds", EverySolution, tightenBounds},
		{"coefficients", EverySolution, strengthenCoefficients},
		{"dual", AnOptimum, dualFixing},
	}
}

// dearRules run once each.
func dearRules() []rule {
	return []rule{
		{"cycles", EverySolution, refuteCycles},
		{"equations", EverySolution, solveEquations},
		{"shifts", AnOptimum, anchorShifts},
		{"encodings", EverySolution, lift.Encodings},
		{"element", EverySolution, lift.Elements},
		{"quantities", EverySolution, lift.Quantities},
		{"subsumption", EverySolution, subsumeClauses},
		{"dominated-rows", EverySolution, dominatedRows},
		{"probing", EverySolution, probe},
		{"conditions", EverySolution, dropConditions},
		{"subsumption", EverySolution, subsumeClauses},
		{"dominance", AnOptimum, dominatedVariables},
		{"tour", EverySolution, lift.Tours},
		{"lookups", EverySolution, simplifyLookups},
		{"components", AnOptimum, solveComponents},
	}
}

// closingRules hide from the other rules what those look for, so they come last.
// Symmetry is broken before the greedy ones can hide it.
func closingRules() []rule {
	return []rule{
		{"symmetry", AnOptimum, breakSymmetry},
		{"binPacking", EverySolution, lift.Packings},
		{"objective", EverySolution, rewriteObjective},
		{"exactly-one", EverySolution, inlinePicks},
		{"at-most-one", EverySolution, atMostOneCliques},
		{"allDifferent", EverySolution, lift.AllDifferent},
		{"disjunctive", EverySolution, lift.Disjunctive},
		{"machines", EverySolution, lift.Machines},
		{"stacks", EverySolution, lift.Stacks},
	}
}

// runner applies the rules that keep enough, and counts their changes.
type runner struct {
	*edit.Editor
	keep    Keep
	settled map[string]int // by rule: 1 + changes, when it last found nothing
	applied []Applied
}

func newRunner(m *flat.Model, keep Keep, needed []flat.Var, stop *atomic.Bool) *runner {
	if keep == EverySolution {
		needed = m.Vars
	}
	p := &runner{Editor: edit.New(m, needed, stop), keep: keep, settled: map[string]int{}}
	p.Budget = p.Allowance(roundPasses, roundWork)
	return p
}

// Run rewrites the model in place. The variables in needed are not eliminated. The
// model is of no use if stop is set meanwhile.
func Run(m *flat.Model, keep Keep, needed []flat.Var, stop *atomic.Bool) Report {
	return presolve(m, keep, needed, keep == AnOptimum, stop)
}

// RunPart is Run for a part of a problem, which keeps an optimum and is never taken apart further.
func RunPart(m *flat.Model, stop *atomic.Bool) Report {
	return presolve(m, AnOptimum, nil, false, stop)
}

func presolve(m *flat.Model, keep Keep, needed []flat.Var, maySeparate bool, stop *atomic.Bool) Report {
	defer interrupt.Catch()
	before := Measure(m)
	if keep == AsWritten {
		return Report{Before: before, After: before}
	}
	p := newRunner(m, keep, needed, stop)
	p.runAll(dearRules())
	separable := maySeparate && separation(p.Editor) != nil
	for _, r := range closingRules() {
		p.run(r)
	}
	p.Finish()
	return Report{Before: before, After: Measure(m), Rules: p.applied, Separable: separable}
}

// runAll applies the cheap rules, and then each of the others once, with the cheap ones again
// after any that applies.
func (p *runner) runAll(rules []rule) {
	p.run(simplifying())
	p.rounds()
	for _, r := range rules {
		if p.run(r) {
			p.rounds()
		}
	}
}

// rounds applies the cheap rules until none changes the model, or their budget is spent.
func (p *runner) rounds() {
	for range mostRounds {
		changed := false
		for _, r := range cheapRules() {
			if p.Budget <= 0 || p.settled[r.name] == p.Changes+1 {
				continue
			}
			p.Budget -= p.PassWork
			if p.run(r) {
				changed = true
			} else {
				p.settled[r.name] = p.Changes + 1
			}
		}
		if !changed {
			return
		}
	}
}

// run applies a rule if it is allowed, tidies up after it, and reports whether it
// changed the model.
func (p *runner) run(r rule) bool {
	if r.keeps > p.keep || !p.apply(r) {
		return false
	}
	const tidyings = 3 // each may fix variables that earlier items mention
	for range tidyings {
		narrowings := p.Narrowings
		p.Budget -= p.PassWork
		p.apply(simplifying())
		if p.Narrowings == narrowings {
			break
		}
	}
	return true
}

func (p *runner) apply(r rule) bool {
	if p.Infeasible || p.Stop.Load() {
		return false
	}
	before := p.Changes
	r.apply(p.Editor)
	if p.Changes == before {
		return false
	}
	at := slices.IndexFunc(p.applied, func(a Applied) bool { return a.Rule == r.name })
	if at < 0 {
		at, p.applied = len(p.applied), append(p.applied, Applied{Rule: r.name, Keeps: r.keeps})
	}
	p.applied[at].Changes += p.Changes - before
	return true
}
