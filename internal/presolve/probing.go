package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// probe tries both values of each Boolean, and propagates bounds. A value that fails
// goes, as does one of another variable that neither leaves, and a variable that both fix
// becomes a function of the Boolean. It keeps every solution.
func probe(p *edit.Editor) {
	t := newTrial(p)
	if t == nil {
		return
	}
	tied := make([]bool, len(p.Domains))
	for b := range flat.Var(len(tied)) {
		if p.Boolean(b) && !tied[b] && len(t.uses.Of(b)) > 1 && !t.try(p, func() { probeBoolean(p, t, b, tied) }) {
			return
		}
	}
}

func probeBoolean(p *edit.Editor, t *trial, b flat.Var, tied []bool) {
	falseHolds := t.assume(flat.LE(b, 0))
	ifFalse := make(map[flat.Var]ir.Interval, len(t.trail))
	for _, step := range t.trail {
		ifFalse[step.x] = t.bounds[step.x]
	}
	t.undo()
	trueHolds := falseHolds && t.assume(flat.GE(b, 1))
	for k := 0; trueHolds && k < len(t.trail); k++ {
		x := t.trail[k].x
		if other, both := ifFalse[x]; both && x != b && !tied[x] {
			tied[x] = joinCases(p, x, b, other, t.bounds[x])
		}
	}
	t.undo()
	if !falseHolds {
		p.Require(flat.GE(b, 1))
	} else if !trueHolds {
		p.Require(flat.LE(b, 0))
	}
	t.bounds[b] = p.Domains[b].Hull()
}

// joinCases takes the bounds of x for each value of b, and reports whether it tied the two.
func joinCases(p *edit.Editor, x, b flat.Var, ifFalse, ifTrue ir.Interval) bool {
	left := ir.Union(ifFalse, ifTrue)
	if !p.Narrow(x) { // a wide one would search its holes at every step
		left = ir.Domain{left.Hull()}
	}
	p.Restrict(x, left)
	if ifFalse.Lo != ifFalse.Hi || ifTrue.Lo != ifTrue.Hi || ifFalse == ifTrue || p.Infeasible || !p.Light(x) {
		return false
	}
	if max(edit.Abs(ifFalse.Lo), edit.Abs(ifTrue.Lo)) > edit.HeavySize/8 {
		return false
	}
	p.AddEquation(x, ifTrue.Lo-ifFalse.Lo, b, ifFalse.Lo)
	return true
}
