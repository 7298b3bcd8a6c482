package limits

import (
	"math/rand/v2"
	"runtime"
	"runtime/metrics"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/model"
	"github.com/regatta-solver/regatta/model/flatzinc"
	"github.com/regatta-solver/regatta/model/xcsp3"
	"github.com/regatta-solver/regatta/sharing"
)

// allocated counts the work of setting up, whose every step allocates.
func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// setUp takes a problem through every phase before the search, that of the relaxation included.
func setUp(p *ir.Problem, stop *atomic.Bool) {
	defer interrupt.Catch()
	plan := compile.Prepare(p, presolve.AnOptimum, stop)
	if plan == nil {
		return
	}
	program := plan.Compile(compile.ForLearning, stop)
	kinds := race.List().Kinds
	relaxation := kinds[slices.IndexFunc(kinds, func(k strategy.Kind) bool { return k.Name == "lp" })]
	env := &strategy.Env{
		Problem: p, Port: strategy.Sharing(sharing.Everything()).Board(1, false)[0], Rand: rand.New(rand.NewPCG(1, 2)), Stop: stop,
		Room: func(int64) bool { return true }, Program: func(compile.Flavour) *compile.Program { return program },
	}
	if s := relaxation.New(env, strategy.Defaults(relaxation.Keys)); s != nil {
		s.Run(0)
	}
}

// workAfterStop stops the setting up once it has done so much work, and returns what it does after that.
func workAfterStop(p *ir.Problem, work uint64) uint64 {
	var stop, done atomic.Bool
	start, ended := allocated(), make(chan struct{})
	go func() {
		setUp(p, &stop)
		done.Store(true)
		close(ended)
	}()
	for allocated()-start < work && !done.Load() {
		runtime.Gosched()
	}
	stop.Store(true)
	stopped := allocated()
	<-ended
	return allocated() - stopped
}

func TestLittleWorkFollowsAStop(t *testing.T) {
	const moments, allowedPart = 6, 8
	for name, text := range map[string]string{
		"slide": slide(5000), "table": table(100_000), "cardinality": cardinality(210), "regular": regular(200), "FlatZinc": flatZincRows(5000),
	} {
		t.Run(name, func(t *testing.T) {
			var m *model.Model
			var err error
			if name == "FlatZinc" {
				m, err = flatzinc.Read(t.Context(), strings.NewReader(text), name)
			} else {
				m, err = xcsp3.Read(t.Context(), strings.NewReader(text), name)
			}
			if err != nil {
				t.Fatal(err)
			}
			p, _ := (*ir.Handle)(m).Problem() // a model that was read has no mistake
			start := allocated()
			setUp(p, new(atomic.Bool))
			whole := allocated() - start
			for moment := range uint64(moments) {
				if after := workAfterStop(p, whole*(2*moment+1)/(2*moments)); after > whole/allowedPart {
					t.Errorf("stop %d of %d was followed by %d%% of all the work", moment+1, moments, 100*after/whole)
				}
			}
		})
	}
}
