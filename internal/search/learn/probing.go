package learn

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// prober tries literals one at a time at the root, and shares the negation of
// each that fails: every value of a small domain, and slices off both ends of a
// large one. It goes idle once a whole pass finds nothing.
type prober struct {
	env     *strategy.Env
	program *compile.Program
	e       *engine.Engine
	next    engine.Var
	quiet   int // variables since the last finding
}

func newProber(env *strategy.Env, p *compile.Program, _ strategy.Settings) strategy.Strategy {
	return &prober{env: env, program: p, e: env.NewEngine(p)}
}

func (p *prober) Run(work int64) strategy.Status {
	e, start := p.e, p.e.Work()
	defer func() { p.env.Stats.Work += e.Work() - start + 1 }()
	if !e.Propagate() || !p.env.Exchange(p.program, e, 2) {
		return strategy.Failed(e)
	}
	for vars := p.program.Net.Vars(); e.Work()-start < work; p.next = (p.next + 1) % engine.Var(vars) {
		p.quiet++
		if p.quiet > vars {
			p.quiet = 0
			return strategy.Idle
		}
		e.Charge(1)
		if !p.shave(p.next, start+work) || e.Stopped() {
			return strategy.Failed(e)
		}
	}
	return strategy.Paused
}

// shave reports false if the root has failed.
func (p *prober) shave(x engine.Var, deadline int64) bool {
	e := p.e
	for _, upper := range [...]bool{false, true} {
		for step := int64(0); e.Size(x) > probedValues && e.Work() < deadline; step = 2*step + 1 {
			slice := engine.LE(x, min(e.Min(x)+step, e.Max(x)-1))
			if upper {
				slice = engine.GE(x, max(e.Max(x)-step, e.Min(x)+1))
			}
			if !p.try(slice) {
				return false
			}
			if !e.IsFalse(slice) {
				break
			}
		}
	}
	for v := e.Min(x); v <= e.Max(x) && !e.Fixed(x) && e.Size(x) <= probedValues; v = e.Next(x, v) {
		if !p.try(engine.EQ(x, v)) {
			return false
		}
	}
	return true
}

func (p *prober) try(l engine.Lit) bool {
	e := p.e
	e.Push()
	p.env.Stats.Decisions++
	holds := e.Set(l, engine.Decided()) && e.Propagate()
	e.Backtrack(0)
	if holds || e.Interrupted() || e.Stopped() {
		return holds
	}
	p.quiet = 0
	p.env.Stats.Conflicts++
	p.env.Publish(p.program, []engine.Lit{l.Not()}, 1)
	return e.Set(l.Not(), engine.Given()) && e.Propagate()
}
