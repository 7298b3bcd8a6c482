// Package constraint defines each kind of global constraint once, in a file of its own.
//
// A kind is a struct of arguments, generic in its [Operand]: a problem holds it over
// expressions, and a flat model over variables. Its methods give its meaning, which
// shares no code with its propagator, and a decomposition. Renaming, printing, the
// cluster's encoding and random tests follow from the struct's fields. What else the
// solver may want to know of a kind, it asks through the small interfaces of traits.go.
//
// To add a kind, write its file and put it at the end of [Kinds]. It then works
// everywhere, by evaluation. A case in the Post of a propagator family gives it filtering.
package constraint
