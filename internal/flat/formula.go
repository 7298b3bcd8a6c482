package flat

import (
	"github.com/regatta-solver/regatta/internal/ir"
)

// Formula is a small Boolean expression kept whole, in which ir.Var(i) stands for
// Scope[i]. Expr may be shared, and is only read.
type Formula struct {
	Scope []Var
	Expr  *ir.Expr
}

func (c *Formula) EachOperand(visit func(*Var)) { eachVar(visit, c.Scope) }

func (c *Formula) Holds(values []int64) bool { return c.Expr.Holds(valuesOf(c.Scope, values)) }

// Conditional requires a global of the problem wherever When holds. In that, ir.Var(i)
// stands for Scope[i].
type Conditional struct {
	When  Lit
	Scope []Var
	Then  ir.Body
}

func (c *Conditional) EachOperand(visit func(*Var)) {
	visit(&c.When.Var)
	eachVar(visit, c.Scope)
}

func (c *Conditional) Holds(values []int64) bool {
	return !c.When.Accepts(values[c.When.Var]) || c.Then.Holds(valuesOf(c.Scope, values))
}
