package compile

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/propagator/schedule"
)

func (c *compiler) postSetups(b *constraint.Setups[flat.Var]) {
	schedule.Setups(c.Net, b)
	c.postAllDifferent(flat.Different(flat.Unshifted(b.Previous), nil), false)
	c.postByFamily(b.Circuit())
	for i, setup := range b.Setups {
		c.postLookup(&flat.Lookup{Index: flat.Shifted{Var: b.Previous[i]}, Values: b.TimesBefore(i), Result: setup.Length})
		early := []flat.Term{{Coef: 1, Var: setup.Start}, {Coef: 1, Var: setup.Length}, {Coef: -1, Var: b.Tasks[i].Start}}
		early = flat.MergeTerms(early)
		c.postAtMost(engine.True(), early, 0)
		c.postAtMost(engine.EQ(b.Previous[i], int64(i)), flat.Negated(early), 0)
	}
}
