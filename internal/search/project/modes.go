package project

import (
	"math"
	"slices"
)

func (p *project) setMode(s *schedule, a int32, k int) {
	modes := p.activities[a].modes
	for i, spend := range modes[s.modes[a]].spends {
		s.spent[spend.budget] += modes[k].spends[i].amount - spend.amount
	}
	s.modes[a] = uint8(k)
}

// overspending returns how much a change of mode adds to what the budgets are exceeded by.
func (p *project) overspending(s *schedule, from, to *mode) (more int64) {
	for i, spend := range from.spends {
		excess := s.spent[spend.budget] - p.Budgets[spend.budget].Limit
		more += max(excess+to.spends[i].amount-spend.amount, 0) - max(excess, 0)
	}
	return more
}

// choose gives an activity the mode that ends first or, with the direction -1, starts last, and
// returns its start. It takes no dearer mode and leaves nothing out, unless it would be too late.
func (g *generator) choose(i int32, startOf func() int64, direction int64) (start int64) {
	a, s := &g.activities[i], g.s
	own := int(s.modes[i])
	best, least, leastLate := own, math.Inf(1), int64(math.MaxInt64)
	for turn := range a.modes {
		k := own + turn
		if k >= len(a.modes) {
			k -= len(a.modes)
		}
		from, m := &a.modes[own], &a.modes[k]
		unlike := m.Cost > from.Cost || (m.length == 0) != (from.length == 0)
		if turn > 0 && (unlike && leastLate == 0 || g.overspending(s, from, m) > 0 || a.unties(own, k)) {
			continue
		}
		s.modes[i] = uint8(k)
		handicap := g.energy * float64(m.length) * m.load
		if turn > 0 && leastLate == 0 && direction > 0 {
			g.cutoff = g.origin + int64(least-handicap) - m.length + 1
		}
		t := startOf()
		lost := t > g.cutoff
		g.cutoff = math.MaxInt64
		if lost {
			continue
		}
		time, late := -t, int64(0)
		if direction > 0 {
			time, late = t+m.length+m.pauseOf(t), max(t-m.last, 0)
		}
		if direction > 0 && g.energy > 0 {
			handicap += setupWeight * g.energy * float64(g.changeovers(m, t))
		}
		value := float64(time-direction*g.origin) + handicap
		if late < leastLate || late == leastLate && value < least {
			best, least, leastLate, start = k, value, late, t
		}
		g.work += 2
	}
	s.modes[i] = uint8(own)
	g.setMode(s, i, best)
	return start
}

// changeovers returns how much a mode adds to those of its machines.
func (g *generator) changeovers(m *mode, start int64) (added int64) {
	for _, n := range m.needs {
		if on := machineIn(g.lines[n.line]); on != nil && on.times != nil {
			added += on.added(n.slot, start)
		}
	}
	return max(added, 0)
}

func (a *activity) unties(from, to int) bool {
	for _, t := range a.Ties {
		if t.Own[from] != t.Own[to] {
			return true
		}
	}
	return false
}

// changeMode gives an activity a mode, and those that are tied to it modes that agree. It visits each that it changes.
func (g *generator) changeMode(s *schedule, first int32, k int, visit func(a int32)) {
	g.setMode(s, first, k)
	visit(first)
	if len(g.activities[first].Ties) == 0 {
		return
	}
	for queue, at := []int32{first}, 0; at < min(len(queue), len(g.activities)); at++ {
		for _, t := range g.activities[queue[at]].Ties {
			value := t.Own[s.modes[queue[at]]]
			for _, member := range t.Tie {
				a, offset := int32(member.Activity), g.random.IntN(len(member.Values))
				found := slices.Index(slices.Concat(member.Values[offset:], member.Values[:offset]), value)
				if member.Values[s.modes[a]] != value && found >= 0 {
					g.setMode(s, a, (offset+found)%len(member.Values))
					visit(a)
					queue = append(queue, a)
				}
			}
			g.work += int64(4 * len(t.Tie))
		}
	}
}

// otherMode draws one that an activity does not have.
func (g *generator) otherMode(s *schedule, a int32) int {
	n := len(g.activities[a].modes)
	return (int(s.modes[a]) + 1 + g.random.IntN(n-1)) % n
}

// balance changes modes until the budgets hold, or its tries run out. Of so many choices that help, it
// makes the one that does the least harm. It spares one activity, and visits each that it changes.
func (g *generator) balance(s *schedule, spared int32, choices int, visit func(a int32)) {
	tries := balanceTries * choices * len(g.flexible)
	for b := 0; b < len(g.Budgets) && tries > 0; {
		if s.spent[b] <= g.Budgets[b].Limit {
			b++
			continue
		}
		spenders, best, bestMode, least := g.Budgets[b].Spenders, int32(none), 0, math.Inf(1)
		for found := 0; found < choices && tries > 0; tries-- {
			g.work += 4
			a := int32(spenders[g.random.IntN(len(spenders))].Activity)
			if a == spared || len(g.activities[a].modes) == 1 {
				continue
			}
			k := g.otherMode(s, a)
			from, to := g.modeOf(s, a), &g.activities[a].modes[k]
			more := g.overspending(s, from, to)
			if more > 0 || more == 0 && to.price >= from.price {
				continue
			}
			found++
			harm := g.harm(s, a, k) / (float64(-more) + 0.1)
			if harm < least {
				best, bestMode, least = a, k, harm
			}
		}
		if best != none {
			g.changeMode(s, best, bestMode, visit)
			b = 0
		}
	}
}

// pickModes gives each activity its cheapest mode, of those the one with about the least burden, and then mends the budgets.
func (g *generator) pickModes(s *schedule, noise float64) {
	for _, a := range g.flexible {
		modes, best, least := g.activities[a].modes, 0, math.Inf(1)
		for k := range modes {
			burden := modes[k].burden() * (1 + noise*g.random.Float64())
			if cheaper := modes[k].Cost - modes[best].Cost; cheaper < 0 || cheaper == 0 && burden < least {
				best, least = k, burden
			}
		}
		g.changeMode(s, a, best, func(int32) {})
	}
	g.balance(s, none, carefulChoices, func(int32) {})
}

// harm guesses what a change of mode adds to the cost. A length counts for more where there is no slack for it.
func (p *project) harm(s *schedule, a int32, k int) float64 {
	from, to := p.modeOf(s, a), &p.activities[a].modes[k]
	delay := to.length - from.length
	if s.slacks[a] > 0 {
		delay = max(delay-s.slacks[a], 0)
	}
	return to.burden() - from.burden() + urgency*float64(delay)
}

// burden is a rough measure of what a mode adds to the cost.
func (m *mode) burden() float64 { return float64(m.Cost) + float64(m.length)*(lengthBurden+m.load) }
