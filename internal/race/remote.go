package race

import (
	"context"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Remote runs a race outside this process, and calls the config's callbacks as
// Solver.Run would. With All and no OnSolution it only counts. An error may come
// with a result, which holds the best so far.
type Remote func(ctx context.Context, p *ir.Problem, presolve bool, config Config) (*Result, error)

// Venue makes the Remote of each solve. The public portfolio.Venue is defined as one.
type Venue struct{ open func() Remote }

// NewVenue wraps a maker of Remotes.
func NewVenue(open func() Remote) Venue { return Venue{open} }

// Open returns the Remote of one solve, or nil for the zero Venue.
func (v Venue) Open() Remote {
	if v.open == nil {
		return nil
	}
	return v.open()
}
