package flat

import "github.com/regatta-solver/regatta/internal/constraint"

type (
	// Task has no negative length or height, and its Present is 0 or 1.
	Task = constraint.Task[Var]
	// Disjunctive is a machine.
	Disjunctive = constraint.Disjunctive[Var]
	// Box has an origin and a length on each axis.
	Box = constraint.Box[Var]
)
