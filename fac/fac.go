// Package fac is the FAC solver of Grégoire, Lagniez and Mazure, CP 2011. Local
// search, a hybrid of local search and propagation, and MAC take turns with
// growing budgets, and share constraint weights and FAC variables.
package fac

import (
	"slices"

	"github.com/regatta-solver/regatta/heuristics"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/branch"
	"github.com/regatta-solver/regatta/internal/search/local"
	"github.com/regatta-solver/regatta/internal/search/strategy"
	"github.com/regatta-solver/regatta/mac"
)

const (
	firstMaxConf   = 10
	maxConfGrowth  = 1.5
	reward         = 1000 // for a new FAC variable, or the best assignment yet
	perConflict    = 8    // the progress that a phase starts with: for each of maxConf,
	binaryProgress = 10_000
	otherProgress  = 1000 // or fixed
	// A local phase may take leastLocalWork or, if that is more, as much as the
	// phases since the last one; twice that while it finds solutions.
	leastLocalWork = 20_000_000
)

type phase uint8

const (
	localPhase phase = iota
	hybridPhase
	macPhase
)

// tree is the search of package mac, under the hybrid and MAC phases.
type tree interface {
	Dive(work int64) (status strategy.Status, runEnded bool)
}

type solver struct {
	env      *strategy.Env
	settings strategy.Settings
	search   *local.Search // nil where only MAC can run
	steering *steering
	tree     tree

	phase         phase
	maxConf       float64
	fixedProgress int64

	progress   int64 // SLSprogress
	fewest     int   // violations, since the last solution
	phaseStart int64 // the work when the local phase began, or ended
	allowance  int64
	solutions  int // that local search had found when its phase began
}

func start(env *strategy.Env, s strategy.Settings) strategy.Strategy {
	f := &solver{env: env, settings: s, phase: macPhase, maxConf: firstMaxConf, fixedProgress: binaryProgress}
	steered := mac.New(heuristics.Ordering(branch.NewHeuristic(strategy.Spec{}, f.attach)))
	search := strategy.KindOf(steered).New(env, nil)
	if search == nil {
		return nil
	}
	f.tree = search.(tree)
	if s[keyProgress] == "fixed" && slices.ContainsFunc(env.Problem.Constraints, func(c ir.Constraint) bool { return len(ir.Scope(c.Body)) > 2 }) {
		f.fixedProgress = otherProgress
	}
	if f.search != nil {
		f.fewest = f.search.Violations()
		if s.On(keyVariables) {
			f.search.FAC = local.NewFAC(env.Problem, s.On(keyRelaxed))
		}
		f.beginLocal()
	}
	return f
}

// attach sets local search up on the engine of the tree, and returns the tree's brancher.
func (f *solver) attach(frame *branch.Frame, _ strategy.Settings) strategy.Brancher {
	// Local search cannot enumerate. If propagation fails, the tree says so.
	if f.env.Enumeration == nil && frame.Engine.Propagate() {
		f.search = local.New(f.env, frame.Program, frame.Engine, local.Plain)
	}
	if f.env.Stop.Load() {
		return nil
	}
	f.steering = newSteering(f, frame)
	return f.steering
}

func (f *solver) Run(work int64) strategy.Status {
	stats, status := &f.env.Stats, strategy.Paused
	f.exchange()
	for end := stats.Work + work; status == strategy.Paused && stats.Work < end && !f.env.Stop.Load() && !f.satisfied(); {
		if f.phase == localPhase {
			f.walk(end)
			continue
		}
		var runEnded bool
		status, runEnded = f.tree.Dive(end - stats.Work)
		if !runEnded {
			break
		}
		if f.phase == hybridPhase {
			f.phase = macPhase
			continue
		}
		f.maxConf *= maxConfGrowth
		if f.search != nil {
			f.beginLocal()
		}
	}
	f.exchange()
	return status
}

// satisfied reports whether any one solution was wanted, and there is one.
func (f *solver) satisfied() bool {
	return f.search != nil && len(f.env.Problem.Objectives) == 0 && f.search.Solutions() > 0
}

func (f *solver) exchange() {
	if f.search == nil {
		return
	}
	f.search.Exchange()
	f.env.Stats.Work += f.search.Spent()
	if f.search.FAC != nil && f.settings.On(keyShare) {
		f.search.ShareFAC()
	}
}

func (f *solver) beginLocal() {
	f.search.Confine(nil)
	f.exchange()
	f.phase, f.solutions = localPhase, f.search.Solutions()
	f.allowance, f.phaseStart = max(leastLocalWork, f.env.Stats.Work-f.phaseStart), f.env.Stats.Work
	f.progress = perConflict * f.cutoff()
	if f.settings[keyProgress] == "fixed" {
		f.progress = f.fixedProgress
	}
}

func (f *solver) cutoff() int64 { return int64(min(f.maxConf, 1<<50)) }

// walk is the paper's procedure SLS, until the work reaches end or the phase is over.
func (f *solver) walk(end int64) {
	s, stats := f.search, &f.env.Stats
	for stats.Work < end && !f.env.Stop.Load() {
		allowance := f.allowance
		if s.Solutions() > f.solutions {
			allowance *= 2
		}
		if f.progress < 0 || s.Finished() || stats.Work-f.phaseStart > allowance {
			f.endLocal()
			return
		}
		known, solutions := f.facCount(), s.Solutions()
		minimum := s.Step()
		if f.facCount() > known {
			f.progress += reward
		} else if minimum {
			f.progress--
		}
		if s.Solutions() > solutions || s.Violations() < f.fewest {
			f.progress, f.fewest = f.progress+reward, s.Violations()
		}
		stats.Work += s.Spent()
	}
}

func (f *solver) facCount() int {
	if f.search.FAC == nil {
		return 0
	}
	return len(f.search.FAC.Found)
}

func (f *solver) endLocal() {
	f.exchange()
	if f.settings.On(keyWeights) {
		f.steering.inheritWeights()
	}
	f.phase, f.phaseStart = macPhase, f.env.Stats.Work
	if f.settings.On(keyHybrid) {
		f.phase = hybridPhase
	}
}

// opening returns the variables that MAC chooses among until its first conflict.
func (f *solver) opening() []int {
	if f.search == nil || f.search.FAC == nil {
		return nil
	}
	vars := f.search.FAC.Selected()
	if f.settings.On(keyShare) {
		vars = slices.Compact(slices.Sorted(slices.Values(slices.Concat(vars, f.env.Port.FAC()))))
	}
	if len(vars) == 0 {
		return f.search.FAC.Nearly
	}
	return vars
}
