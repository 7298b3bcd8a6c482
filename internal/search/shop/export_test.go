package shop

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Probe runs the annealers one by one, and compares what each keeps with a timetable made afresh.
type Probe struct{ *search }

func NewProbe(env *strategy.Env, s *structure.Structure) Probe {
	scheduling := s.Scheduling()
	p := Probe{newSearch(newShop(scheduling), local.NewJudge(env, s, scheduling.Decided(), scheduling.Covers), env)}
	p.Search(1)
	return p
}

func (p Probe) timed(of *plan) (*timetable, error) {
	t := p.newTimetable()
	t.fill(of)
	if !slices.Equal(slices.Sorted(slices.Values(of.list)), slices.Sorted(slices.Values(p.order))) {
		return nil, fmt.Errorf("the list %v is no order of the operations", of.list)
	}
	for _, o := range of.list {
		for _, a := range p.operations[o].arcs[forward] {
			if t.places[a.other] < t.places[o] {
				return nil, fmt.Errorf("the list %v has %d before %d", of.list, a.other, o)
			}
		}
	}
	return t, nil
}

// Sweep returns how many different costs it has met.
func (p Probe) Sweep(steps int) (int, error) {
	w, now, costs := newSweep(p.incumbent, p.random), p.newPlan(), map[int64]bool{}
	w.begin(p.best.plan)
	for range steps {
		w.step(1.5)
		w.save(now)
		t, err := p.timed(now)
		if err != nil {
			return 0, err
		}
		for _, o := range now.list {
			if got := w.nodeOf(o).time; got != t.ends[o] || w.startOf(o) != t.starts[o] {
				return 0, fmt.Errorf("operation %d runs from %d to %d, want %d to %d", o, w.startOf(o), got, t.starts[o], t.ends[o])
			}
		}
		if got := w.measure(); t.violation == 0 && got != float64(t.cost) {
			return 0, fmt.Errorf("the cost is %v, want %d", got, t.cost)
		}
		costs[t.cost] = true
	}
	return len(costs), nil
}

func (p Probe) Tabu(steps int) (int, error) {
	s, now, costs := newTabu(newSweep(p.incumbent, p.random)), p.newPlan(), map[int64]bool{}
	s.begin(p.best.plan)
	for range steps {
		s.step(0)
		s.done = slices.Clone(s.sorted)
		s.save(now)
		t, err := p.timed(now)
		if err != nil {
			return 0, err
		}
		kept := slices.Clone(s.positions)
		s.retime(0, len(s.sorted)-1)
		for _, o := range now.list {
			if i := s.places[o]; kept[i].times != s.positions[i].times || kept[i].times[forward] != t.ends[o] {
				return 0, fmt.Errorf("operation %d has the times %v, want %v and the end %d", o, kept[i].times, s.positions[i].times, t.ends[o])
			}
		}
		costs[t.cost] = true
	}
	return len(costs), nil
}

func (p Probe) Walk(steps int) (int, error) {
	costs := map[int64]bool{}
	p.walk.begin(p.best.plan)
	for range steps {
		p.walk.temperature = math.MaxInt32
		p.walk.step(1)
		t, err := p.timed(p.walk.now.plan)
		if err != nil {
			return 0, err
		}
		if got := p.walk.now.table; got.cost != t.cost || !slices.Equal(got.starts, t.starts) {
			return 0, fmt.Errorf("the starts are %v, want %v", got.starts, t.starts)
		}
		costs[t.cost] = true
	}
	return len(costs), nil
}

func (p Probe) Flow(steps int) (int, error) {
	shop := newFlowShop(p.shop)
	if shop == nil {
		return 0, fmt.Errorf("it is no flow shop")
	}
	w, now, costs := newFlow(shop, p.incumbent, rand.New(rand.NewPCG(1, 1))), p.newPlan(), map[int64]bool{}
	w.begin(p.best.plan)
	for i := range steps {
		w.temperature = float64(i % 2 * math.MaxInt32)
		w.step(1)
		if len(w.unplaced) > 0 {
			continue
		}
		p.gather(now, w.order)
		t, err := p.timed(now)
		if err != nil {
			return 0, err
		}
		got, want := w.cost, t.cost
		if w.plain {
			want = t.starts[w.makespan]
		}
		if t.violation > 0 || got != float64(want) {
			return 0, fmt.Errorf("the order %v costs %v, want %d with the violation %d", w.order, got, want, t.violation)
		}
		costs[t.cost] = true
	}
	return len(costs), nil
}
