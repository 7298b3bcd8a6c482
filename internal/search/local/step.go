package local

import "slices"

const (
	suspectsPerStep = 6
	movesPerStep    = 24      // no further variable is tried after so many moves,
	workPerStep     = 100_000 // nor any further move after so much work
	noise           = 0.25    // how often Novelty takes the second best
	weightStep      = 0.4
	smoothing       = 0.95 // what a weight keeps of its gains, after as many gains as there are weights
	pull            = 1.01 // the factor by which the cost's weight moves
)

// Step makes at most one move, in the manner of Walksat: it picks a violated
// requirement, and the best move of a few variables that take part in it. It
// reports whether none of them improves, which counts as a local minimum.
func (s *Search) Step() (minimum bool) {
	if s.method == Jumping {
		return s.jump()
	}
	s.chooseFocus()
	minimum = s.move()
	s.noteSolution()
	return minimum
}

// chooseFocus takes a violated requirement or, if there is none, the cost.
func (s *Search) chooseFocus() {
	if len(s.violated) > 0 {
		s.focusOnOneOf(s.violated)
	} else {
		s.focusOnCost()
	}
}

func (s *Search) focusOnOneOf(requirements []int32) {
	s.focus, s.goal = s.measures[requirements[s.random.IntN(len(requirements))]], 0
}

func (s *Search) focusOnCost() { s.focus, s.goal = s.measures[objective], s.bound-1 }

// move is a step for the requirement in focus.
func (s *Search) move() (minimum bool) {
	s.steps++
	s.work += 30
	if s.rename() {
		return false
	}
	s.gatherMoves()
	minimum = s.best.delta >= -tolerance
	if minimum {
		s.lookForFAC()
		s.escape()
	} else {
		s.apply(&s.best)
	}
	return minimum
}

// gatherMoves finds the best move, and the best on another variable.
func (s *Search) gatherMoves() {
	s.best.reset()
	s.second.reset()
	s.suspects, s.tried = s.suspects[:0], 0
	deadline := s.work + s.stepWork
	for i := 0; i < suspectsPerStep && s.tried < movesPerStep && s.work < deadline; i++ {
		leaf := s.suspect(s.focus)
		if leaf == noNode || slices.Contains(s.suspects, leaf) {
			continue
		}
		s.explore(leaf, deadline)
		if min(s.trial.delta, s.best.delta) >= -tolerance && s.groups[s.nodes[leaf].aux] == nil && s.work < deadline {
			s.tryExchanges(leaf)
		}
		if s.precedes(&s.trial, &s.second) {
			s.trial, s.second = s.second, s.trial
		}
		if s.precedes(&s.second, &s.best) {
			s.second, s.best = s.best, s.second
		}
	}
}

// precedes prefers the lower violation and then the variable that has rested longer.
func (s *Search) precedes(a, b *move) bool {
	return a.delta < b.delta-tolerance || a.ties > 0 && a.delta <= b.delta+tolerance && s.lastMoved(a.changes[0].leaf) < s.lastMoved(b.changes[0].leaf)
}

func (s *Search) lastMoved(leaf nodeID) int64 { return s.movedAt[s.nodes[leaf].aux] }

func (s *Search) apply(m *move) {
	for _, c := range m.changes {
		if s.value(c.leaf) != c.value {
			s.assign(c.leaf, c.value)
			s.movedAt[s.nodes[c.leaf].aux] = s.steps
		}
	}
	s.keep()
}

// escape leaves a local minimum by Novelty: the best move or, if its variable is
// the one that moved last, perhaps the second. A move that is much worse than
// usual is mostly refused, more so as each cycle cools, and the weights do the rest.
func (s *Search) escape() {
	defer s.reweigh()
	chosen := &s.best
	if chosen.ties == 0 {
		return
	}
	age := s.lastMoved(chosen.changes[0].leaf)
	youngest := !slices.ContainsFunc(s.suspects, func(leaf nodeID) bool { return s.lastMoved(leaf) > age })
	if youngest && s.second.ties > 0 && s.random.Float64() < noise {
		chosen = &s.second
	}
	tolerated, loss := &s.repairing, chosen.delta
	if len(s.violated) == 0 {
		tolerated, loss = &s.improving, loss/s.weights[objective]
	}
	s.work += 30
	if tolerated.accepts(loss, s.random) {
		s.apply(chosen)
	}
}

// reweigh makes the requirement in focus count for more. The cost counts for more
// while the constraints hold, and for less while they do not.
func (s *Search) reweigh() {
	r := s.nodes[s.focus].watch
	if r == objective {
		s.weights[objective] = min(s.weights[objective]*pull, 1e3*s.unit(objective))
		return
	}
	if s.weights[objective] > 0 && s.cost() < s.bound {
		s.weights[objective] = max(s.weights[objective]/pull, 1e-3*s.unit(objective))
	}
	if origin := s.origins[r]; origin != noOrigin && int(origin) < len(s.Blame) {
		s.Blame[origin]++
	}
	s.raise(r)
}

// unit is the weight at which a typical move changes a requirement's term by 1.
func (s *Search) unit(r int32) float64 {
	if s.postponed[r] {
		return 0
	}
	return 1 / max(1, s.shapes[s.measures[r]].grain)
}

// resetWeights gives the cost none, until the constraints have been satisfied.
func (s *Search) resetWeights() {
	for r := range s.weights {
		s.weights[r] = s.unit(int32(r))
	}
	s.weights[objective] = 0
}

func (s *Search) raise(r int32) {
	s.weights[r] += weightStep * s.unit(r)
	s.raised++
	if s.raised < len(s.weights) {
		return
	}
	s.raised = 0
	for r := int32(objective + 1); int(r) < len(s.weights); r++ {
		s.weights[r] = smoothing*s.weights[r] + (1-smoothing)*s.unit(r)
	}
	s.work += 3 * int64(len(s.weights))
}

// Raise adds to the weight of one of the problem's constraints, for a conflict
// that another search met there.
func (s *Search) Raise(constraint int32) {
	if s.byOrigin == nil {
		s.byOrigin = make([][]int32, len(s.Blame))
		for r, origin := range s.origins {
			if origin != noOrigin && int(origin) < len(s.Blame) {
				s.byOrigin[origin] = append(s.byOrigin[origin], int32(r))
			}
		}
	}
	if own := s.byOrigin[constraint]; len(own) > 0 {
		s.raise(own[s.random.IntN(len(own))])
	}
}
