package ground

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// maxTicks is the longest duration. A chain of every action then still ends before task.Never.
const maxTicks = 100_000_000_000

// Scale relates ticks to the problem's own units of time.
type Scale struct {
	// Tick is the length of one.
	Tick *big.Rat
	// Rounded says that some durations were rounded up to whole ticks.
	Rounded bool

	leastTick *big.Rat // the least that a tick stands for in any action
}

// Time returns the length of so many ticks.
func (s Scale) Time(ticks int64) *big.Rat { return new(big.Rat).Mul(big.NewRat(ticks, 1), s.Tick) }

// Bound turns a bound on the makespan in ticks into one under the exact durations.
func (s Scale) Bound(ticks int64) *big.Rat {
	return new(big.Rat).Mul(big.NewRat(ticks, 1), s.leastTick)
}

// length is an action's duration.
type length struct {
	name  string
	line  int
	exact *big.Rat // nil if it takes no time
	ticks *int64   // where that is to be set
}

// instantsPerTick is how much finer ticks become for a task with actions that take
// no time. Those last one tick in the search, which should hardly count.
const instantsPerTick = 64

func (g *grounder) measureTask(t *task.Task) Scale {
	lengths, parts := make([]length, 0, len(t.Actions)), int64(1)
	for i := range t.Actions {
		a := &t.Actions[i]
		if a.Exact == nil {
			a.Duration, parts = 1, instantsPerTick
			continue
		}
		lengths = append(lengths, length{a.Name, a.Line, a.Exact, &a.Duration})
	}
	return g.measure(lengths, parts)
}

// measure sets the durations in ticks. A tick is one of so many parts of their
// greatest common divisor or, if that is too fine, a power of ten.
func (g *grounder) measure(lengths []length, parts int64) Scale {
	longest := new(big.Rat)
	distinct := slices.CompactFunc(slices.Clone(lengths), func(a, b length) bool { return a.exact == b.exact }) // many share one number
	for i := range task.Until(g.ctx, len(distinct)) {
		l := distinct[i]
		if l.exact.Sign() <= 0 {
			cause := fmt.Sprintf("the duration of %s is %s; durations that are not positive are not supported", l.name, l.exact.RatString())
			g.err = &ir.Error{Source: g.problem.Domain.Source, Line: l.line, Cause: cause, Unsupported: true}
			return Scale{}
		}
		if l.exact.Cmp(longest) > 0 {
			longest = l.exact
		}
	}
	if longest.Sign() == 0 {
		return Scale{Tick: big.NewRat(1, 1), leastTick: big.NewRat(1, 1)}
	}
	finest := new(big.Rat).Quo(longest, big.NewRat(maxTicks/parts, 1))
	s := Scale{Tick: longest}
	for i := range task.Until(g.ctx, len(distinct)) {
		s.Tick = commonDivisor(s.Tick, distinct[i].exact)
		if s.Tick.Cmp(finest) < 0 {
			s.Tick, s.Rounded = powerOfTenFrom(finest), true
			break
		}
	}
	s.Tick = new(big.Rat).Quo(s.Tick, big.NewRat(parts, 1))
	s.leastTick = s.Tick
	for i := range task.Until(g.ctx, len(lengths)) {
		l := lengths[i]
		if i > 0 && l.exact == lengths[i-1].exact {
			*l.ticks = *lengths[i-1].ticks
			continue
		}
		*l.ticks = ceiling(new(big.Rat).Quo(l.exact, s.Tick))
		if tick := new(big.Rat).Quo(l.exact, big.NewRat(*l.ticks, 1)); tick.Cmp(s.leastTick) < 0 {
			s.leastTick = tick
		}
	}
	return s
}

func commonDivisor(a, b *big.Rat) *big.Rat {
	x, y := new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom())
	return new(big.Rat).SetFrac(x.GCD(nil, nil, x, y), new(big.Int).Mul(a.Denom(), b.Denom()))
}

// powerOfTenFrom returns the least power of ten that is at least x.
func powerOfTenFrom(x *big.Rat) *big.Rat {
	power, ten := big.NewRat(1, 1), big.NewRat(10, 1)
	for power.Cmp(x) >= 0 {
		power.Quo(power, ten)
	}
	for power.Cmp(x) < 0 {
		power.Mul(power, ten)
	}
	return power
}

func ceiling(x *big.Rat) int64 {
	whole := new(big.Int).Quo(x.Num(), x.Denom()).Int64()
	if x.IsInt() {
		return whole
	}
	return whole + 1
}
