// Package strategy is what a search strategy and the race know of each other.
package strategy

import (
	"math/rand/v2"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Strategy is one competitor. It keeps its state between turns, and one
// goroutine at a time runs it.
type Strategy interface {
	// Run searches for about the given work (see engine.Engine.Work), which it
	// adds to Env.Stats. What it does depends on the clock in no way. It returns
	// within a few milliseconds of Env.Stop being set.
	Run(work int64) Status
}

// Status is how a turn ended.
type Status uint8

const (
	// Paused asks for another turn.
	Paused Status = iota
	// Exhausted is a proof that no solution is better than the board's best or,
	// if the board has none, that there is none at all.
	Exhausted
	// Idle says that there is nothing to do for now.
	Idle
	// Broken says that the strategy cannot go on, though a new one might.
	Broken
)

// Env is one strategy's surroundings.
type Env struct {
	Problem *ir.Problem
	Port    Port
	Rand    *rand.Rand
	Stop    *atomic.Bool
	Stats   Stats
	// Room, if set, reports whether the process can take so many more bytes. Whoever sets it
	// defers interrupt.Catch around New and Run, since the engines are then guarded.
	Room func(bytes int64) bool
	// Program returns the compiled problem, or nil if stopped while compiling or short of memory.
	Program func(compile.Flavour) *compile.Program
	// Structure returns that of the lifted model, under the assumptions. It needs no
	// network, and may lack some solutions. It returns nil as Program does.
	Structure func() *structure.Structure
	// Optional says that nobody asked for this strategy by name, so it may stay
	// idle on a problem that does not suit it.
	Optional bool
	// Assumptions hold throughout the race. They are on common variables.
	Assumptions []engine.Lit
	// Hint is values to try first. It may be partial or wrong.
	Hint []ir.Assignment
	// Submit checks a full assignment of the problem, which it keeps, and offers
	// it to the board. It panics if the assignment is no solution.
	Submit func(values []int64)
	// Enumeration is set when every solution is wanted.
	Enumeration *Enumeration
	// Audit, in checking mode, sees each clause that is learned or received. The
	// clause must hold in every solution better than the board's best.
	Audit func(program *compile.Program, clause []engine.Lit)
	// Blame, if not nil, counts conflicts by the problem's constraint.
	Blame []int64
}

// Enumeration shares out the search for every solution.
type Enumeration struct {
	// Over is the problem's variables by which solutions differ.
	Over []int
	// Next returns a part of the space that nobody else gets.
	Next func() (cube []engine.Lit, ok bool)
	// Done reports that the last part has been searched whole.
	Done func()
}

// Stats is what a strategy has done. Decisions counts assignments and refutations.
type Stats struct {
	Decisions, Conflicts, Restarts, Work int64
	// Discount, from 0 to below 1, is the part of its share of the time that it leaves to others.
	Discount float64
}

// NewEngine returns a fresh engine under the assumptions, not yet propagated.
func (env *Env) NewEngine(p *compile.Program) *engine.Engine { return env.engineUnder(p, p.Canonical) }

// NewSymmetricEngine is NewEngine without the constraints that break symmetry, which
// would hem in a search round one solution. It may neither share nor receive facts.
func (env *Env) NewSymmetricEngine(p *compile.Program) *engine.Engine {
	if p.Canonical == engine.True() {
		return env.NewEngine(p)
	}
	return env.engineUnder(p, p.Canonical.Not())
}

func (env *Env) engineUnder(p *compile.Program, given engine.Lit) *engine.Engine {
	var e *engine.Engine
	if env.Room != nil {
		e = engine.NewGuarded(p.Net, env.Stop, env.Room)
	} else {
		e = engine.New(p.Net, env.Stop)
	}
	for _, l := range append([]engine.Lit{given}, env.Assumptions...) {
		if !e.Set(l, engine.Given()) {
			break
		}
	}
	return e
}

// CountConflict records the conflict that e has just met.
func (env *Env) CountConflict(p *compile.Program, e *engine.Engine) {
	env.Stats.Conflicts++
	if env.Blame == nil {
		return
	}
	if c := e.Culprit(); c >= 0 && p.Origins[c] >= 0 {
		env.Blame[p.Origins[c]]++
	}
}

// Solution is a checked assignment of the problem's variables. Nobody changes it.
type Solution struct {
	Values []int64
	Cost   int64 // as Program.Cost has it; 0 without an objective
	Finder string
}

// Fact is a clause that holds in every solution better than the board's best.
type Fact struct {
	Lits    []engine.Lit
	Glue    int
	Flavour compile.Flavour // of the network that its variables belong to
}

// Port is one strategy's access to the board.
type Port interface {
	// Best returns the best solution, or nil.
	Best() *Solution
	// Offer makes s the best solution, if it is better.
	Offer(s *Solution) bool
	// Bound returns a cost that no solution is below.
	Bound() int64
	// Prove raises the bound, if this one is higher.
	Prove(bound int64) bool
	// FAC returns the problem's FAC variables that the ports have given since the
	// best solution, sorted, to be read only.
	FAC() []int
	// SetFAC replaces those that this port has given.
	SetFAC(vars []int)
	// AddFAC adds to them.
	AddFAC(vars []int)
	// Share passes a fact, which it keeps, to the other ports.
	Share(f Fact)
	// Receive takes the facts that others have shared since the last call.
	Receive(take func(Fact))
	// Flush publishes what a held port has kept back. Only the race calls it.
	Flush()
}
