package arithmetic

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
)

// Post adds the propagators of a global, and reports whether this family has any.
func Post(net *engine.Network, global constraint.Global[engine.Var]) bool {
	c, is := global.(*constraint.Lex[engine.Var])
	if is {
		Lex(net, c.Lesser, c.Greater, c.Strict)
	}
	return is
}
