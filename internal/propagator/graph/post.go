package graph

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
)

// Post adds the propagators of a global, and reports whether this family has any.
func Post(net *engine.Network, global constraint.Global[engine.Var]) bool {
	switch c := global.(type) {
	case *constraint.Circuit[engine.Var]:
		Circuit(net, c.Next, c.Base, c.MayBeEmpty)
	case *constraint.Sequence[engine.Var]:
		Sequence(net, c)
	case *constraint.Accumulation[engine.Var]:
		Accumulation(net, c)
	case *constraint.Pauses[engine.Var]:
		Pauses(net, c)
	default:
		return false
	}
	return true
}
