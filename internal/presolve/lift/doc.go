// Package lift holds the presolve rules that recognise a global constraint in a
// combination of smaller items. Each takes the part of a model that it understands,
// leaves the rest as it is, and adds no solution. Those that are for local search
// alone may keep one of several ways to write a plan down, or give a circuit without a
// required node a depot; the others keep every solution.
package lift
