package distinct

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
)

// Post adds the propagators of a global, and reports whether this family has any.
func Post(net *engine.Network, global constraint.Global[engine.Var]) bool {
	switch c := global.(type) {
	case *constraint.DifferentRows[engine.Var]:
		Rows(net, c.Width, c.Cells, c.Except)
	case *constraint.Precedence[engine.Var]:
		Precedence(net, c.List, c.Values)
	case *constraint.Channel[engine.Var]:
		if len(c.Y) > engine.MaxSpan {
			return false
		}
		Channel(net, c.X, c.Y, c.XBase, c.YBase)
		if x := flat.Unshifted(c.X); len(x) >= 3 && len(c.Y) <= matchedChannel && Matchable(net, x) {
			AllDifferentMatching(net, x)
		}
	default:
		return false
	}
	return true
}
