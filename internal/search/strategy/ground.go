package strategy

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
)

// SharedGlue and SharedSize are the most that a clause may have, to be shared.
const SharedGlue, SharedSize = 3, 24

// ImposeBest requires a better cost than the board's best, at the present level.
func (env *Env) ImposeBest(p *compile.Program, e *engine.Engine) bool {
	if p.Cost == engine.NoVar {
		return true
	}
	best := env.Port.Best()
	return best == nil || e.SetMax(p.Cost, best.Cost-1, engine.Given())
}

// Exchange, at the root of a complete search, takes the board's bounds and the
// facts of at most maxSize literals, propagates, and publishes the root's bound.
// It reports false as Propagate does.
func (env *Env) Exchange(p *compile.Program, e *engine.Engine, maxSize int) bool {
	ok := env.ImposeBest(p, e) && (p.Cost == engine.NoVar || e.SetMin(p.Cost, env.Port.Bound(), engine.Given()))
	env.Port.Receive(func(f Fact) {
		private := func(l engine.Lit) bool { return l.Var >= p.Common }
		if ok && len(f.Lits) <= maxSize && (f.Flavour == p.Flavour || !slices.ContainsFunc(f.Lits, private)) {
			env.Audited(p, f.Lits)
			ok = e.AddClause(f.Lits, f.Glue+1)
		}
	})
	if !ok || !e.Propagate() {
		return false
	}
	if p.Cost != engine.NoVar {
		env.Port.Prove(e.Min(p.Cost))
	}
	return true
}

// Audited shows a clause to the checking mode, if that is on.
func (env *Env) Audited(p *compile.Program, clause []engine.Lit) {
	if env.Audit != nil {
		env.Audit(p, clause)
	}
}

// Publish audits a clause that a search has derived, and shares a copy if it is good enough.
func (env *Env) Publish(p *compile.Program, clause []engine.Lit, glue int) {
	env.Audited(p, clause)
	if glue > SharedGlue || len(clause) > SharedSize {
		return
	}
	env.Port.Share(Fact{Lits: slices.Clone(clause), Glue: glue, Flavour: p.Flavour})
}

// Failed is the status of a search whose root propagation reported false.
func Failed(e *engine.Engine) Status {
	if e.Interrupted() || e.Stopped() {
		return Broken
	}
	return Exhausted
}

// EnterCube opens level 1 with the next part of an enumeration that is not
// plainly empty. The engine is at a fixpoint at the root.
func (env *Env) EnterCube(e *engine.Engine) Status {
	for {
		cube, ok := env.Enumeration.Next()
		if !ok {
			return Idle
		}
		e.Push()
		if !slices.ContainsFunc(cube, func(l engine.Lit) bool { return !e.Set(l, engine.Given()) }) && e.Propagate() {
			return Paused
		}
		if Failed(e) == Broken {
			return Broken
		}
		e.Backtrack(0)
		env.Enumeration.Done()
	}
}

// Distinguishing marks the network's variables by which enumerated solutions differ.
// Without an enumeration it returns nil.
func (env *Env) Distinguishing(p *compile.Program) []bool {
	if env.Enumeration == nil {
		return nil
	}
	marked := make([]bool, p.Net.Vars())
	for _, x := range env.Enumeration.Over {
		marked[p.Vars[x]] = true
	}
	return marked
}
