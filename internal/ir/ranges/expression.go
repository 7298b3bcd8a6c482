package ranges

import "github.com/regatta-solver/regatta/internal/ir"

// Refutes reports whether bounds show that a test fails, given an interval for each variable.
func Refutes(test *ir.Expr, within []ir.Interval) bool { return hulls(within).truth(test) == no }

// Defined reports whether bounds show that e has a value.
func Defined(e *ir.Expr, within []ir.Interval) bool { return hulls(within).defined(e) }

// Solver solves expressions whose only variable is variable 0.
type Solver struct{ in inference }

// NewSolver returns a solver, which serves any number of expressions in turn.
func NewSolver() *Solver {
	return &Solver{inference{hulls: make(hulls, 1), users: make([][]int32, 1), wakes: make([]uint8, 1)}}
}

// Solve returns the part of an interval in which the variable may give e a value in to.
func (s *Solver) Solve(e *ir.Expr, within, to ir.Interval) ir.Interval {
	s.in.hulls[0] = within
	return s.in.probe(0, func() { s.in.narrow(e, to) })
}
