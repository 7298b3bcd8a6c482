// Package project is a search for projects: tasks under precedences that share
// cumulative resources, with the last end as the objective.
//
// It is a genetic search over the order of the tasks. An order becomes a schedule by
// starting each task as early as it fits, and that is improved by pushing all tasks to
// the end and back (justification: Valls, Ballestín and Quintanilla, 2005).
package project

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/search/shape"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy "project".
func Kind() strategy.Kind {
	return strategy.Kind{
		Name: "project", About: "genetic search on the order of a project's tasks, under cumulative resources",
		New: func(env *strategy.Env, _ strategy.Settings) strategy.Strategy {
			return shape.ForMakespan(env, func(program *compile.Program) (shape.Specialist, bool) {
				p := read(program)
				if p == nil || env.Optional && p.isShop() { // shop does better on those
					return nil, false
				}
				return newSearch(p, env.Rand), p.partial
			})
		},
	}
}
