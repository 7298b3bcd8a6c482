// Package ranges settles how large the values in a problem can be.
//
// An integer without declared bounds gets those that the constraints imply
// ([Settle]). Where none follow, it gets an assumed range, and that end of its
// domain is marked as open. A search then covers only a box, and a [Survey] says
// what could lie outside it, or that the box has a solution if there is any.
//
// Arithmetic that may pass 64 bits is made to fit by [Representable], where the
// constraints confine it or only compare it with something smaller.
//
// All three rest on one inference: propagation over intervals whose ends may be
// infinite, elimination of unbounded variables from linear constraints, and
// reasoning by cases. Its budget is in work, so equal problems get equal ranges.
//
// [Refutes], [Defined] and [Solver] apply the same rules to one expression.
package ranges
