// Package released tests that what commit 562fa11 released keeps working: its
// flags, strategies and JSON fields, and the files that it wrote.
//
// Everything in testdata was written by that commit's programs, or read by them,
// and never changes. The folder 19e1b81 holds the same for that release's answers,
// plans and benchmark results.
//
// api.gz has the Go packages that the docs of 19e1b81 tell programs to use: model and
// portfolio with their folders, and planning. It is the output, at that commit and with
// the other packages removed or moved under internal, of
//
//	apidiff -m -w api github.com/regatta-solver/regatta
//
// Stored cluster jobs are tested in package cluster.
package released
