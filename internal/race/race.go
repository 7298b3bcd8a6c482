package race

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve"
	"github.com/regatta-solver/regatta/internal/race/machine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// race is one call of Run. It is normally one attempt. After a fault nothing that
// was shared can be trusted, so a new attempt starts from the best solution alone.
type race struct {
	solver     *Solver
	config     Config
	keep       presolve.Keep
	lifted     *lazy[structure.Structure] // the solver's, unless there are assumptions
	start      time.Time
	subsolvers []*subsolver
	hinted     *strategy.Solution // the hint, if that is a solution
	opening    *subsolver         // the last of the subsolvers, or nil
	// fullSearch is set when auto enumerates. Its subsolver is the last.
	fullSearch *fullSearch

	mu          sync.Mutex        // guards what follows, and the subsolvers' accounts
	extent      constraint.Extent // as stated, and then as lifted
	structure   []string          // what the specialists have found, for people
	best        *strategy.Solution
	reported    *Solution
	bound       int64
	boundFinder string
	solutions   int64
	worked      time.Duration
	running     []string
	ended       bool // by an answer, a limit or a callback
	complete    bool
	winner      string
	fac         []int
	faults      []string
}

func newRace(s *Solver, config Config) (*race, error) {
	if config.Workers == 0 {
		config.Workers = machine.Cores()
	}
	config.MemoryLimit = machine.Limit(config.MemoryLimit)
	config.Hint = slices.Concat(s.problem.Hint, config.Hint)
	if config.All && config.Over == nil {
		config.Over = Shown(s.problem)
	}
	kinds := append(List().Kinds, config.Extra...)
	stated := constraint.ExtentOf(s.problem)
	entries, err := parseMix(config.Mix, kinds, func() []instance { return auto(s, stated, config.All, config.Workers) })
	if err != nil {
		return nil, err
	}
	r := &race{solver: s, config: config, keep: s.keep(&config), start: time.Now(), bound: math.MinInt64, running: make([]string, config.Workers)}
	r.lifted, r.extent = &s.lifted, stated
	if len(config.Assume) > 0 {
		r.lifted = new(lazy[structure.Structure])
	}
	for _, e := range fill(entries, config.Workers) {
		if config.All && !e.Kind.Enumerates {
			// Local search cannot list solutions; the complete phase of fac stands in.
			standIn, _ := parseEntry("wdeg/dom", kinds)
			e.Name, e.Kind, e.Settings = standIn.Name+" for "+e.Name, standIn.Kind, standIn.Settings
		}
		r.subsolvers = append(r.subsolvers, &subsolver{entry: e})
	}
	if config.All && len(entries) == 1 && entries[0].learning {
		e, _ := parseEntry(fullSearchSpec, kinds)
		r.fullSearch = newFullSearch(e, config.Over)
		r.subsolvers = append(r.subsolvers, r.fullSearch.subsolver)
	}
	r.hinted = r.hintedSolution()
	r.addOpening()
	return r, nil
}

func (r *race) run(ctx context.Context) *Result {
	for serial := uint64(0); ctx.Err() == nil && !r.ended; serial++ {
		again := newAttempt(r, serial).run(ctx)
		if !again || r.config.All {
			break
		}
	}
	return r.result()
}

// Flip turns a cost into a value of the problem's first objective, and back.
func Flip(p *ir.Problem, v int64) int64 {
	if len(p.Objectives) > 0 && p.Objectives[0].Maximize {
		return -v
	}
	return v
}

func (r *race) optimising() bool { return len(r.solver.problem.Objectives) > 0 }

// progress is called with the lock held.
func (r *race) progress() Progress {
	p := Progress{Elapsed: time.Since(r.start), Best: r.reported, Solutions: r.solutions, Running: slices.Clone(r.running), Presolve: r.solver.report(r.keep)}
	p.Structure, p.Work = r.structure, r.worked
	p.HasBound = r.optimising() && r.bound > math.MinInt64 && !r.solver.problem.IsCurtailed()
	if p.HasBound {
		p.Bound, p.BoundFinder = Flip(r.solver.problem, r.bound), r.boundFinder
	}
	for _, sub := range r.subsolvers {
		p.Decisions += sub.account.Decisions
		p.Conflicts += sub.account.Conflicts
	}
	return p
}

func (r *race) result() *Result {
	if r.solver.problem.IsCurtailed() && (r.best == nil || r.optimising() || r.config.All) {
		r.complete = false
		r.faults = append(r.faults, "nothing is proved: legs whose values are past 32 bits were left out")
	}
	if r.complete && r.best != nil && r.optimising() && r.bound < r.best.Cost {
		r.bound, r.boundFinder = r.best.Cost, r.winner
	}
	result := &Result{Progress: r.progress(), Complete: r.complete, Winner: r.winner, FAC: r.fac, Faults: r.faults}
	result.Conclude(r.optimising())
	if r.config.CountBlame {
		result.Blame = make([]int64, len(r.solver.problem.Constraints))
	}
	for _, sub := range r.subsolvers {
		if sub.role == specialist && !sub.suits {
			continue
		}
		sub.account.Name = sub.Name
		result.Strategies = append(result.Strategies, sub.account)
		for c, n := range sub.blame {
			result.Blame[c] += n
		}
	}
	return result
}
