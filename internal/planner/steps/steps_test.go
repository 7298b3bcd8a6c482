package steps

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/internal/testing/plantest"
)

func TestProvesTheOptimum(t *testing.T) {
	for _, from := range []string{"below", "above"} {
		plantest.RequireOptimal(t, Kind(), strategy.Settings{"from": from})
	}
}
