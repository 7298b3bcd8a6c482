package project

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/search/local"
)

// prepare makes room for the search, and finds the work of each job up to each of its activities.
func (a *annealer) prepare() {
	a.current, a.candidate, a.elite, a.delayed = a.newGenome(), a.newGenome(), a.newGenome(), a.newSchedule()
	a.prefix, a.moved = collect.Map(a.empty, timeline.clone), make([]bool, len(a.activities))
	a.elite.Score, a.efforts = local.Worst(), make([]float64, len(a.activities))
	for _, i := range a.listed {
		a.activities[i].eachEarlier(func(other int32) { a.efforts[i] = max(a.efforts[i], a.efforts[other]) })
		a.efforts[i] += a.modeOf(a.best, i).burden()
	}
}

// dispatch tries the next of the rules from whose best the annealing starts. They take one job after
// another: by due date, by weight for each unit of work, and by blends of the two.
func (a *annealer) dispatch() {
	g := a.candidate
	g.schedule.become(a.best)
	copy(g.list, a.listed)
	for _, i := range a.listed {
		m := a.modeOf(a.best, i)
		a.keys[i], g.free[i] = -never, len(a.activities[i].modes) > 1
		if a.activities[i].Cost != nil {
			a.keys[i] = m.Due + int64(min(float64(int(1)<<(a.rule%blends)-1)*a.efforts[i]/float64(max(m.Weight, 1)), -float64(never)/2))
		}
	}
	if a.rule >= blends && slices.ContainsFunc(a.empty, onlyAppends) {
		a.interleave(math.Pow(mostStretch, a.random.Float64()))
	}
	g.energy = leastEnergy + a.random.Float64()*(mostEnergy-leastEnergy)
	a.sort(g.list)
	a.generate(g, a.elite.Score)
	if g.Beats(a.elite.Score) {
		a.elite.become(g)
	}
	a.rule++
	a.temperature = 1 + math.Abs(float64(a.elite.Cost))/firstCoolness
}

func onlyAppends(line timeline) bool { return machineIn(line) != nil && machineIn(line).appends }

// interleave gives each activity a key some way before those of its successors, so that jobs overlap in
// the order. One job after another would leave gaps that a machine which only appends cannot fill.
func (a *annealer) interleave(stretch float64) {
	for _, i := range slices.Backward(a.listed) {
		lead := int64(stretch * float64(a.modeOf(a.best, i).length))
		a.activities[i].eachLater(func(later int32) { a.keys[i] = max(min(a.keys[i], a.keys[later]-lead), never) })
	}
}
