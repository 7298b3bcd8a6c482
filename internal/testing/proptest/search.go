package proptest

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
)

// solution is a value for each variable of the network.
type solution []int64

func satisfying(solutions []solution, l engine.Lit) []solution {
	var kept []solution
	for _, s := range solutions {
		if l.Accepts(s[l.Var]) {
			kept = append(kept, s)
		}
	}
	return kept
}

// search drives one engine. Its methods take the solutions that agree with the
// decisions so far.
type search struct {
	*Gen
	e         *engine.Engine
	recording bool
	ground    []solution // those that agree with what was set at the root
	path      []engine.Lit
	verified  map[string]bool // implications already found valid
}

func newSearch(g *Gen, all []solution, recording bool) *search {
	s := &search{Gen: g, e: engine.New(g.Net, nil), recording: recording, ground: all, verified: map[string]bool{}}
	if recording {
		s.e.Record(0)
	}
	return s
}

// run dives, searches in full, and dives again under a shrinking root.
func (s *search) run() error {
	alive, err := s.settle(s.ground, 0)
	for round := 0; alive && err == nil && round < 6; round++ {
		if err = s.dive(s.ground); err == nil && round == 2 {
			err = s.exhaust(s.ground)
		}
		if l, open := s.decision(); open && err == nil && round >= 2 {
			s.ground, s.path = satisfying(s.ground, l), append(s.path, l)
			s.e.Set(l, engine.Given())
			alive, err = s.settle(s.ground, 0)
		}
	}
	return err
}

// decision returns a random open literal, unless every variable is fixed.
func (s *search) decision() (l engine.Lit, open bool) {
	n, e := s.Net.Vars(), s.e
	x, seen := engine.NoVar, 0
	for y := range engine.Var(n) {
		if !e.Fixed(y) {
			if seen++; s.Rand.IntN(seen) == 0 {
				x = y
			}
		}
	}
	if x == engine.NoVar {
		return l, false
	}
	var room [16]int64
	values := appendValues(room[:0], e, x)
	for {
		l = engine.Lit{Var: x, Op: engine.Op(s.Rand.IntN(4)), Value: values[s.Rand.IntN(len(values))]}
		if l.Op <= engine.OpLE && s.Rand.IntN(4) == 0 {
			l.Value += s.Rand.Int64N(3) - 1
		}
		if !e.IsTrue(l) && !e.IsFalse(l) {
			return l, true
		}
	}
}

func (s *search) decide(live []solution, l engine.Lit) []solution {
	s.path = append(s.path, l)
	s.e.Set(l, engine.Decided())
	return satisfying(live, l)
}

// dive takes several decisions at a time, and sometimes goes on at a level it
// has come back to, as a learner does. It explains old events again, since a
// lazy explanation must not depend on what happened since.
func (s *search) dive(live []solution) error {
	level, depth := s.e.Level(), len(s.path)
	s.e.Push()
	for again := true; again; again = s.Rand.IntN(3) == 0 {
		for range 1 + s.Rand.IntN(3)*s.Rand.IntN(2) {
			if l, open := s.decision(); open {
				live = s.decide(live, l)
			}
		}
		if s.Rand.IntN(16) == 0 {
			break // undone before any propagator hears of it
		}
		alive, err := s.settle(live, 0)
		if _, open := s.decision(); alive && open && err == nil {
			err = s.dive(live)
		} else if err == nil {
			break
		}
		if err != nil {
			return err
		}
	}
	s.e.Backtrack(level)
	s.path = s.path[:depth]
	return nil
}

// exhaust visits every leaf. As no node loses a solution and no leaf is false,
// the leaves are exactly the solutions.
func (s *search) exhaust(live []solution) error {
	l, open := s.decision()
	if !open {
		return nil
	}
	level, depth, events := s.e.Level(), len(s.path), len(s.e.Events())
	for _, side := range [...]engine.Lit{l, l.Not()} {
		s.e.Push()
		rest := s.decide(live, side)
		alive, err := s.settle(rest, events)
		if alive && err == nil {
			err = s.exhaust(rest)
		}
		if err != nil {
			return err
		}
		s.e.Backtrack(level)
		s.path = s.path[:depth]
	}
	return nil
}

// settle propagates, and checks the outcome and the events from the given one on.
func (s *search) settle(live []solution, firstEvent int) (alive bool, err error) {
	alive = s.e.Propagate()
	if s.recording && s.e.Level() > 0 {
		if err := s.checkExplanations(firstEvent, !alive); err != nil {
			return alive, err
		}
	}
	switch {
	case alive:
		return true, s.checkDomains(live)
	case s.e.Interrupted():
		return false, fmt.Errorf("propagation gave up")
	case len(live) > 0:
		return false, fmt.Errorf("a failure loses the solution %v", live[0])
	}
	return false, nil
}

func (s *search) checkDomains(live []solution) error {
	e, fixed := s.e, true
	for x := range engine.Var(s.Net.Vars()) {
		fixed = fixed && e.Fixed(x)
		for _, values := range live {
			if !e.Has(x, values[x]) {
				return fmt.Errorf("removing x%d=%d loses the solution %v", x, values[x], values)
			}
		}
		for v := e.Min(x); s.domainConsistent && v <= e.Max(x); v = e.Next(x, v) {
			if !slices.ContainsFunc(live, func(values solution) bool { return values[x] == v }) {
				return fmt.Errorf("x%d=%d is left without support", x, v)
			}
		}
	}
	if fixed && len(live) == 0 {
		values := make(solution, s.Net.Vars())
		for x := range values {
			values[x] = e.Min(engine.Var(x))
		}
		return fmt.Errorf("%v is accepted but is no solution", values)
	}
	return nil
}
