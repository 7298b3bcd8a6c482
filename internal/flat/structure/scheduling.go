package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Scheduling is a model as the searches for schedules see it: each activity takes one of its
// modes and a start. What it does not cover is left to whoever evaluates the whole model.
type Scheduling struct {
	// Activities is the tasks, and then the milestones: times that lags tie to tasks, such as a makespan.
	Activities []Activity
	Renewables []Renewable
	Lags       []Lag
	// Order lists the activities so that every lag which is not maximal leads forward.
	Order   []int
	Budgets []Budget
	// Ties is the variables on which the modes of several activities must agree.
	Ties []Tie
	// Makespan is the only activity whose cost depends on its start, if that cost never falls. Else it is -1.
	Makespan int
	// Rest is the terms of the cost that no activity accounts for.
	Rest []flat.Term

	covered [flat.InGlobal + 1][]bool
}

// Activity is a start with a choice of modes. One that uses nothing must start as early as
// its lags allow, unless it is Early, since it may be the result of a maximum.
type Activity struct {
	Start flat.Var
	Modes []Mode
	// Into and OutOf number the lags that end and begin here, maximal ones too.
	Into, OutOf []int
	// Cost is the part of the cost that depends on the start, or nil.
	Cost func(mode int, start int64) int64
	// Early says that Cost falls somewhere as the start gets later.
	Early bool
	// IsSetup says that it is the set-up before a task, and goes with that.
	IsSetup bool
	Ties    []Membership

	vars    []flat.Var // those of which each mode has a value
	derived []derived
}

// Mode is one way to carry out an activity. One that leaves the activity out has no use and no length.
type Mode struct {
	// Starts is never empty. It has the release, the deadline and any forbidden times.
	Starts ir.Domain
	// Length is that of its longest task that is present, even if that needs nothing.
	Length int64
	// Pauses is nil, or the breaks for which Work stands still. Lengths and lags leave those out: see [Mode.Pause].
	Pauses *constraint.Breaks
	Work   int64
	// Uses is sorted by resource, and has at most one for each.
	Uses []Use
	// Cost is the part of the cost that depends on the mode alone.
	Cost int64
	// Due is the last start at which the activity's Cost is least, and Weight what one step more adds.
	// Both are exact if that Cost is convex or monotone.
	Due, Weight int64

	values []value
}

// Use takes an amount of a resource from the activity's start on. Amount is positive, and so is
// Length, but on a machine with Neighbours.
type Use struct {
	Resource int
	// Slot is the task's number on the resource, as for its changeovers.
	Slot           int
	Length, Amount int64
	// Pauses says that it lasts longer by the mode's pause.
	Pauses bool
}

// Renewable is a machine, whose capacity is 1, or a cumulative resource.
type Renewable struct {
	Capacity int64
	// Changeovers is by the slots of the earlier and the later task, or nil.
	Changeovers *ir.Tuples
	// Neighbours is nil unless the machine has set-ups between neighbours. It then has no bookings.
	Neighbours *Neighbours
	// Booked is the tasks of which nothing is left to decide, such as breaks, by start.
	Booked []Booking
}

// Times returns the set-ups or the changeovers of a machine, by the two slots, or nil.
func (r *Renewable) Times() *ir.Tuples {
	if r.Neighbours != nil {
		return r.Neighbours.Times
	}
	return r.Changeovers
}

// Booking is a use at a fixed time.
type Booking struct {
	Use
	Start int64
}

// Unbound, as a part of a lag, says that the lag does not apply in a mode. It is so low that
// it needs no test, and two of it can be added to a time.
const Unbound = -ir.Limit

// Lag says that start[From] + Out[mode[From]] + In[mode[To]] <= start[To].
type Lag struct {
	From, To int
	Out, In  []int64
	// AfterPause says that the pause of From adds to the left side.
	AfterPause bool
	// Maximal says that it leads backward in the order, and so closes a cycle.
	Maximal bool
}

// Longest returns the most that the lag is in any two modes, less any pause.
func (l *Lag) Longest() int64 { return slices.Max(l.Out) + slices.Max(l.In) }

// Earliest returns the first start of To that a lag allows, given the start of From and the two modes.
func (s *Scheduling) Earliest(l *Lag, start int64, fromMode, toMode int) int64 {
	if l.AfterPause {
		start += s.Activities[l.From].Modes[fromMode].Pause(start)
	}
	return start + l.Out[fromMode] + l.In[toMode]
}

// Budget is a non-renewable resource: what the modes spend sums to at most Limit.
type Budget struct {
	Spenders []ByMode
	Limit    int64
}

// Tie is a variable, and the value that each mode of some activities gives it.
type Tie []ByMode

// Membership is a tie of an activity, with the value in each of that activity's modes.
type Membership struct {
	Tie
	Own []int64
}

// Disagreements counts the members of all ties whose modes give another value than the first member's.
func Disagreements[M uint8 | int32](ties []Tie, modes []M) (count int64) {
	for _, tie := range ties {
		for _, member := range tie[1:] {
			count += oneIf(member.Values[modes[member.Activity]] != tie[0].Values[modes[tie[0].Activity]])
		}
	}
	return count
}

// ByMode is a number for each mode of an activity.
type ByMode struct {
	Activity int
	Values   []int64
}

// value is that of a variable in one mode: an offset, perhaps plus the start and the pause.
type value struct {
	offset        int64
	moves, pauses bool
	parked        bool // it is a time that plays no part in the mode
}

func (v value) chosen() bool { return v == value{offset: v.offset} }

func (v value) at(mode *Mode, start int64) int64 {
	total := v.offset
	if v.moves {
		total += start
	}
	if v.pauses {
		total += mode.Pause(start)
	}
	return total
}

// derived is a variable that is a function of one activity, such as its tardiness.
type derived struct {
	x  flat.Var
	of func(mode int, start int64) int64
}

// Assign gives each variable of the activity its value.
func (a *Activity) Assign(mode int, start int64, set func(flat.Var, int64)) {
	for i, v := range a.Modes[mode].values {
		set(a.vars[i], v.at(&a.Modes[mode], start))
	}
	for _, d := range a.derived {
		set(d.x, d.of(mode, start))
	}
}

// ModeIn returns the mode that is nearest to an assignment of the model.
func (a *Activity) ModeIn(values []int64) (nearest int) {
	fewest := len(a.vars) + 1
	for k := range a.Modes {
		differences := 0
		for i, v := range a.Modes[k].values {
			if v.chosen() && v.offset != values[a.vars[i]] {
				differences++
			}
		}
		if differences < fewest {
			nearest, fewest = k, differences
		}
	}
	return nearest
}

// Decided returns the variables that the activities and the neighbours assign. Some may be repeated or fixed.
func (s *Scheduling) Decided() (decided []flat.Var) {
	note := func(x flat.Var, _ int64) { decided = append(decided, x) }
	for i := range s.Activities {
		s.Activities[i].Assign(0, 0, note)
	}
	for _, r := range s.Renewables {
		if r.Neighbours != nil {
			r.Neighbours.Assign(nil, note)
		}
	}
	return decided
}

// Covers reports whether an item holds in every schedule that keeps all the starts,
// renewables, lags, budgets and ties.
func (s *Scheduling) Covers(item flat.Item) bool { return s.covered[item.Kind][item.Index] }
