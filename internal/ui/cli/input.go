package cli

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strconv"

	"github.com/regatta-solver/regatta/internal/explain"
	"github.com/regatta-solver/regatta/internal/format/cpsat"
	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/format/xcsp"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/annotation"
)

// input is a problem file, read.
type input struct {
	problem      *ir.Problem
	flatZinc     *fzn.Model   // nil for another format
	cpSat        *cpsat.Model // likewise
	brokenByHint []explain.Member
	unused       []int // the variables that nothing mentions, where that matters to the run
}

func displayName(path string) string {
	if path == "-" {
		return "<stdin>"
	}
	return path
}

func (c *call) open(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(c.stdin), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, &ir.Error{Source: path, Cause: "is a folder, not a file"}
	}
	return file, nil
}

// fileError puts an error of the system in the form "path: cause".
func fileError(path string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return &ir.Error{Source: path, Cause: err.Error()}
}

// readProblem reads XCSP3, FlatZinc or a CP-SAT model. It tells detected, if not nil,
// which one it is as soon as that is known.
func (c *call) readProblem(ctx context.Context, path string, detected func(source.Format)) (*input, error) {
	return source.WithinMemory(ctx, c.memoryLimit, displayName(path), func(ctx context.Context) (*input, error) {
		return c.parseProblem(ctx, path, detected)
	})
}

func (c *call) parseProblem(ctx context.Context, path string, detected func(source.Format)) (*input, error) {
	file, err := c.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := source.Open(ctx, file, displayName(path))
	if err != nil {
		return nil, err
	}
	if detected != nil {
		detected(text.Format)
	}
	if text.Format == source.XCSP3 {
		p, err := xcsp.Read(text)
		return &input{problem: p}, err
	}
	if text.Format != source.FlatZinc {
		return readCPSAT(text)
	}
	m, err := fzn.Read(ctx, text, text.Name)
	if err != nil {
		return nil, err
	}
	for _, warning := range append(m.Warnings, annotation.UnknownChoices(m.Problem.Search)...) {
		c.warn("warning: " + warning)
	}
	return &input{problem: m.Problem, flatZinc: m}, nil
}

func readCPSAT(text *source.Input) (*input, error) {
	m, err := cpsat.Read(text)
	if err != nil {
		return nil, err
	}
	// A message must say which constraint it means, and the binary form has no lines.
	for i := range m.Constraints {
		if c := &m.Problem.Constraints[i]; c.Name == "" && c.Line == 0 {
			c.Name = "#" + strconv.Itoa(i)
		}
	}
	return &input{problem: m.Problem, cpSat: m}, nil
}

func (c *call) readAnswer(ctx context.Context, path string, in *input) (*xcsp.Answer, error) {
	file, err := c.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := source.OpenText(ctx, file, displayName(path))
	if err != nil {
		return nil, err
	}
	if in.flatZinc == nil || text.StartsWith('{') {
		return xcsp.ReadAnswer(text, in.problem)
	}
	assignments, found, err := in.flatZinc.ReadAnswer(text)
	return &xcsp.Answer{HasSolution: found, Assignments: assignments}, err
}
