package simplex

import "math"

// Limits end one call of Solve. The zero value has none.
type Limits struct {
	Work        int64
	Iterations  int64
	HasCutoff   bool
	Cutoff      float64     // stop once Objective exceeds it
	Interrupted func() bool // polled every few iterations
}

// Status says why Solve returned.
type Status uint8

const (
	// Stopped is a limit or an interruption. The duals are usable, and another Solve goes on.
	Stopped Status = iota
	// Optimal means that the values are feasible and the duals prove them best.
	Optimal
	// Infeasible means that Ray has a proof that there is no solution.
	Infeasible
	// CutOff means that the duals prove an Objective above the cutoff.
	CutOff
	// Failed is numerical trouble. The next Solve starts from the slack basis.
	Failed

	// running is the outcome of a step that settles nothing.
	running
)

const (
	pollInterval = 8 // steps between calls of Limits.Interrupted
	// cutoffInterval is the number of steps between attempts to prove the cutoff.
	cutoffInterval = 10
	// maxTroubles is how many numerical accidents one solution may have.
	maxTroubles = 60
	// A solution is taken to cycle after baseSteps, and stepsPerVariable for each variable.
	baseSteps        = 10000
	stepsPerVariable = 50
	// Values are computed afresh before a verdict if they were updated more than
	// trustedSteps times, or by more than trustedShift.
	trustedSteps = 200
	trustedShift = 1e5
	// pivotAgreement is the relative error allowed between the pivot as the row and the column give it.
	pivotAgreement = 1e-7
	// freshPivotAgreement is the same for new factors, which cannot be bettered.
	freshPivotAgreement = 1e-3
	// minUpdates is the number of updates before which slow factors are not renewed.
	minUpdates = 20
)

// progress is the state of the way to one verdict, which may take several calls of Solve.
type progress struct {
	steps      int
	degenerate int // steps without gain since the last perturbation
	cleanups   int // times that the perturbation was taken back
	troubles   int
	abandoned  bool // a violated variable was passed over, for lack of a sound pivot
}

// Solve runs the dual simplex from the current basis.
func (s *Solver) Solve(limits Limits) Status {
	lastWork, lastIteration := int64(math.MaxInt64), int64(math.MaxInt64)
	if limits.Work > 0 {
		lastWork = s.Work() + min(limits.Work, math.MaxInt64/2)
	}
	if limits.Iterations > 0 {
		lastIteration = s.iterations + min(limits.Iterations, math.MaxInt64/2)
	}
	s.prepare()
	status, nextCutoffStep := running, 0
	for step := 0; status == running; step++ {
		if limits.HasCutoff && step >= nextCutoffStep && s.objective*s.costScale > limits.Cutoff {
			s.extractDuals()
			if s.Objective() > limits.Cutoff {
				s.progress = progress{}
				return CutOff
			}
			nextCutoffStep = step + cutoffInterval
		}
		exhausted := step > 0 && (s.Work() >= lastWork || s.iterations >= lastIteration)
		interrupted := step%pollInterval == 0 && limits.Interrupted != nil && limits.Interrupted()
		if (exhausted || interrupted) && len(s.violations.variables) > 0 {
			s.extractDuals()
			return Stopped
		}
		status = s.step()
	}
	s.progress = progress{}
	if status == Failed {
		s.resetBasis()
	}
	if status != Optimal {
		s.extractDuals()
	} else if limits.HasCutoff && s.Objective() > limits.Cutoff {
		return CutOff
	}
	return status
}

// prepare takes in the changes since the last Solve.
func (s *Solver) prepare() {
	s.solution.ray = s.solution.ray[:0]
	if len(s.rows) > 2*s.scaledRows {
		s.rescale()
	}
	if s.costsChanged {
		s.rescaleCosts()
	}
	if len(s.changed) > 0 || !s.factored || !s.computed {
		s.progress = progress{degenerate: s.progress.degenerate}
	}
	switch {
	case !s.factored:
		s.refactor(0)
	case !s.computed || s.onImplied:
		s.recompute(0)
	default:
		s.applyBoundChanges()
	}
	for _, v := range s.changed {
		s.isChanged[v] = false
	}
	s.changed = s.changed[:0]
}

// step makes one pivot, or repairs what prevents it, or reaches a verdict.
func (s *Solver) step() Status {
	s.progress.steps++
	cycles := s.progress.steps > baseSteps+stepsPerVariable*len(s.primal)
	if cycles || s.progress.troubles > maxTroubles || math.IsNaN(s.objective) {
		return Failed
	}
	if s.needsFactors() {
		s.refactor(shiftLimit)
	}
	leaving := s.chooseLeaving()
	if leaving == none {
		return s.concludeFeasible()
	}
	s.computePivotRow()
	excess := s.primal[leaving].excess()
	entering := s.chooseEntering(excess)
	if entering == none {
		return s.concludeInfeasible(leaving, excess)
	}
	s.pivotColumn = s.factor.solveEntering(s.columns[entering], &s.density.column, s.pivotColumn)
	rowPivot, pivot := valueAt(s.pivotRow, entering), valueAt(s.pivotColumn, leaving)
	disagreement := math.Abs(rowPivot-pivot) / math.Abs(rowPivot)
	switch {
	case disagreement <= pivotAgreement, disagreement <= freshPivotAgreement && s.factor.updates() == 0:
		s.exchange(leaving, entering, excess, rowPivot, pivot)
	case s.factor.updates() > 0:
		s.builder.threshold = safePivotThreshold
		s.refactor(shiftLimit)
	default:
		s.abandon(leaving)
	}
	return running
}

func valueAt(entries []Entry, index int32) float64 {
	k := placeOf(entries, index)
	if k == none {
		return 0
	}
	return entries[k].Value
}

// needsFactors reports whether the updates have cost the solves as much as new factors would.
func (s *Solver) needsFactors() bool {
	f := &s.factor
	renewal := s.builder.lastWork + 2*s.nonzeros + 8*len(s.primal)
	return f.isFull() || (f.updates() >= minUpdates && f.updateCost > renewal)
}

// abandon passes over a violated variable until its value next changes.
func (s *Solver) abandon(v int32) {
	s.violations.remove(v)
	s.progress.troubles++
	s.progress.abandoned = true
}

// exchange makes the pivot, whose value the pivot row and column each give.
func (s *Solver) exchange(leaving, entering int32, excess, rowPivot, pivot float64) {
	s.flip(s.ratio.flips)
	out, in := &s.primal[leaving], &s.primal[entering]
	side, bound := AtUpper, out.upper
	if excess < 0 {
		side, bound = AtLower, out.lower
	}
	if s.reduced[entering]*float64(s.direction[entering]) < 0 {
		s.shiftCost(entering, 0)
	}
	primalStep := (out.value - bound) / pivot
	dualStep := s.reduced[entering] / rowPivot
	s.objective += s.reduced[entering] * primalStep
	isDegenerate := math.Abs(s.reduced[entering]) <= s.progress.dualTolerance()

	if dualStep != 0 {
		reduced := s.reduced
		for _, e := range s.pivotRow {
			reduced[e.Index] -= dualStep * e.Value
		}
		s.work += int64(len(s.pivotRow))
	}
	s.reduced[entering], s.reduced[leaving] = 0, -dualStep

	in.weight = max(out.weight/(pivot*pivot), minWeight)
	s.updateBasics(leaving, pivot, primalStep)
	in.value += primalStep
	s.status[entering], s.direction[entering] = Basic, 0
	s.review(entering)
	s.rest(leaving, side)
	s.violations.remove(leaving)
	s.factor.update(leaving, entering, pivot)

	const iterationWork = 100
	s.work += iterationWork
	s.iterations++
	s.staleSteps++
	s.largestShift = max(s.largestShift, math.Abs(primalStep), math.Abs(excess))
	if isDegenerate {
		s.noteDegenerateStep()
	}
}

func (s *Solver) isStale() bool {
	return s.staleSteps > trustedSteps || s.largestShift > trustedShift
}

// concludeFeasible is called when no violation is listed.
func (s *Solver) concludeFeasible() Status {
	if s.isStale() || s.progress.abandoned {
		s.progress.abandoned = false
		s.recompute(shiftLimit)
		return running
	}
	s.extractDuals()
	if s.progress.cleanups == maxCleanups || s.gapIsClosed() {
		return Optimal
	}
	s.removePerturbation()
	return running
}

// concludeInfeasible is called when the ratio test finds no entering variable.
// The pivot row says that leaving = -Σ entry·variable, and the verdict stands if
// no point of the box satisfies that.
func (s *Solver) concludeInfeasible(leaving int32, excess float64) Status {
	sign := math.Copysign(1, excess)
	bound := s.primal[leaving].value - excess
	margin, magnitude := -sign*bound, math.Abs(bound)
	for _, e := range s.pivotRow {
		p := &s.primal[e.Index]
		value := p.lower
		if sign*e.Value > 0 {
			value = p.upper
		}
		if math.IsInf(value, 0) {
			value = s.impliedBound(e.Index, value)
		}
		margin -= sign * e.Value * value
		magnitude += math.Abs(e.Value * value)
	}
	s.work += 3 * int64(len(s.pivotRow))
	noise := primalTolerance + relativeTolerance*magnitude
	switch {
	case margin > noise/2 && !s.isStale():
		s.extractRay(sign)
		return Infeasible
	case s.staleSteps > 0:
		s.refactor(shiftLimit)
	case math.Abs(excess) <= noise:
		s.violations.remove(leaving)
	default:
		s.abandon(leaving)
	}
	return running
}
