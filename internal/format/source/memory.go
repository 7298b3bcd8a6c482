package source

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race/machine"
)

// WithinMemory returns what read does, or an *ir.Error if the input of that name does
// not fit a memory limit, which is as for [machine.Limit].
func WithinMemory[T any](ctx context.Context, limit int64, name string, read func(context.Context) (*T, error)) (*T, error) {
	ctx, cancel := machine.Within(ctx, limit)
	defer cancel()
	value, err := read(ctx)
	if err == nil {
		return value, nil
	}
	if full, isFull := errors.AsType[*machine.LimitError](errors.Join(err, context.Cause(ctx))); isFull {
		err = &ir.Error{Source: name, Cause: fmt.Sprintf("the problem does not fit within the memory limit of %d MiB", full.Limit>>20)}
	}
	return nil, err
}

// Read opens an input, and returns what read makes of it within the default memory limit.
func Read[T any](ctx context.Context, r io.Reader, name string, read func(*Input) (*T, error)) (*T, error) {
	return WithinMemory(ctx, 0, name, func(ctx context.Context) (*T, error) {
		in, err := Open(ctx, r, name)
		if err != nil {
			return nil, err
		}
		return read(in)
	})
}
