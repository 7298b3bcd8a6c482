// Package cpsat reads the models of OR-Tools' CP-SAT: a CpModelProto, in binary or as text.
//
// Variables and constraints keep their indices, so the model's Vars are CP-SAT's, and an
// explanation names CP-SAT's constraints. Each assumption is a further constraint, after those.
package cpsat

import (
	"context"
	"io"
	"os"

	"github.com/regatta-solver/regatta/internal/format/cpsat"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/model"
)

// Read reads a model, plain or compressed. An error in it starts with name, and says which
// variable or constraint is at fault. Once ctx is done, Read returns ctx.Err().
func Read(ctx context.Context, r io.Reader, name string) (*model.Model, error) {
	read, err := source.Read(ctx, r, name, cpsat.Read)
	if err != nil {
		return nil, err
	}
	return (*model.Model)(ir.NewHandle(read.Problem)), nil
}

// ReadFile is [Read] on the file at path.
func ReadFile(ctx context.Context, path string) (*model.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(ctx, file, path)
}

// Objective returns a cost or a bound of the solver, which is an integer, as CP-SAT would
// report it. The two differ if the objective has a scale, or an offset or coefficients
// that are not whole.
func Objective(m *model.Model, value int64) float64 {
	p, _ := (*ir.Handle)(m).Problem()
	return p.ScaledObjective(value)
}
