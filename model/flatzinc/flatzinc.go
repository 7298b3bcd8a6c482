// Package flatzinc reads FlatZinc, the language that MiniZinc compiles models to.
//
// The model shows the file's output variables, and members of its output arrays
// under names such as "grid[2,3]". Booleans are 0 and 1. A float that integers
// define, the objective included, is the numerator of a fraction, rounded where it must be; see [Denominator].
package flatzinc

import (
	"context"
	"io"
	"os"

	"github.com/regatta-solver/regatta/internal/format/fzn"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/model"
)

// Option changes how a file is read.
type Option func(*settings)

type settings struct{ warn func(string) }

// WithWarnings passes each warning to warn. It also admits integers that have
// no bounds, declared or implied: they are searched within an assumed range, with
// a warning. A verdict or a bound is then given only if it also holds outside that
// range; if not, Result.Faults says why. Without this option they are an error.
func WithWarnings(warn func(message string)) Option {
	return func(s *settings) { s.warn = warn }
}

// Read reads FlatZinc, plain or compressed. Errors start with name and a line.
func Read(ctx context.Context, r io.Reader, name string, options ...Option) (*model.Model, error) {
	var s settings
	for _, option := range options {
		option(&s)
	}
	read, err := source.WithinMemory(ctx, 0, name, func(ctx context.Context) (*fzn.Model, error) { return fzn.Read(ctx, r, name) })
	switch {
	case err != nil:
		return nil, err
	case s.warn != nil:
		for _, message := range read.Warnings {
			s.warn(message)
		}
	case len(read.Assumed) > 0:
		unbounded := read.Problem.Vars[read.Assumed[0].Var].Name
		return nil, &ir.Error{Source: name, Cause: unbounded + " is unbounded; declare its bounds, or accept assumed ones with flatzinc.WithWarnings"}
	}
	return (*model.Model)(ir.NewHandle(read.Problem)), nil
}

// Denominator returns what the values of a variable are divided by, to give the
// float that the file declares. It is 1 for anything else.
func Denominator(m *model.Model, variable model.Expr) int64 {
	p, _ := (*ir.Handle)(m).Problem()
	e, err := ir.Term(variable).In((*ir.Handle)(m))
	if err != nil || e.Op != ir.OpVar {
		return 1
	}
	return max(p.Fractions[int(e.Value)], 1)
}

// ObjectiveDenominator is [Denominator] for the file's objective, and for bounds on it.
func ObjectiveDenominator(m *model.Model) int64 {
	p, _ := (*ir.Handle)(m).Problem()
	return max(p.Fractions[p.ObjectiveVar()], 1)
}

// ReadFile is [Read] for the file at path.
func ReadFile(ctx context.Context, path string, options ...Option) (*model.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(ctx, file, path, options...)
}
