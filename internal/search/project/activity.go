package project

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

// project is a model's scheduling, laid out for speed. It does not change.
type project struct {
	*structure.Scheduling
	activities []activity
	// listed is the activities that an order holds, each after those that it follows. Set-ups go with their tasks.
	listed []int32
	// tasks is the listed ones that are no milestones, flexible those with several modes, and charged those whose start has a cost.
	tasks, flexible, charged []int32
	meanLength               float64
	holedModes               int32
	// loose is the lags that leave the order of their two activities open.
	loose []*structure.Lag
	// empty is the resources with their bookings alone, and lineOf each renewable's number among them, or none.
	empty  []timeline
	lineOf []int
	// origin is the earliest start, and horizon a time that no activity need wait beyond.
	origin, horizon int64

	costVariable flat.Var
	optimises    bool
	early        bool // some cost falls with time
	setupTasks   bool
}

const none = -1

type activity struct {
	// before and after have the lags that hold alike in all modes, and that the order keeps.
	before, after []arc
	modes         []mode
	// into and outOf have the others.
	into, outOf []lag
	milestone   bool // it uses nothing
	computed    bool // it is the result of a maximum, and cannot wait
	*structure.Activity
}

// arc is a lag from the start or the end of one activity to the start of another.
type arc struct {
	least   int64
	other   int32
	fromEnd int32 // 0 or 1
}

type lag struct {
	*structure.Lag
	ordered bool // its From comes first in every order
}

type mode struct {
	needs         []need
	length        int64
	release, last int64 // of its starts
	simple        bool  // it has one need, and no hole among its starts, pause or set-up task
	number        int32 // among the modes with holes in their starts
	spends        []spend
	load          float64 // its part of the resources, summed
	price         float64 // its part of the budgets, summed
	*structure.Mode
}

// spend is what a mode takes of a budget. All modes of an activity list the same budgets.
type spend struct {
	budget int
	amount int64
}

func newProject(s *structure.Structure) *project {
	p := &project{Scheduling: s.Scheduling(), costVariable: s.Model().Cost, optimises: s.Model().Cost != flat.NoVar}
	p.activities = make([]activity, len(p.Activities))
	for i := range p.activities {
		own := &p.Activities[i]
		a := activity{Activity: own, milestone: true, computed: s.Definitions().Global(own.Start) != nil, modes: make([]mode, len(own.Modes))}
		for k := range own.Modes {
			m := &own.Modes[k]
			a.modes[k] = mode{Mode: m, length: m.Length, release: m.Starts.Min(), last: m.Starts.Max()}
			if len(m.Starts) > 1 {
				a.modes[k].number = p.holedModes
				p.holedModes++
			}
			a.milestone = a.milestone && len(m.Uses) == 0
		}
		p.activities[i], p.early = a, p.early || a.Early
		p.setupTasks = p.setupTasks || a.IsSetup
	}
	p.findHorizon()
	p.addResources()
	p.addBudgets()
	for i := range p.Lags {
		p.addLag(&p.Lags[i])
	}
	for _, i := range p.Order {
		a := &p.activities[i]
		if a.Cost != nil {
			p.charged = append(p.charged, int32(i))
		}
		if a.IsSetup {
			continue
		}
		p.listed = append(p.listed, int32(i))
		if !a.milestone {
			p.tasks = append(p.tasks, int32(i))
		}
		if len(a.modes) > 1 {
			p.flexible = append(p.flexible, int32(i))
		}
	}
	return p
}

// findHorizon adds all lengths, lags and changeovers to the last time at which anything else changes.
func (p *project) findHorizon() {
	p.origin, p.horizon = ir.Limit, -ir.Limit
	spans := make([]int64, len(p.activities))
	for _, l := range p.Lags {
		spans[l.From] = max(spans[l.From], l.Longest())
	}
	var total int64
	for i, a := range p.activities {
		for _, m := range a.modes {
			p.origin, p.horizon = min(p.origin, m.release), max(p.horizon, m.Starts[len(m.Starts)-1].Lo)
			spans[i] = max(spans[i], m.length)
			p.meanLength += float64(m.length) / float64(len(a.modes)*len(p.activities))
			if a.Early {
				p.horizon = max(p.horizon, m.Due)
			}
			if m.Pauses != nil && len(m.Pauses.Times) > 0 {
				p.horizon = max(p.horizon, m.Pauses.Times.Max())
			}
		}
		total += spans[i]
	}
	for _, r := range p.Renewables {
		for _, b := range r.Booked {
			p.origin, p.horizon = min(p.origin, b.Start), max(p.horizon, b.Start+b.Length)
		}
		if times := r.Times(); times != nil {
			total += int64(times.Arity) * slices.Max(times.Cells)
		}
	}
	p.horizon += total
}

func (p *project) addBudgets() {
	for b, budget := range p.Budgets {
		spread := 0.0
		for _, s := range budget.Spenders {
			spread += float64(slices.Max(s.Values)-slices.Min(s.Values)) / float64(len(budget.Spenders))
		}
		for _, s := range budget.Spenders {
			for k, amount := range s.Values {
				m := &p.activities[s.Activity].modes[k]
				m.spends, m.price = append(m.spends, spend{b, amount}), m.price+float64(amount)/max(spread, 1)
			}
		}
	}
}

func (p *project) addLag(l *structure.Lag) {
	from, to := &p.activities[l.From], &p.activities[l.To]
	// A negative lag lets the later task start first, so it must be free to come first.
	ordered := !l.Maximal && !from.IsSetup && !to.IsSetup && (to.milestone || l.Longest() >= 0)
	fromStart, fromEnd := !l.AfterPause, true
	for k, m := range from.modes {
		fromStart = fromStart && l.Out[k] == l.Out[0]
		fromEnd = fromEnd && l.Out[k]-m.length == l.Out[0]-from.modes[0].length && (m.Pauses == nil || l.AfterPause)
	}
	if !ordered {
		p.loose = append(p.loose, l)
	}
	if !ordered || !fromStart && !fromEnd || slices.Min(l.In) != slices.Max(l.In) {
		from.outOf, to.into = append(from.outOf, lag{l, ordered}), append(to.into, lag{l, ordered})
		return
	}
	forward := arc{least: l.Out[0] + l.In[0], other: int32(l.To)}
	if !fromStart {
		forward.least, forward.fromEnd = forward.least-from.modes[0].length, 1
	}
	from.after, to.before = append(from.after, forward), append(to.before, arc{forward.least, int32(l.From), forward.fromEnd})
}

// eachEarlier visits the activities that come before one in every order, and not by way of others.
func (a *activity) eachEarlier(visit func(other int32)) {
	for _, c := range a.before {
		visit(c.other)
	}
	for _, l := range a.into {
		if l.ordered {
			visit(int32(l.From))
		}
	}
}

func (a *activity) eachLater(visit func(other int32)) {
	for _, c := range a.after {
		visit(c.other)
	}
	for _, l := range a.outOf {
		if l.ordered {
			visit(int32(l.To))
		}
	}
}

// isShop reports whether machines are the only resources, and no cost or rule asks for more than their orders.
func (p *project) isShop() bool {
	shared := func(r structure.Renewable) bool { return r.Capacity > 1 }
	return !p.early && !p.setupTasks && len(p.Budgets) == 0 && len(p.Ties) == 0 && !slices.ContainsFunc(p.Renewables, shared) && len(p.charged) > 0
}
