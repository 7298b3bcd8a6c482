package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// slice is the work between looks at the stop signal.
const slice = 1 << 18

// Proposer searches lists or orders.
type Proposer interface {
	// Adopt takes a better solution from the board, by variable of the lifted model.
	Adopt(values []int64)
	// Search goes on for about the given work, and returns what it took, its judge's
	// included. It returns 0 if it has nothing to do until it adopts a better solution.
	Search(work int64) int64
}

// proposing is the strategy that runs a proposer.
type proposing struct {
	env      *strategy.Env
	proposer Proposer // nil if the structure has nothing for it
	extender *extender
	seen     *strategy.Solution // the latest that it has adopted, or found itself
}

// Proposing runs what start returns, which is nil if the structure has nothing for it.
// The strategy is then idle. Proposing returns nil if it is stopped.
func Proposing(env *strategy.Env, start func(*structure.Structure) Proposer) strategy.Strategy {
	s := env.Structure()
	if s == nil {
		return nil
	}
	p, submit := &proposing{env: env, extender: &extender{env: env, structure: s}}, env.Submit
	env.Submit = func(values []int64) {
		submit(values)
		if best := env.Port.Best(); best != nil && slices.Equal(best.Values, values) {
			p.seen = best
		}
	}
	p.proposer = start(s)
	if env.Stop.Load() {
		return nil
	}
	return p
}

func (p *proposing) Run(work int64) strategy.Status {
	if p.proposer == nil {
		return strategy.Idle
	}
	p.adopt()
	for done := int64(0); done < work && !p.env.Stop.Load(); {
		spent := p.proposer.Search(min(work-done, slice))
		if spent == 0 {
			return strategy.Idle
		}
		done += spent
		p.env.Stats.Work += spent
	}
	return strategy.Paused
}

func (p *proposing) adopt() {
	best := p.env.Port.Best()
	if best == p.seen {
		return
	}
	p.seen = best
	values, work := p.extender.extend(best.Values)
	p.env.Stats.Work += work
	if values != nil {
		p.proposer.Adopt(values)
	}
}
