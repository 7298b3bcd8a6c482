// Package race runs strategies against each other on one problem: it starts the
// workers, shares out their time and ends the race. Package portfolio is its
// public face.
package race

import (
	"time"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Config is how to run one race. The zero value is the default. A race looks
// only at a problem's first objective. Callbacks run one at a time.
//
// In the mix, "annotated" follows the problem's own search; "auto" includes it
// when the problem has one.
type Config struct {
	Mix     string          // as --mix; empty is "auto"
	Extra   []strategy.Kind // more kinds that Mix may name
	Workers int             // 0 is one per core
	Seed    uint64
	// Deterministic has workers exchange at points set by work done.
	Deterministic bool
	NoSharing     bool  // strategies share solutions and bounds only
	ConflictLimit int64 // 0 is none
	MemoryLimit   int64 // in bytes; 0 is most of what the process may use
	// WorkLimit ends a race in this process at so much Progress.Work; 0 is none.
	WorkLimit time.Duration

	Assume []Assumption
	// Cube says that Assume is one part of a split of the presolved model, and names no variable that
	// presolve has eliminated. Verdicts and bounds then speak only of the solutions that presolve keeps.
	Cube bool
	Hint []ir.Assignment // added to the problem's own; if that makes a solution, it is the first

	// All asks for every solution of a problem without an objective. Solutions
	// differ by the variables Over; nil is all that are not hidden.
	All  bool
	Over []int

	// OnSolution gets each improving solution in order or, with All, each
	// solution. Returning false ends the race. Calls of it and of OnProgress come
	// one at a time, while several workers search on.
	OnSolution func(Solution) bool
	// OnProgress is called about ten times a second and when the bound moves.
	// Returning false ends the race.
	OnProgress func(Progress) bool
	// Bridge, if set, runs beside the workers with a port of its own until done is
	// closed. It may offer only checked solutions. Package solve takes none.
	Bridge func(port strategy.Port, done <-chan struct{})
	// Remote, if set, runs the race instead of this process.
	Remote Remote
	// CountBlame fills Result.Blame.
	CountBlame bool
	// Audit is the checking mode of strategy.Env.
	Audit func(program *compile.Program, clause []engine.Lit, best *strategy.Solution)
}

// Shown returns the variables that are not hidden, and never nil.
func Shown(p *ir.Problem) []int {
	shown := []int{}
	for x := range p.Vars {
		if !p.Vars[x].Hidden {
			shown = append(shown, x)
		}
	}
	return shown
}

// Assumption compares a variable of the problem with a value.
type Assumption struct {
	Var   int
	Op    engine.Op
	Value int64
}

// Literals returns the assumptions in terms of a program's variables.
func Literals(p *compile.Program, assumptions []Assumption) []engine.Lit {
	var lits []engine.Lit
	for _, a := range assumptions {
		lits = append(lits, engine.Lit{Var: p.Vars[a.Var], Op: a.Op, Value: a.Value})
	}
	return lits
}

// Listing is the kinds that a mix may name, and the names that stand for a whole mix.
type Listing struct{ Kinds, Aliases []strategy.Kind }
