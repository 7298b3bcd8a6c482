// Package presolve rewrites a flat model into one that is easier to search.
//
// Each rule has a file, and promises either to keep every solution or to keep an
// optimal one. The cheap rules run in rounds until none applies; each dear one runs
// once. Budgets are in work, so the result does not depend on the machine.
//
// Package edit has the steps that rules are made of, and package lift the rules that
// recognise globals.
package presolve
