package minizinc

import (
	"cmp"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/machine"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

// config returns the race that the flags ask for, and whether the problem may be presolved.
func (o *options) config(p *ir.Problem) (c race.Config, presolve bool) {
	c = race.Config{Mix: o.mix, Workers: cmp.Or(o.workers, machine.Cores()), Seed: o.seed}
	c.All = o.all && o.solutions != 1 && len(p.Objectives) == 0
	if c.Workers > 1 || o.free || o.mix != "auto" || len(p.Search) == 0 {
		return c, true
	}
	return solve.FollowSearch(p, c)
}
