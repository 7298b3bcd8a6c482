package hunt

import (
	"testing"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/fleettest"
)

func fleet(seed uint64) *ir.Problem {
	b := fleettest.Random(seed).Build()
	b.Minimize(b.Cost)
	p, _ := (*ir.Handle)(b.Model).Problem()
	return p
}

func TestFleets(t *testing.T) {
	each(t, 40, Family{Generate: fleet, Oracle: SecondOpinion, Partial: true, Ways: 4}.try)
}
