package race

import (
	"math"
	"slices"
	"time"

	"github.com/regatta-solver/regatta/internal/presolve"
)

// Status is what a race established.
type Status uint8

// The statuses.
const (
	Unknown Status = iota
	Satisfiable
	Unsatisfiable
	Optimum
)

// String is the word for a status in JSON and reports.
func (s Status) String() string {
	switch s {
	case Satisfiable:
		return "satisfiable"
	case Unsatisfiable:
		return "unsatisfiable"
	case Optimum:
		return "optimum"
	}
	return "unknown"
}

// Solution is a checked solution.
type Solution struct {
	Values    []int64 // by the problem's variable; to be read only
	Objective int64   // as the problem states it; 0 without one
	Finder    string
	Elapsed   time.Duration
}

// Progress is the state of a race.
type Progress struct {
	Elapsed time.Duration
	Best    *Solution
	// Bound, with HasBound, is an objective value that no solution is better than.
	Bound       int64
	HasBound    bool
	BoundFinder string
	Solutions   int64
	Decisions   int64
	Conflicts   int64
	Running     []string // by worker
	// Work is about the time that the current race has searched for, on all workers, and does not depend on the clock.
	Work time.Duration
	// Presolve is nil until the problem has been presolved.
	Presolve *presolve.Report
	// Structure has a line for each route and schedule that a specialist searches.
	Structure []string
}

// Gap is the distance from an objective value to its bound, as a fraction of the value.
func Gap(objective, bound int64) float64 {
	return math.Abs(float64(objective-bound)) / max(math.Abs(float64(objective)), 1)
}

// Result is how a race ended.
type Result struct {
	Progress
	Status Status
	// Complete says that the question asked is fully answered.
	Complete   bool
	Winner     string
	Strategies []Share
	FAC        []int    // the problem's FAC variables that were found
	Blame      []int64  // conflicts by the problem's constraint
	Faults     []string // what went wrong with retired strategies, or with memory
}

// Conclude sets the status from Best and Complete. Without a winner, that is Best's finder.
func (r *Result) Conclude(optimising bool) {
	switch {
	case r.Best == nil && r.Complete:
		r.Status, r.HasBound = Unsatisfiable, false
	case r.Best == nil:
		r.Status = Unknown
	case r.Complete && optimising:
		r.Status, r.Bound, r.HasBound = Optimum, r.Best.Objective, true
	default:
		r.Status = Satisfiable
	}
	if r.Winner == "" && r.Best != nil {
		r.Winner = r.Best.Finder
	}
}

// Share is one strategy's part in a race.
type Share struct {
	Name                 string
	Time                 time.Duration
	Decisions, Conflicts int64
	Solutions, Bounds    int64 // improvements of each that it made
}

// AddShares returns a new list, with one share for each name.
func AddShares(total, more []Share) []Share {
	total = slices.Clone(total)
	for _, share := range more {
		i := slices.IndexFunc(total, func(s Share) bool { return s.Name == share.Name })
		if i < 0 {
			total = append(total, share)
			continue
		}
		sum := &total[i]
		sum.Time += share.Time
		sum.Decisions += share.Decisions
		sum.Conflicts += share.Conflicts
		sum.Solutions += share.Solutions
		sum.Bounds += share.Bounds
	}
	return total
}
