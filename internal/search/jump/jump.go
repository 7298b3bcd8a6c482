// Package jump is the feasibility jump (Luteberget and Sartor, 2023), on the graph of package
// local. A variable jumps to the value that most lessens the weighted violation, and at a local
// minimum the violated constraints gain weight. The cost gains weight while they all hold.
package jump

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy jump.
func Kind() strategy.Kind {
	return strategy.Kind{Name: "jump", About: "local search on linear models: the feasibility jump", New: strategy.Over(compile.ForMAC, start)}
}

func start(env *strategy.Env, p *compile.Program, _ strategy.Settings) strategy.Strategy {
	return local.Walking(env, p, local.Jumping, false)
}
