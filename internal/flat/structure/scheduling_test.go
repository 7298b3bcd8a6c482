package structure_test

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/testing/schedtest"
	"github.com/regatta-solver/regatta/portfolio"
)

// unit is too large for flattening to make tables of times.
const horizon, unit = 6, 6000

// timetable tries every schedule of a reading in whole units, by the meaning of its types.
type timetable struct {
	*structure.Scheduling
	modes  []int
	starts []int64
}

type run struct {
	structure.Use
	start, end int64
}

func (t *timetable) mode(a int) *structure.Mode { return &t.Activities[a].Modes[t.modes[a]] }

func (t *timetable) earliest(l structure.Lag) int64 {
	start := t.starts[l.From] + l.Out[t.modes[l.From]] + l.In[t.modes[l.To]]
	if l.AfterPause {
		start += t.mode(l.From).Pause(t.starts[l.From])
	}
	return start
}

func (t *timetable) each(done int, visit func()) {
	if done == len(t.Order) {
		visit()
		return
	}
	a := t.Order[done]
	activity := &t.Activities[a]
	isMilestone := !slices.ContainsFunc(activity.Modes, func(m structure.Mode) bool { return len(m.Uses) > 0 })
	for t.modes[a] = range activity.Modes {
		starts := t.mode(a).Starts
		for t.starts[a] = ir.CeilDiv(starts.Min(), unit) * unit; t.starts[a] <= starts.Max(); t.starts[a] += unit {
			if !starts.Contains(t.starts[a]) || slices.ContainsFunc(activity.Into, func(i int) bool { return !t.Lags[i].Maximal && t.earliest(t.Lags[i]) > t.starts[a] }) {
				continue
			}
			t.each(done+1, visit)
			if isMilestone && !activity.Early {
				break
			}
		}
	}
}

func (t *timetable) runs(resource int) (runs []run) {
	for _, b := range t.Renewables[resource].Booked {
		runs = append(runs, run{b.Use, b.Start, b.Start + b.Length})
	}
	for a, start := range t.starts {
		for _, use := range t.mode(a).Uses {
			if use.Pauses {
				use.Length += t.mode(a).Pause(start)
			}
			if use.Resource == resource {
				runs = append(runs, run{use, start, start + use.Length})
			}
		}
	}
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.start, b.start) })
	return runs
}

func (t *timetable) keepsRenewable(resource int) bool {
	r, runs := t.Renewables[resource], t.runs(resource)
	for i, b := range runs {
		load := b.Amount
		for k, a := range runs[:i] {
			if r.Changeovers != nil {
				a.end += r.Changeovers.Row(a.Slot)[b.Slot]
			}
			if r.Neighbours != nil && k == i-1 {
				a.end += r.Neighbours.Time(a.Slot, b.Slot)
			}
			if a.end > b.start {
				load += a.Amount
			}
		}
		if load > r.Capacity {
			return false
		}
	}
	return true
}

func (t *timetable) keepsAll() bool {
	value := func(s structure.ByMode) int64 { return s.Values[t.modes[s.Activity]] }
	for _, b := range t.Budgets {
		for _, s := range b.Spenders {
			b.Limit -= value(s)
		}
		if b.Limit < 0 {
			return false
		}
	}
	for _, tie := range t.Ties {
		if slices.ContainsFunc(tie, func(s structure.ByMode) bool { return value(s) != value(tie[0]) }) {
			return false
		}
	}
	for resource := range t.Renewables {
		if !t.keepsRenewable(resource) {
			return false
		}
	}
	return !slices.ContainsFunc(t.Lags, func(l structure.Lag) bool { return t.earliest(l) > t.starts[l.To] })
}

// assign returns the cost, but for a constant and the rest.
func (t *timetable) assign(set func(flat.Var, int64)) (cost int64) {
	for a := range t.Activities {
		activity := &t.Activities[a]
		activity.Assign(t.modes[a], t.starts[a], set)
		cost += t.mode(a).Cost
		if activity.Cost != nil {
			cost += activity.Cost(t.modes[a], t.starts[a])
		}
	}
	for resource, r := range t.Renewables {
		if r.Neighbours == nil {
			continue
		}
		var slots []int
		last := r.Neighbours.Idle()
		for _, run := range t.runs(resource) {
			slots, cost, last = append(slots, run.Slot), cost+r.Neighbours.Cost(last, run.Slot), run.Slot
		}
		cost += r.Neighbours.Cost(last, r.Neighbours.Idle())
		r.Neighbours.Assign(slots, set)
	}
	return cost
}

func coveredItems(m *flat.Model, s *structure.Scheduling) *flat.Model {
	covered := &flat.Model{}
	for kind, n := range m.Lengths() {
		for i := range n {
			if s.Covers(flat.Item{Index: int32(i), Kind: flat.ItemKind(kind)}) {
				covered.Take(m, flat.ItemKind(kind), i)
			}
		}
	}
	return covered
}

func TestTheSchedulesOfAReadingAreTheModelsSolutions(t *testing.T) {
	solved := 0
	for seed := range uint64(400) {
		drawn := schedtest.Draw(seed, 3, horizon, unit)
		spelling := strings.Join(drawn.Spelling, ", ")
		want, err := portfolio.Solve(t.Context(), drawn.Model, portfolio.WithMix("learn"), portfolio.WithWorkers(1))
		if err != nil {
			t.Fatal(err)
		}
		if want.Best == nil {
			continue
		}
		solved++
		problem, _ := (*ir.Handle)(drawn.Model).Problem()
		s := compile.Lift(problem, new(atomic.Bool))
		m, n := s.Model(), len(s.Scheduling().Activities)
		covered, values := coveredItems(m, s.Scheduling()), make([]int64, len(m.Domains))
		for x := range values {
			values[x] = m.Min(flat.Var(x))
		}
		if drawn.Has("unrelated") {
			values[m.Vars[len(m.Vars)-2]], values[m.Vars[len(m.Vars)-1]] = 2, 6
		}
		best, offsets, wrong := int64(math.MaxInt64), map[int64]bool{}, error(nil)
		table := &timetable{s.Scheduling(), make([]int, n), make([]int64, n)}
		table.each(0, func() {
			if wrong != nil || !table.keepsAll() {
				return
			}
			cost := table.assign(func(x flat.Var, v int64) { values[x] = v })
			if !covered.Holds(values) {
				t.Fatalf("seed %d (%s): a covered item is broken by %v", seed, spelling, values)
			}
			solution := m.Restore(values)
			wrong = problem.Check(solution)
			objective, _ := problem.Objectives[0].Expr.Eval(solution)
			best, offsets[objective-cost] = min(best, objective), true
		})
		if wrong != nil || len(offsets) != 1 || best != want.Best.Objective {
			t.Errorf("seed %d (%s): got the cost %d, off by %v, and %v; want %d", seed, spelling, best, offsets, wrong, want.Best.Objective)
		}
	}
	if solved < 240 {
		t.Errorf("only %d models have a solution", solved)
	}
}
