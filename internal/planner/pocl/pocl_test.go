package pocl

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

func TestProvesTheOptimum(t *testing.T) {
	for _, settings := range []strategy.Settings{{}, {"lc": "0"}, {"from": "above"}, {"learn": "true"}, {"learn": "true", "from": "above"}} {
		plantest.RequireOptimal(t, Kind(), settings)
	}
}
