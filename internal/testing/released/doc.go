// Package released tests that what commit 562fa11 released keeps working: its
// exported Go names, flags, strategies and JSON fields, and the files that it wrote.
//
// Everything in testdata was written by that commit's programs, or read by them,
// and never changes. The folder 19e1b81 holds the same for that release's answers,
// plans and benchmark results. api.gz is the output of
//
//	apidiff -m -w api github.com/regatta-solver/regatta
//
// Stored cluster jobs are tested in package cluster.
package released
