package hunt

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// plenty is a memory limit that is never reached.
const plenty = 1 << 50

// setup is one way to solve a problem.
type setup struct {
	race.Config
	presolve bool
}

func (s setup) String() string {
	return fmt.Sprintf("mix=%s workers=%d seed=%d deterministic=%t sharing=%t presolve=%t all=%t assume=%v",
		s.Mix, s.Workers, s.Seed, s.Deterministic, !s.NoSharing, s.presolve, s.All, s.Assume)
}

// newSetup draws a mix with a complete strategy in it, and every other setting.
// With learning, that strategy is one that learns.
func newSetup(r *rand.Rand, p *ir.Problem, kinds []strategy.Kind, learning bool) setup {
	s := setup{presolve: r.IntN(3) > 0, Config: race.Config{
		Workers: oneOf(r, 1, 1, 1, 1, 1, 4), Seed: r.Uint64N(1000), Deterministic: r.IntN(2) == 0,
		NoSharing: r.IntN(5) == 0, All: len(p.Objectives) == 0 && r.IntN(4) > 0, CountBlame: r.IntN(4) == 0, MemoryLimit: plenty,
	}}
	var mix []string
	add := func(wanted func(strategy.Kind) bool, forced strategy.Settings) {
		if fit := slices.DeleteFunc(slices.Clone(kinds), func(k strategy.Kind) bool { return !wanted(k) }); len(fit) > 0 {
			k := brief(oneOf(r, fit...))
			s.Extra, mix = append(s.Extra, k), append(mix, spec(r, k, forced))
		}
	}
	ordering := learning && r.IntN(3) == 0 || !learning
	add(func(k strategy.Kind) bool { return k.Complete && isOrdering(k) == ordering }, strategy.Settings{"learn": strconv.FormatBool(learning)})
	for r.IntN(3) == 0 {
		ordering = r.IntN(2) == 0
		add(func(k strategy.Kind) bool { return isOrdering(k) == ordering }, nil)
	}
	r.Shuffle(len(mix), func(i, j int) { mix[i], mix[j] = mix[j], mix[i] })
	if s.Mix = strings.Join(mix, ","); r.IntN(16) == 0 {
		s.Mix = oneOf(r, "auto", "auto", "classic")
	}
	for r.IntN(6) == 0 {
		x := r.IntN(len(p.Vars))
		hull := p.Hull(x)
		value := max(-ir.Limit, min(oneOf(r, hull.Lo+r.Int64N(4)-1, hull.Hi-r.Int64N(3)), ir.Limit))
		s.Assume = append(s.Assume, race.Assumption{Var: x, Op: engine.Op(r.IntN(4)), Value: value})
	}
	return s
}

func isOrdering(k strategy.Kind) bool {
	return k.Enumerates && slices.ContainsFunc(k.Keys, func(key strategy.Key) bool { return key.Name == "learn" })
}

// spec names the kind with random settings. Its numbers are small, for short runs.
func spec(r *rand.Rand, k strategy.Kind, forced strategy.Settings) string {
	text := k.Name
	for _, key := range k.Keys {
		value, set := forced[key.Name]
		switch {
		case set:
		case key.Name == "luby":
			value = oneOf(r, "1", "1", "3")
		case r.IntN(3) > 0:
			continue
		case len(key.Choices) > 0:
			value = oneOf(r, key.Choices...)
		default:
			value = strconv.Itoa(r.IntN(min(key.Max, 3) + 1))
		}
		text += ":" + key.Name + "=" + value
	}
	return text
}

// brief returns a kind whose turns start very short, so that strategies pause
// anywhere and trade with each other even on a tiny problem.
func brief(k strategy.Kind) strategy.Kind {
	start := k.New
	k.Name = "brief-" + k.Name
	k.New = func(env *strategy.Env, s strategy.Settings) strategy.Strategy {
		inner := start(env, s)
		if inner == nil {
			return nil
		}
		return &briefTurns{Strategy: inner, env: env}
	}
	return k
}

type briefTurns struct {
	strategy.Strategy
	env  *strategy.Env
	most int64
}

// Run claims the whole turn's work, so that the race soon starts the next strategy.
func (b *briefTurns) Run(work int64) strategy.Status {
	defer func() {
		if cause := recover(); cause != nil {
			panic(fmt.Sprintf("%v\n%.1000s", cause, debug.Stack())) // the race keeps only the cause
		}
	}()
	defer interrupt.Catch() // a stop is no fault
	b.most += 100
	status := b.Strategy.Run(min(work, 1+b.env.Rand.Int64N(b.most)))
	b.env.Stats.Work += work
	return status
}
