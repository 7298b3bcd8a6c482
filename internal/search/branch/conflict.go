package branch

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
)

// lastConflict is Algorithms 1 and 2 of Lecoutre, Saïs, Tabary and Vidal,
// "Reasoning from last conflict(s) in constraint programming", 2009.
type lastConflict struct {
	k         int
	testing   []engine.Var
	candidate engine.Var
}

func (lc *lastConflict) clear() { lc.testing, lc.candidate = lc.testing[:0], engine.NoVar }

func (lc *lastConflict) refuted(x engine.Var) {
	if lc.candidate == engine.NoVar && len(lc.testing) < lc.k && !slices.Contains(lc.testing, x) {
		lc.candidate = x
	}
}

func (lc *lastConflict) choose(b *Brancher) engine.Var {
	for _, x := range lc.testing {
		if b.eligible(x) {
			return x
		}
	}
	if x := lc.candidate; x != engine.NoVar && b.eligible(x) {
		lc.testing, lc.candidate = append(lc.testing, x), engine.NoVar
		return x
	}
	lc.clear()
	return engine.NoVar
}

// conflictOrder is conflict ordering search: the variables whose branches have
// failed, latest first. It is a ring through Zero, which is never branched on.
type conflictOrder struct{ older, newer []engine.Var }

func newConflictOrder(vars int) *conflictOrder {
	c := &conflictOrder{make([]engine.Var, vars), make([]engine.Var, vars)}
	c.clear()
	return c
}

func (c *conflictOrder) clear() {
	for x := range c.older {
		c.older[x], c.newer[x] = engine.Var(x), engine.Var(x)
	}
}

func (c *conflictOrder) stamp(x engine.Var) {
	if x == engine.Zero {
		return
	}
	c.newer[c.older[x]], c.older[c.newer[x]] = c.newer[x], c.older[x]
	latest := c.older[engine.Zero]
	c.older[x], c.newer[x] = latest, engine.Zero
	c.newer[latest], c.older[engine.Zero] = x, x
}

func (c *conflictOrder) choose(b *Brancher) engine.Var {
	for x := c.older[engine.Zero]; x != engine.Zero; x = c.older[x] {
		b.e.Charge(2)
		if b.eligible(x) {
			return x
		}
	}
	return engine.NoVar
}
