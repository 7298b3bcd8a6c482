package lp

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
	"github.com/regatta-solver/regatta/internal/lp/simplex"
)

// finestScale is the power of two beyond which a float's digits say nothing.
const finestScale = 52

func (p *Propagator) concludeFromDuals(otherwise Verdict) Verdict {
	p.proved = math.MinInt64
	if !p.program.Optimises() {
		return otherwise
	}
	return p.conclude(p.simplex.Duals(p.entries[:0]), true, otherwise)
}

// conclude sums the rows by their multipliers, with or without the cost, and
// propagates that sum. It returns Conflict, or else the given verdict.
func (p *Propagator) conclude(multipliers []simplex.Entry, withCost bool, otherwise Verdict) Verdict {
	p.entries = multipliers
	if !p.combine(multipliers, withCost) {
		return otherwise
	}
	if !p.enforce() {
		p.Conflicts++
		return Conflict
	}
	if !p.e.Propagate() {
		return Conflict
	}
	return otherwise
}

// combine reports false if the multipliers do not fit into integers.
func (p *Propagator) combine(multipliers []simplex.Entry, withCost bool) bool {
	var weight float64
	most := math.MaxInt16
	if withCost {
		weight, most = float64(p.program.Cost.Norm), finestScale
	}
	for i := range multipliers {
		m := &multipliers[i]
		m.Value = p.read(m.Value)
		weight += math.Abs(m.Value) * float64(p.active[m.Index].Norm)
	}
	scale := exact.Scale(weight, most)
	p.sum.Reset(len(p.program.Columns))
	if scale == 0 || withCost && (scale < 1 || !p.sum.Add(int64(scale), &p.program.Cost)) {
		return false
	}
	terms := 0
	for _, m := range multipliers {
		row := &p.active[m.Index].Row.Row
		multiplier := int64(math.Round(-m.Value * scale))
		if multiplier != 0 && !p.sum.Add(multiplier, row) {
			return false
		}
		terms += len(row.Terms)
	}
	p.e.Charge((terms + 6*len(p.sum.Columns())) / simplexPerWork)
	return true
}

// cheaperBound returns the bound of a column at which its term in the sum is least.
func cheaperBound(box exact.Box, col int32, coef int64) int64 {
	if coef > 0 {
		return box.Lo[col]
	}
	return box.Hi[col]
}

// enforce makes the sum bounds consistent. For the objective column that raises the
// bound on the cost, and for the others it is reduced-cost fixing.
func (p *Propagator) enforce() bool {
	slack := p.sum.Side
	for _, col := range p.sum.Columns() {
		coef := p.sum.Coef(col)
		slack = slack.Minus(exact.Product(coef, cheaperBound(p.box, col, coef)))
	}
	p.beginProof(slack)
	if slack.Negative() {
		return p.e.Fail(p.because(step{}))
	}
	for _, col := range p.sum.Columns() {
		coef, c := p.sum.Coef(col), &p.program.Columns[col]
		size := exact.Abs(coef)
		if !slack.Less(exact.Product(size, p.box.Span(col))) || c.Kind == relax.Auxiliary {
			continue
		}
		room, _ := slack.DivMod(size)
		from := cheaperBound(p.box, col, coef)
		var l engine.Lit
		if coef > 0 {
			l = c.AtMost(from + room)
		} else {
			l = c.AtLeast(from - room)
		}
		if c.Kind == relax.Objective {
			p.proved = from - room
		}
		if !p.e.IsTrue(l) && !p.e.Set(l, p.because(step{col: col, coef: coef, bound: from})) {
			return false
		}
	}
	return true
}
