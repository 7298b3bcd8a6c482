// Package lns is large neighbourhood search: it keeps most of a solution, and
// searches the rest with clause learning for a better one.
package lns

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator/schedule"
	"github.com/regatta-solver/regatta/internal/search/bandit"
	"github.com/regatta-solver/regatta/internal/search/learn"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy.
func Kind() strategy.Kind {
	return strategy.Kind{
		Name: "lns", About: "large neighbourhood search from the best solution",
		Keys: []strategy.Key{
			{Name: "conflicts", About: "conflicts allowed in a neighbourhood at first", Default: "50", Max: 1 << 30},
			strategy.Switch("learn", true, "search each neighbourhood with clause learning, else with frba/dom"),
			strategy.Switch("presolve", false, "presolve each neighbourhood, and give it to learn or lp"),
			strategy.Switch("pool", false, "keep good, different solutions, to return to and to combine"),
			strategy.Switch("wander", true, "when stuck, move on to equal and worse solutions"),
		},
		New: func(env *strategy.Env, s strategy.Settings) strategy.Strategy {
			flavour := compile.ForMAC
			if s.On("learn") {
				flavour = compile.ForLearning
			}
			return strategy.Over(flavour, newSearch)(env, s)
		},
	}
}

// workPerConflict ends a search whose conflicts are dear before it has had them all.
const workPerConflict = 8000

// aim is what a neighbourhood is searched for.
type aim uint8

const (
	better    aim = iota // than the current solution
	different            // and no worse
	anywhere             // different, at any cost
)

// search keeps its root free of the best cost, so that it can visit worse
// solutions. A neighbourhood is level 1, the solver's ground: nothing learned in
// it is kept or shared.
type search struct {
	env     *strategy.Env
	program *compile.Program
	e       *engine.Engine
	solver  *learn.Solver
	guide   guide
	chooser *chooser
	styles  bandit.Bandit

	current []int64            // a solution, over all the network's variables
	elite   []int64            // the best that it has had
	adopted *strategy.Solution // the latest of the board's that it has looked at
	rooted  bool

	resources *resources // nil without any
	pool      *pool      // nil without one

	wander    bool
	presolves bool
	conflicts int64
	stale     int // neighbourhoods since current improved
	kicks     int // neighbourhoods still to be left for anywhere
	barren    int // neighbourhoods since elite improved

	visit visit
}

// visit is the neighbourhood being searched.
type visit struct {
	hood      *neighbourhood
	aim       aim
	style     int
	startWork int64
	startCost int64
	allowance int64 // work that it may take without a solution
	deadline  int64
	record    bool
	found     bool
	leap      int64
	part      *part // if it has been presolved
}

func newSearch(env *strategy.Env, p *compile.Program, settings strategy.Settings) strategy.Strategy {
	var tasks *resources
	if !settings.On("presolve") { // a part would not have the precedences
		p, tasks = withResources(p)
	}
	e := env.NewSymmetricEngine(p)
	if env.Stop.Load() {
		return nil
	}
	if tasks != nil {
		tasks.sequence = e.Propagator(tasks.number).(*schedule.Sequence)
	}
	e.GiveUpOnCreep()
	s := &search{env: env, program: p, e: e, resources: tasks, wander: settings.On("wander"), conflicts: int64(max(settings.Int("conflicts"), 1))}
	if settings.On("learn") {
		activity := learn.NewActivity(p, e, 1, env.Rand)
		activity.Literals = true
		s.guide, s.solver = activityGuide{activity}, learn.NewSolver(env, p, e, activity, 1)
	} else {
		plain := newPlainGuide(env, p, e)
		s.guide, s.solver = plain, learn.NewForgetful(env, p, e, plain, 1)
	}
	s.styles = bandit.New(s.guide.styles())
	s.presolves = settings.On("presolve") && p.HasParts()
	if s.presolves {
		s.styles = bandit.New(len(partSolvers()))
	}
	if settings.On("pool") {
		s.pool = &pool{deciding: p.Primary, cost: p.Cost}
	}
	return s
}

func (s *search) Run(work int64) strategy.Status {
	start := s.e.Work()
	defer func() { s.env.Stats.Work += s.e.Work() - start + 1 }()
	if !s.rooted && !s.e.Propagate() {
		return strategy.Failed(s.e)
	}
	for s.rooted = true; s.e.Work()-start < work; {
		switch {
		case s.visit.part != nil:
			s.explorePart(start + work)
		case s.visit.hood != nil:
			s.explore(start + work)
		case s.program.Cost == engine.NoVar || s.env.Port.Best() == nil:
			return strategy.Idle
		default:
			s.adoptBest()
			switch {
			case s.e.Interrupted() || s.e.Stopped():
				return strategy.Broken
			case s.chooser == nil || len(s.chooser.hoods) == 0:
				return strategy.Idle
			}
			s.open()
		}
		if s.e.Interrupted() || s.e.Stopped() {
			return strategy.Broken
		}
	}
	return strategy.Paused
}

func (s *search) cost(solution []int64) int64 { return solution[s.program.Cost] }

// keep makes the engine's solution the current one, and reports whether it is a record.
func (s *search) keep() bool {
	s.current = strategy.Minima(s.current, s.e)
	record := s.elite == nil || s.cost(s.current) < s.cost(s.elite)
	if record || s.cost(s.current) == s.cost(s.elite) {
		s.elite = append(s.elite[:0], s.current...)
	}
	if record {
		s.stale, s.barren, s.kicks = 0, 0, 0
	}
	return record
}

func (s *search) leave() {
	s.solver.Backtrack(0)
	s.solver.Assumptions = s.solver.Assumptions[:0]
	s.e.ForgetClauses()
	if s.resources != nil {
		s.resources.sequence.Clear()
	}
}

func (s *search) nextAim() aim {
	patience := 30
	if s.barren == s.stale {
		patience *= 5 // it has not left the best solution yet
	}
	switch {
	case s.kicks > 0:
		s.kicks--
		return anywhere
	case !s.wander || s.stale < 3:
		return better
	case s.stale < patience+len(s.program.Primary)/8:
		return aim(s.env.Rand.IntN(2))
	}
	// Mostly go back to a good solution, and from there ever further afield.
	s.stale = 0
	s.remember()
	if s.env.Rand.IntN(3) > 0 {
		copy(s.current, s.goodSolution())
	}
	s.kicks = s.env.Rand.IntN(1 + min(s.barren/200, 8))
	return anywhere
}

// remember offers the current solution, which the search is about to leave, to the pool.
func (s *search) remember() {
	if s.pool != nil && s.current != nil {
		s.e.Charge(s.pool.offer(s.current))
	}
}

// goodSolution returns the best solution or, half of the time, one from the pool.
func (s *search) goodSolution() []int64 {
	if s.pool == nil || s.env.Rand.IntN(2) == 0 {
		return s.elite
	}
	return s.pool.draw(s.env.Rand)
}

func (s *search) open() {
	v := visit{aim: s.nextAim(), hood: s.chooser.choose(), style: s.styles.Draw(s.env.Rand), startWork: s.e.Work(), startCost: s.cost(s.current)}
	s.visit = v
	if !s.presolves {
		s.guide.toward(s.current, v.style)
	}
	s.solver.Conflicts = s.conflicts + s.conflicts*int64(s.barren)/2000
	s.e.Push()
	ok := s.chooser.restrict(v.hood, s.current)
	if v.aim != better {
		ok = ok && s.chooser.forceChange(s.current)
	}
	switch v.aim {
	case better:
		ok = ok && s.e.SetMax(s.program.Cost, v.startCost-1, engine.Given())
	case different:
		ok = ok && s.e.SetMax(s.program.Cost, v.startCost, engine.Given())
	}
	if !ok || !s.e.Propagate() {
		s.close(true)
		return
	}
	allowance := 6*(s.e.Work()-v.startWork) + s.conflicts*workPerConflict
	if s.presolves {
		allowance = s.openPart()
	}
	s.visit.allowance = allowance * (1 + int64(s.barren)/2000)
	s.visit.deadline = s.e.Work() + s.visit.allowance
}

func (s *search) explore(deadline int64) {
	v, cost := &s.visit, s.program.Cost
	switch s.solver.Search(min(deadline, v.deadline)) {
	case learn.Solved:
		found := s.e.Min(cost)
		if s.keep() {
			v.record = true
			s.env.Submit(s.program.Values(s.e))
		}
		v.deadline = s.e.Work() + v.allowance
		s.solver.Backtrack(1)
		s.solver.Conflicts = max(s.solver.Conflicts, s.conflicts/2)
		if !s.e.SetMax(cost, found-1, engine.Given()) || !s.e.Propagate() {
			v.found = true
			s.close(true)
			return
		}
		// Improvements that come one after another are asked for in growing leaps.
		if v.found {
			v.leap = min(2*v.leap+1, (s.e.Max(cost)-s.e.Min(cost))/2)
		}
		v.found = true
		s.solver.Assumptions = append(s.solver.Assumptions[:0], engine.LE(cost, s.e.Max(cost)-v.leap))
	case learn.Contradicted:
		s.solver.Backtrack(1)
		s.solver.Assumptions, v.leap = s.solver.Assumptions[:0], v.leap/4
	case learn.Refuted:
		s.close(true)
	case learn.OutOfConflicts:
		s.close(false)
	case learn.OutOfWork:
		if s.e.Work() >= v.deadline {
			s.close(false)
		}
	}
}

// close ends the visit; whole says that the neighbourhood was searched to its end.
func (s *search) close(whole bool) {
	v := s.visit
	s.leave()
	s.env.Stats.Restarts++
	s.visit = visit{}
	improved := s.cost(s.current) < v.startCost
	if !v.record {
		s.barren++
	}
	s.stale++
	if improved {
		s.stale = 0
	}
	if v.aim == anywhere {
		return
	}
	var reward float64
	switch {
	case improved:
		reward = s.chooser.tallies.Worth(v.startCost - s.cost(s.current))
	case v.found:
		reward = 0.02
	}
	s.styles.Record(v.style, reward, s.e.Work()-v.startWork)
	s.chooser.learn(v.hood, whole, reward, s.e.Work()-v.startWork)
}
