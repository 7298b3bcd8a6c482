package learn

import (
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/branch"
)

func TestSettingUpABrancherEndsAtAStop(t *testing.T) {
	p := &compile.Program{Net: engine.NewNetwork(), Problem: &ir.Problem{}, Cost: engine.NoVar}
	p.Net.NewVar(ir.Range(0, 9))
	p.Net.Seal()
	stop := new(atomic.Bool)
	e := engine.NewGuarded(p.Net, stop, func(int64) bool { return true })
	finishes := func(setUp func()) bool {
		defer interrupt.Catch()
		setUp()
		return true
	}
	for name, setUp := range map[string]func(){
		"activities": func() { NewActivity(p, e, 1, nil) },
		"weights":    func() { branch.NewWeights(&branch.Frame{Program: p, Engine: e}, 1) },
	} {
		for _, stopped := range []bool{false, true} {
			stop.Store(stopped)
			if finished := finishes(setUp); finished == stopped {
				t.Errorf("%s: stopped is %v, and finished is %v", name, stopped, finished)
			}
		}
	}
}
