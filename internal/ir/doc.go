// Package ir is a problem as plain data, and the definition of what it means.
//
// Readers and the builder produce a [Problem]; nothing changes it afterwards.
// Constraints that only compute a value and compare it (sum, count, element,
// minimum, nValues and so on) are expressions. Package constraint defines the
// rest. [Problem.Check] evaluates those definitions directly and shares no
// code with the propagators, so it is the oracle for every answer.
package ir
