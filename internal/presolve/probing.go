package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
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
	c := t.split(p, []flat.Lit{flat.LE(b, 0), flat.GE(b, 1)})
	for i, x := range c.vars {
		values, fixed := c.values(i)
		if fixed && len(values) == 2 && x != b && !tied[x] && !p.Fixed(x) && p.Size(flat.Term{Coef: 1, Var: x}) <= edit.HeavySize/8 {
			p.AddEquation(x, values[1]-values[0], b, values[0])
			tied[x] = true
		}
	}
}
