package branch

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

type valueRule uint8

// The first three take turns under valueRotate.
const (
	valueMin valueRule = iota
	valueMax
	valueRandom
	valueSplit
	valueBIVS
	valueRotate
	valueObjective
	valueOwn
)

func valueNames() []string {
	return []string{"min", "max", "random", "split", "bivs", "rotate", "objective", "own"}
}

const (
	probeLimit = 64 // the most values that BIVS probes; beyond it, only the bounds
	splitFloor = 8  // a wide domain is split down to so many values
	noHint     = math.MinInt64
)

// values turns a chosen variable into a literal.
type values struct {
	*Frame
	rule     valueRule
	save     bool
	exact    bool
	own      Valuer
	position []int32 // in the problem, by variable; -1 for an auxiliary one
	hints    []int64 // by the problem's variable; nil without any
	gain     []int64 // the coefficient in the cost, by variable
	run      int32
	missedIn []int32 // the last run in which a branch on the variable went wrong
}

func newValues(f *Frame, s strategy.Settings, ordering Ordering) values {
	p := f.Program
	v := values{
		Frame:    f,
		rule:     valueRule(max(0, slices.Index(valueNames(), s[KeyValue]))),
		save:     s.On(KeySave) && f.Env.Enumeration == nil,
		exact:    s.On(KeyExact),
		position: slices.Repeat([]int32{-1}, p.Net.Vars()),
		missedIn: slices.Repeat([]int32{-1}, p.Net.Vars()),
	}
	v.own, _ = ordering.(Valuer)
	for i, x := range p.Vars {
		v.position[x] = int32(i)
	}
	for _, a := range slices.Concat(p.Problem.Hint, f.Env.Hint) {
		if v.hints == nil {
			v.hints = slices.Repeat([]int64{noHint}, len(p.Vars))
		}
		v.hints[v.position[p.Vars[a.Var]]] = a.Value
	}
	if v.rule == valueObjective {
		v.gain = make([]int64, p.Net.Vars())
		for _, t := range p.CostTerms {
			v.gain[t.Var] += t.Coef
		}
	}
	return v
}

// preferred returns the value of x in the best solution or, before one, in the hint.
func (v *values) preferred(x engine.Var) (int64, bool) {
	i, e := v.position[x], v.Engine
	if i < 0 || !v.save && v.hints == nil {
		return 0, false
	}
	var want int64
	switch best := v.Env.Port.Best(); {
	case best != nil && v.save:
		want = best.Values[i]
	case best == nil && v.hints != nil && v.hints[i] != noHint:
		want = v.hints[i]
	default:
		return 0, false
	}
	switch {
	case e.Has(x, want):
		return want, true
	case want <= Middle(e, x):
		return e.Min(x), v.save
	}
	return e.Max(x), v.save
}

func (v *values) byRule(x engine.Var) engine.Lit {
	e, rule := v.Engine, v.rule
	if rule == valueRotate {
		rule = valueRule(max(v.run-1, 0) % 3)
	}
	switch {
	case rule == valueMax, rule == valueObjective && v.gain[x] < 0:
		return engine.EQ(x, e.Max(x))
	case rule == valueRandom:
		return engine.EQ(x, v.RandomValue(x))
	case rule == valueSplit:
		return engine.LE(x, Middle(e, x))
	case rule == valueBIVS && v.Program.Cost != engine.NoVar:
		return engine.EQ(x, v.leastBound(x))
	case rule == valueOwn && v.own != nil:
		return engine.EQ(x, v.own.Value(x))
	}
	return engine.EQ(x, e.Min(x))
}

// leastBound is BIVS: the value whose propagation leaves the cost its lowest bound.
func (v *values) leastBound(x engine.Var) int64 {
	e := v.Engine
	level, floor := e.Level(), e.Min(v.Program.Cost)
	best, least := e.Min(x), int64(math.MaxInt64)
	for a := e.Min(x); a <= e.Max(x) && least > floor && !e.Interrupted(); a = e.Next(x, a) {
		if a > e.Min(x) && e.Size(x) > probeLimit {
			a = e.Max(x)
		}
		e.Push()
		if e.Fix(x, a, engine.Decided()) && e.Propagate() && e.Min(v.Program.Cost) < least {
			best, least = a, e.Min(v.Program.Cost)
		}
		e.Backtrack(level)
	}
	return best
}

// narrowed replaces a branch on one value of a wide domain, once such a branch
// has gone wrong, by the half of the domain that leads the same way.
func (v *values) narrowed(l engine.Lit) engine.Lit {
	e, x := v.Engine, l.Var
	if v.exact || l.Op < engine.OpEQ || v.missedIn[x] != v.run || e.Size(x) <= splitFloor || e.Network().Narrow(x) {
		return l
	}
	middle := Middle(e, x)
	if (l.Value <= middle) == (l.Op == engine.OpEQ) {
		return engine.LE(x, middle)
	}
	return engine.GE(x, middle+1)
}

// Middle returns the mean of the bounds of x, rounded down.
func Middle(e *engine.Engine, x engine.Var) int64 { return e.Min(x) + (e.Max(x)-e.Min(x))/2 }

// RandomValue returns a value of x.
func (f *Frame) RandomValue(x engine.Var) int64 {
	e := f.Engine
	if e.Network().Narrow(x) {
		return e.Nth(x, f.Env.Rand.Int64N(e.Size(x)))
	}
	return e.Nth(x, f.Env.Rand.Int64N(e.Max(x)-e.Min(x)+1))
}
