// Package lift holds the presolve rules that recognise a global constraint in a
// combination of smaller items. Each takes the part of a model that it understands,
// leaves the rest as it is, and keeps every solution.
package lift
