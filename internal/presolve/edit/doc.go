// Package edit holds the steps that presolve rules are made of: an editor of a flat
// model, indexes of its items, and a little arithmetic and graph theory.
//
// No variable is renumbered. One that a rule takes out is fixed, and the model's
// list of eliminations says how to recover its value.
//
// Rules never change a row's terms in place, since rows may share them. Rows whose
// values come near the integer limit are set aside, so no rule checks for overflow.
package edit
