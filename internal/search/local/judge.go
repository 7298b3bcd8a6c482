package local

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

const (
	// leastStepWork lets even the shortest repair try a few moves.
	leastStepWork = 2000
	// A persistent repair goes on while each round lowers the violation to repairGain of what it was.
	// It may take repairPasses times the graph's size, and a step more.
	repairGain, repairPasses = 0.99, 200
	// vainWork is the work for each decided variable after which a judge may be outmatched.
	vainWork = 1 << 18
)

// Judge is the graph of a whole lifted model, for a proposer that sets some of its variables.
// It works out the others, the violation of every constraint, and the cost.
type Judge struct {
	search  *Search
	decided int

	kept          float64   // the weighted violation when the graph's journal began
	repairWeights []float64 // by requirement. A repair changes them, and must leave scores comparable.
	repairable    []int32

	// A leaf stays within its domain, so the values outside are kept apart.
	strays      map[flat.Var]int64
	strayWeight float64
	savedStrays []stray
}

// stray is what a variable's entry in strays was.
type stray struct {
	x       flat.Var
	value   int64
	present bool
}

// Score is what the judge makes of an assignment.
type Score struct {
	// Violation is weighted, and is 0 only for a solution.
	Violation float64
	// Cost is as the board has it, and 0 without an objective.
	Cost int64
}

// Worst returns a score that any other beats.
func Worst() Score { return Score{Violation: math.Inf(1)} }

// Beats reports whether a score has less violation than another, or as much and less cost.
func (s Score) Beats(other Score) bool {
	return s.Violation < other.Violation || s.Violation == other.Violation && s.Cost < other.Cost
}

// NewJudge returns a judge of the decided variables, which the proposer sets even if an item
// defines them. The graph leaves out the ensured items, which the proposer's moves always keep;
// ensured may be nil. NewJudge returns nil if it is stopped.
func NewJudge(env *strategy.Env, s *structure.Structure, decided []flat.Var, ensured func(flat.Item) bool) *Judge {
	m := newModel(s, options{problem: env.Problem, judging: true, decided: decided, ensured: ensured, limit: math.MaxInt, stop: env.Stop})
	if m == nil {
		return nil
	}
	m.logging = true
	j := &Judge{search: searchOf(env, m), decided: len(decided), strays: map[flat.Var]int64{}, strayWeight: 1}
	j.repairWeights = slices.Clone(m.weights)
	j.repairWeights[objective] = j.search.unit(objective)
	j.recount()
	return j
}

// Set gives a decided variable a value. One outside its domain is a violation.
func (j *Judge) Set(x flat.Var, v int64) {
	s := j.search
	s.work++
	n := s.varNodes[x]
	if s.value(n) == v && len(j.strays) == 0 {
		return
	}
	within := nearest(s.domains[x], v)
	if s.leafOf(x) != noNode {
		s.assign(n, within)
	}
	old, present := j.strays[x]
	if within != v || present {
		j.savedStrays = append(j.savedStrays, stray{x, old, present})
		j.putStray(stray{x, v, within != v})
	}
}

func (j *Judge) putStray(s stray) {
	if s.present {
		j.strays[s.x] = s.value
	} else {
		delete(j.strays, s.x)
	}
}

// Load sets every variable that is decided or free to its value in a solution, and keeps that.
func (j *Judge) Load(values []int64) {
	clear(j.strays)
	j.search.load(values)
	j.recount()
	j.Keep()
}

// Score returns that of the present assignment. It updates only what has changed.
func (j *Judge) Score() Score {
	s := j.search
	s.settle()
	score := Score{Cost: s.cost()}
	if int64(len(s.violated))+s.broken > 0 {
		score.Violation = max(j.kept+s.delta, tolerance)
	}
	var distance int64 // an integer, whose sum does not depend on the map's order
	for x, v := range j.strays {
		gap := v - s.value(s.varNodes[x])
		distance += min(max(gap, -gap), maxDegree)
		s.work += 4
	}
	score.Violation += j.strayWeight * float64(distance)
	return score
}

// Value returns that of any variable.
func (j *Judge) Value(x flat.Var) int64 {
	if v, present := j.strays[x]; present {
		return v
	}
	j.search.settle()
	return j.search.value(j.search.varNodes[x])
}

// Keep makes everything since the last Keep or Undo final.
func (j *Judge) Keep() {
	j.commit()
	j.search.log, j.savedStrays = j.search.log[:0], j.savedStrays[:0]
}

// commit empties the graph's journal. The log can still take it back.
func (j *Judge) commit() {
	s := j.search
	s.settle()
	j.kept += s.delta
	s.keep()
	if len(s.violated) == 0 {
		j.kept = 0
	}
}

// Undo takes back everything since the last Keep or Undo, a repair too, but no change of weights.
func (j *Judge) Undo() {
	j.search.propagate()
	j.search.due = j.search.due[:0]
	j.search.undo()
	if len(j.search.log) > 0 {
		j.rewind(0)
	}
	for _, s := range slices.Backward(j.savedStrays) {
		j.putStray(s)
	}
	j.savedStrays = j.savedStrays[:0]
}

// rewind returns to the assignment at which the log had the given length.
func (j *Judge) rewind(length int) {
	s := j.search
	for _, a := range slices.Backward(s.log[length:]) {
		s.assign(a.leaf, a.value)
	}
	s.keepStill()
	s.log = s.log[:length]
	j.recount()
}

func (j *Judge) recount() { j.kept = j.search.weighed(j.search.weights) }

// weighed returns the violation under some weights. The journal is empty.
func (m *model) weighed(weights []float64) (violation float64) {
	for _, r := range m.violated {
		violation += weights[r] * float64(m.value(m.measures[r]))
	}
	m.work += 2 * int64(len(m.violated))
	return violation
}

// Repair spends up to about the given work on moves of the free variables, which are neither
// decided nor defined, and stays at the best assignment that it meets. It returns at once if
// they bear on no violation and not on the cost.
func (j *Judge) Repair(work int64) Score {
	s := j.search
	if len(s.leaves) == 0 {
		return j.Score()
	}
	j.commit()
	own := s.weights
	best, bestAt := Score{s.weighed(own), s.cost()}, len(s.log)
	s.weights, s.bound, s.stepWork = j.repairWeights, best.Cost, min(max(work, leastStepWork), workPerStep)
	for end := s.work + work; s.work < end && !s.env.Stop.Load() && j.aim(); {
		s.move()
		now := Score{s.weighed(own), s.cost()}
		if now.Violation < best.Violation-tolerance || now.Violation <= best.Violation && now.Cost < best.Cost {
			best, bestAt, s.bound = now, len(s.log), now.Cost
		}
	}
	s.weights = own
	j.rewind(bestAt)
	return j.Score()
}

// RepairInRounds repeats Repair while that pays. Its work is bounded by the size of the model.
func (j *Judge) RepairInRounds(work int64) Score {
	before, end := j.Score(), j.Work()+j.mostRepairWork()
	for {
		score := j.Repair(work)
		if score.Violation == 0 || score.Violation > repairGain*before.Violation || j.Work() >= end {
			return score
		}
		before = score
	}
}

func (j *Judge) mostRepairWork() int64 { return repairPasses*j.search.size() + workPerStep }

// Outmatched reports whether a proposer that nobody asked for should rest until there is a solution:
// many of the decisions are not its own, and the judge has long failed to make them.
func (j *Judge) Outmatched() bool {
	s := j.search
	return s.env.Optional && 2*len(s.leaves) >= j.decided && s.work > vainWork*int64(j.decided) && s.env.Port.Best() == nil
}

// aim puts in focus a violation that a free variable bears on, or else the cost. It reports
// whether there is one.
func (j *Judge) aim() bool {
	s := j.search
	j.repairable, s.work = j.repairable[:0], s.work+int64(len(s.violated))
	for _, r := range s.violated {
		if s.shapes[s.measures[r]].movable {
			j.repairable = append(j.repairable, r)
		}
	}
	if len(j.repairable) > 0 {
		s.focusOnOneOf(j.repairable)
		return true
	}
	s.focusOnCost()
	return s.shapes[s.focus].movable && s.cost() > s.leastCost()
}

// Reweigh raises the weights of what is violated now.
func (j *Judge) Reweigh() {
	s := j.search
	j.commit()
	for _, r := range s.violated {
		s.raise(r)
	}
	if len(j.strays) > 0 {
		j.strayWeight += weightStep
	}
	j.recount()
}

// Submit restores the present assignment, checks it against the whole problem, and offers it
// to the board. It reports false if it is no solution.
func (j *Judge) Submit() bool {
	s := j.search
	if j.Score().Violation > 0 {
		return false
	}
	values := s.appendValues(make([]int64, 0, len(s.domains)))
	s.work += 2 * s.size()
	// The lifted model has the assumptions, which the problem lacks.
	if !s.lifted.Holds(values) {
		return false
	}
	s.env.Submit(s.lifted.Restore(values))
	return true
}

// Work returns all that the judge has done, its building included.
func (j *Judge) Work() int64 { return j.search.work }
