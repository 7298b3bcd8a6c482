// Package planning finds short or cheap plans for problems in PDDL 2.1, with a bound
// that proves them optimal where it can.
//
//	problem, err := planning.ReadFiles(ctx, "domain.pddl", "problem.pddl")
//	...
//	result, err := planning.Solve(ctx, problem)
//
// It reads ADL with durative actions of fixed duration, action costs and timed initial
// literals. A status and a bound hold for every plan that PDDL 2.1 allows, unless
// [WithTimeModel] narrows that. Without durative actions, the makespan is the number
// of parallel steps.
package planning

import (
	"context"
	"io"
	"os"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// Problem is a PDDL problem with its domain. Any number of goroutines may use it.
type Problem struct{ pddl *pddl.Problem }

// File is a text to read, plain or compressed.
type File struct {
	Name string // for messages
	Text io.Reader
}

// Read reads a domain and a problem. What is wrong with them, or not supported, is
// reported as "name:line: cause".
func Read(ctx context.Context, domain, problem File) (*Problem, error) {
	d, err := pddl.ReadDomain(ctx, domain.Text, domain.Name)
	if err != nil {
		return nil, err
	}
	p, err := pddl.ReadProblem(ctx, problem.Text, problem.Name, d)
	if err != nil {
		return nil, err
	}
	return &Problem{p}, nil
}

// ReadFiles is [Read] for two paths.
func ReadFiles(ctx context.Context, domainPath, problemPath string) (*Problem, error) {
	domain, err := os.Open(domainPath)
	if err != nil {
		return nil, err
	}
	defer domain.Close()
	problem, err := os.Open(problemPath)
	if err != nil {
		return nil, err
	}
	defer problem.Close()
	return Read(ctx, File{domainPath, domain}, File{problemPath, problem})
}
