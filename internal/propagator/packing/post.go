package packing

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
)

// Post adds the propagators of a global, and reports whether this family has any.
func Post(net *engine.Network, global constraint.Global[engine.Var]) bool {
	switch c := global.(type) {
	case *constraint.NoOverlap[engine.Var]:
		NoOverlap(net, c.Boxes, c.ZeroIgnored)
	case *constraint.BinPacking[engine.Var]:
		if c.HasNegativeSize() {
			return false
		}
		BinPacking(net, c.Bins, c.Base, c.Sizes, c.Loads, c.AtMost)
	default:
		return false
	}
	return true
}
