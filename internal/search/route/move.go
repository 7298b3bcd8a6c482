package route

import "math"

// annealer makes moves at a temperature, and accepts or rejects them.
type annealer struct {
	mover
	temperature float64
	strict      bool
	// absences is by visit: for how many moves it has been missing. To insert those that have
	// been missing longest, at the price of others, makes a tight fleet fit.
	absences []int64
	absent   []node // the missing visits, each representing its partner too
	faults   []node // visits at which a rule is broken
	// surprise is about the share of moves whose worth a review changes. So many are guided.
	surprise float64
}

// propose makes a move, and reports false if its energy cannot be below the bar.
func (a *annealer) propose(how style, bar float64) bool {
	a.removed.clear()
	a.holes = a.holes[:0]
	a.work += moveWork
	seeds := a.region.seeds
	if len(a.faults) > 0 && a.random.IntN(4) > 0 {
		seeds = a.faults
	}
	seed, mean := seeds[a.random.IntN(len(seeds))], float64(meanRemoved)
	if how.guided || a.paired {
		mean = 1 + a.random.Float64()*(meanRemoved-1)
	}
	allowance := bar - a.energy(a.plan)
	ruins := true
	switch draw := a.random.Float64(); {
	case draw < transferShare:
		moved := a.transfer(seed)
		ruins = !moved || a.random.IntN(2) == 0
	case draw < transferShare+reorderShare:
		if how.guided {
			allowance = math.Inf(1)
		}
		moved := a.reorder(seed, allowance)
		ruins = !moved || a.random.IntN(2) == 0 || a.energy(a.plan) > bar && !how.guided
	}
	if ruins {
		a.ruin(seed, mean)
	}
	for i, from := 0, a.random.IntN(len(a.absent)+1); i < min(len(a.absent), mostAbsent); i++ {
		a.removed.add(a.absent[(from+i)%len(a.absent)])
	}
	if len(a.absent) > 0 {
		bar = math.Inf(1)
	}
	return a.recreate(how, bar)
}

// step makes one move, and reports whether it stays.
func (a *annealer) step() bool {
	from, before := a.checkpoint(), a.energy(a.plan)
	bar := before + a.temperature*a.random.ExpFloat64()
	how := style{strict: a.strict, guided: a.matters() && a.random.Float64() < a.guidedShare()}
	ok := a.propose(how, bar)
	if ok && from.missing+a.missing > 0 {
		bar += a.absenceGain(from)
	}
	if ok && !how.guided {
		// Most moves put everything back, and need no review.
		after := a.energy(a.plan)
		ok = after <= bar && (after != before || from.missing > 0 || !a.matters() && a.random.IntN(2) == 0)
	}
	if ok && a.matters() {
		a.review()
		a.repair()
		a.noteSurprise(from)
	}
	if !ok || a.energy(a.plan) > bar {
		a.reject(from)
		return false
	}
	a.region.follow(a.plan)
	if from.missing+a.missing > 0 {
		a.absent = a.stillAbsent()
	}
	a.accept()
	return true
}

func (a *annealer) guidedShare() float64 {
	if a.violation > 0 {
		return max(a.surprise, 0.5)
	}
	return max(a.surprise*mostGuided, leastGuided)
}

func (a *annealer) noteSurprise(from checkpoint) {
	change := a.worth*math.Abs(float64(a.chainCost+a.judgedCost-from.chainCost-from.judgedCost)) + a.violationPrice*math.Abs(a.violation-from.violation)
	if change == 0 && a.arcs == from.arcs && a.others == from.others {
		return
	}
	surprised := change > a.temperature || a.excess[chainRule] > 0
	a.surprise += (float64(oneIf(surprised)) - a.surprise) / 64
}

// absenceGain returns what it is worth that other visits are missing than at the checkpoint, and counts their absence.
func (a *annealer) absenceGain(from checkpoint) float64 {
	var gain int64
	for _, v := range a.absent {
		if a.removed.has[v] {
			gain += a.absences[v]
		}
	}
	for _, v := range a.removed.members {
		if a.isMissing(v) {
			gain -= a.absences[v]
			a.absences[v]++
		}
	}
	switch {
	case a.missing < from.missing || gain > 0:
		return forbidding / 4
	case gain < 0 || a.missing > from.missing:
		return -forbidding / 4
	}
	return 0
}

func (p *plan) isMissing(v node) bool { return p.stops[v].route == none && !p.sites[v].optional }

// stillAbsent returns the missing visits after a move.
func (a *annealer) stillAbsent() []node {
	absent := a.absent[:0]
	for _, v := range a.absent {
		if !a.removed.has[v] {
			absent = append(absent, v)
		}
	}
	for _, v := range a.removed.members {
		if a.isMissing(v) {
			absent = append(absent, v)
		}
	}
	return absent
}

// findFaults lists the missing visits, and with them those of the region at which a rule is broken.
func (a *annealer) findFaults() {
	a.absent, a.faults = a.absent[:0], a.faults[:0]
	for _, v := range a.region.seeds {
		s := &a.stops[v]
		if a.isMissing(v) && a.first(v) == v {
			a.absent = append(a.absent, v)
		}
		if a.isMissing(v) || s.route != none && a.isFaulty(v) {
			a.faults = append(a.faults, v)
		}
	}
	a.work += 2 * int64(len(a.region.seeds))
}

func (a *annealer) isFaulty(v node) bool {
	s := &a.stops[v]
	faulty := s.edge == a.barred || a.overruns[s.route] > 0 || !a.sites[v].allows(s.route)
	for k, c := range a.capacities {
		faulty = faulty || *a.load(s.route, k) > c.most[s.route]
	}
	for _, g := range a.profiles {
		faulty = faulty || g.marks[v].warp > 0 || g.marks[a.end(s.route)].warp > 0
	}
	return faulty
}
