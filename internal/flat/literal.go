package flat

import (
	"cmp"

	"github.com/regatta-solver/regatta/internal/flat/literal"
)

type (
	// Var is a variable.
	Var = literal.Var
	// Op is the relation that a literal states.
	Op = literal.Op
	// Lit is a predicate on one variable. The zero Lit is true.
	Lit = literal.Lit
)

const (
	// Zero is the variable that is always 0.
	Zero = literal.Zero
	// NoVar is the absence of a variable.
	NoVar = literal.NoVar
)

// The relations.
const (
	OpGE = literal.OpGE
	OpLE = literal.OpLE
	OpEQ = literal.OpEQ
	OpNE = literal.OpNE
)

// GE returns x >= v.
func GE(x Var, v int64) Lit { return Lit{Value: v, Var: x, Op: OpGE} }

// LE returns x <= v.
func LE(x Var, v int64) Lit { return Lit{Value: v, Var: x, Op: OpLE} }

// EQ returns x = v.
func EQ(x Var, v int64) Lit { return Lit{Value: v, Var: x, Op: OpEQ} }

// NE returns x != v.
func NE(x Var, v int64) Lit { return Lit{Value: v, Var: x, Op: OpNE} }

// True returns a literal that always holds.
func True() Lit { return Lit{} }

// False returns a literal that never holds.
func False() Lit { return LE(Zero, -1) }

// Compare orders literals by variable, relation and value.
func Compare(a, b Lit) int {
	if a.Var != b.Var {
		return cmp.Compare(a.Var, b.Var)
	}
	return cmp.Or(cmp.Compare(a.Op, b.Op), cmp.Compare(a.Value, b.Value))
}
