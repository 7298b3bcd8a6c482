package relaxed

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp/lagrange"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// pricing raises the bound of a schedule by prices on its resources, until those have settled.
type pricing struct {
	*searcher
	prices   *lagrange.Relaxation
	tooLarge *strategy.Solution // the best solution under which the times had too many values
	settled  bool
}

func (p *pricing) begin() {
	if p.prices == nil {
		p.prices, p.tooLarge = lagrange.New(p.program.Structure, p.e), p.env.Port.Best()
		p.e.Charge(p.program.Net.Vars())
	}
}

func (p *pricing) run(deadline int64) outcome {
	for p.prices != nil && p.e.Work() < deadline && !p.e.Stopped() {
		bound, work := p.prices.Step(p.e, p.env.Port.Best().Cost)
		p.e.Charge(work)
		if !p.e.SetMin(p.program.Cost, bound, engine.Given()) || !p.e.Propagate() {
			return refuted
		}
		p.env.Port.Prove(p.e.Min(p.program.Cost))
		if p.prices.Settled() {
			p.prices, p.settled = nil, true
		}
	}
	return ended
}

// share waits for a solution, which limits the times and gives the prices a target.
func (p *pricing) share() float64 {
	if p.settled || p.prices == nil && p.env.Port.Best() == p.tooLarge {
		return 0
	}
	return pricingShare
}
