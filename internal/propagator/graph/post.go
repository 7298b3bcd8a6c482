package graph

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
)

// Post adds the propagators of a global, and reports whether this family has any.
func Post(net *engine.Network, global constraint.Global[engine.Var]) bool {
	c, is := global.(*constraint.Circuit[engine.Var])
	if is {
		Circuit(net, c.Next, c.Base, c.MayBeEmpty)
	}
	return is
}
