package relaxed

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// phase is one way of using the relaxation.
type phase interface {
	// begin is called at ground, with the relaxation solved if needsRoot says so.
	begin()
	// run goes on until the engine's Work reaches the deadline, or the phase ends.
	run(deadline int64) outcome
	// share is its claim on the work. With 0 it waits.
	share() float64
}

// turn is a phase and the work that it has had, over its share.
type turn struct {
	phase
	virtual float64
}

// phased is the strategy. Between phases it returns to the root and exchanges facts with the board.
type phased struct {
	*searcher
	relaxation *relax.Relaxation // as first built
	published  exact.Box         // the bounds on its columns that the board has
	turns      []turn
	running    *turn
	begun      bool  // the running phase has
	overdue    int64 // the work at which it is cut short
	cutting    *cutting
	pricing    *pricing
	tree       *tree
	usefulness usefulness
}

func start(env *strategy.Env, o options) strategy.Strategy {
	p := env.Program(compile.ForLearning)
	if p == nil {
		return nil
	}
	s := &phased{searcher: newSearcher(env, p, 0, o)}
	s.learner.ShareClauses()
	s.cutting, s.pricing, s.tree = &cutting{searcher: s.searcher}, &pricing{searcher: s.searcher}, &tree{searcher: s.searcher}
	add := func(wanted bool, p phase) {
		if wanted {
			s.turns = append(s.turns, turn{phase: p})
		}
	}
	add(o.cuts, s.cutting)
	add(o.cuts && p.Structure.Forest() != nil, s.pricing)
	add(o.dive, &diving{phased: s})
	add(o.neighbourhoods, &neighbourhoods{outer: s, options: o})
	add(o.tree, s.tree)
	add(o.learn, &learning{searcher: s.searcher, rules: o.rules, work: make([]int64, len(o.rules))})
	add((o.tree || o.learn) && !env.Optional, &plainLearning{s.searcher}) // in auto, other strategies do that
	return s
}

func (s *phased) Run(work int64) strategy.Status {
	start := s.e.Work()
	defer func() {
		s.env.Stats.Work += s.e.Work() - start + 1
		s.env.Stats.Discount = s.usefulness.discount(s)
	}()
	if s.relaxation == nil && !s.load() {
		return strategy.Failed(s.e)
	}
	for s.e.Work()-start < work {
		result := s.advance(start + work)
		switch {
		case s.e.Stopped() || s.e.Interrupted() || s.e.ClauseBytes() > learn.MostClauseBytes:
			return strategy.Broken
		case result == refuted:
			return strategy.Exhausted
		case s.found && s.program.Cost == engine.NoVar:
			return strategy.Exhausted
		}
	}
	return strategy.Paused
}

// load relaxes the model within the domains that propagation leaves.
func (s *phased) load() bool {
	if !s.e.Propagate() {
		return false
	}
	m := s.program.Flat
	domains := make([]ir.Domain, len(m.Domains))
	for i, d := range m.Domains {
		s.e.Poll()
		domains[i] = compile.DomainIn(s.e, engine.Var(i), d)
	}
	s.relaxation = relax.Of(s.program.Structure, domains, s.e.Poll)
	s.lp.Load(s.relaxation)
	s.published = s.relaxation.Box.Clone()
	s.usefulness.begin(s.searcher)
	return true
}

func (s *phased) advance(deadline int64) outcome {
	if s.running == nil {
		if !s.exchangeAtRoot() {
			return refuted
		}
		s.running, s.begun = s.next(), false
	}
	turn, start, step := s.running, s.e.Work(), s.running.run
	if !s.begun {
		step = s.prepare
	}
	result := step(deadline)
	s.e.Charge(1)
	if share := turn.share(); share > 0 {
		turn.virtual += float64(s.e.Work()-start) / share
	}
	if result != paused || s.begun && s.e.Work() > s.overdue {
		s.running = nil
	}
	return result
}

// prepare solves the relaxation at the root, and begins the running phase. It ends the
// turn instead if that takes long, or leads to a smaller relaxation.
func (s *phased) prepare(deadline int64) outcome {
	if s.needsRoot(s.running.phase) {
		result := s.solveAtGround(deadline)
		s.usefulness.noteRoot(s.searcher)
		switch result {
		case refuted:
			return refuted
		case paused:
			return ended
		}
		s.publishBounds()
	}
	if s.lp.OpenShare() < reloadBelow {
		s.lp.Load(s.lp.Snapshot())
		s.cutting.resume()
		s.tree.restartIfSmall()
		return ended
	}
	s.running.begin()
	s.begun, s.overdue = true, s.e.Work()+max(longestPhase, s.e.Work()/2)
	return paused
}

// needsRoot reports whether a phase starts from the relaxed solution. For neighbourhoods an earlier one will do.
func (s *phased) needsRoot(p phase) bool {
	switch p.(type) {
	case *plainLearning, *pricing:
		return false
	case *neighbourhoods:
		return !s.lp.Root().Solved
	}
	return true
}

// findingShare is the claim of a phase that only seeks solutions. It is less than that of the cuts
// while they last, since they guide it.
func (s *phased) findingShare() float64 {
	share := min(leastFindingShare+treeShare*s.usefulness.findingOverProving, mostFindingShare)
	if s.cuttingRoot && s.cutting.rounds < firstRounds {
		return 0
	}
	if s.cuttingRoot {
		return min(share, cuttingShare/2)
	}
	return share
}

// next returns the phase that has had the least for its share. One that waits may
// not make up for it later.
func (s *phased) next() *turn {
	var next *turn
	for i := range s.turns {
		if t := &s.turns[i]; t.share() > 0 && (next == nil || t.virtual < next.virtual) {
			next = t
		}
	}
	for i := range s.turns {
		s.turns[i].virtual = max(s.turns[i].virtual, next.virtual)
	}
	return next
}
