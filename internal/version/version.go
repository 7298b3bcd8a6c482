// Package version holds the number of the release.
package version

// Number is what the commands, MiniZinc's list of solvers and the wheel show.
// The wheel's build reads it from this file.
const Number = "1.0.0"
