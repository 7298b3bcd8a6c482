package ranges

import "github.com/regatta-solver/regatta/internal/ir"

// Refutes reports whether bounds show that a test fails, given an interval for each variable.
func Refutes(test *ir.Expr, within []ir.Interval) bool { return hulls(within).truth(test) == no }

// Defined reports whether bounds show that e has a value.
func Defined(e *ir.Expr, within []ir.Interval) bool { return hulls(within).defined(e) }

// Solve returns the part of an interval in which variable 0 may give e a value in
// to. The expression has no other variable.
func Solve(e *ir.Expr, within, to ir.Interval) ir.Interval {
	in := inference{hulls: hulls{within}, users: make([][]int32, 1), wakes: make([]uint8, 1)}
	in.narrow(e, to)
	if in.failed {
		return ir.Nothing()
	}
	return in.hulls[0]
}
