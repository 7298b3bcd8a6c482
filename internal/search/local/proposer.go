package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	// slice is the work between looks at the stop signal.
	slice = 1 << 18
	// A model of up to mostRescued variables gets rescueWork, if its proposer gives up without a solution.
	mostRescued, rescueWork = 20_000, 1 << 24
)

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
	rescued  bool
	seen     *strategy.Solution // the latest that it has adopted, or found itself
}

// ProposerKind returns the kind of strategy that runs a proposer, as [Proposing] does.
func ProposerKind(name, about string, start func(*strategy.Env, *structure.Structure) Proposer) strategy.Kind {
	return strategy.Kind{Name: name, About: about, New: func(env *strategy.Env, _ strategy.Settings) strategy.Strategy {
		return Proposing(env, func(s *structure.Structure) Proposer { return start(env, s) })
	}}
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
			return p.rescue()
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

// rescue looks once for a first solution by moves of all variables, for a proposer that has
// given up: its own moves may not reach one where the model has many other decisions.
func (p *proposing) rescue() strategy.Status {
	s := p.extender.structure
	if p.rescued || p.env.Port.Best() != nil || len(s.Model().Domains) > mostRescued {
		return strategy.Idle
	}
	p.rescued = true
	j := NewJudge(p.env, s, nil, nil)
	if j == nil {
		return strategy.Idle
	}
	j.search.scatter()
	j.Repair(rescueWork)
	isSolution := j.Submit()
	p.env.Stats.Work += j.Work()
	if !isSolution {
		return strategy.Idle
	}
	p.seen = nil // so that the proposer adopts it
	return strategy.Paused
}
