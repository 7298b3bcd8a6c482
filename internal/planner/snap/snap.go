// Package snap is a ground problem as PDDL 2.1 reads it, and what can be proved of
// all its plans.
//
// An action is two snap actions, its start and its end, with an invariant between
// them (Fox and Long, JAIR 20, 2003). Any actions may overlap, even two occurrences
// of one, so long as every condition holds. The searches that prove bounds know only
// the conservative model of package task. [Problem.Relax] gives them a task in that
// model whose bounds hold here.
package snap

import (
	"context"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// Snap is what an action needs and does at one moment. Its lists are sorted.
type Snap struct {
	Pre, Add, Del []int32 // atoms
	// Effects, if any, say what it does in each state, and Add and Del only what it may do.
	// Bounds are never drawn from such a snap.
	Effects []task.Effect
	// Touches is what it does with each fact that it mentions. Two snaps that do
	// different things with one fact cannot happen together.
	Touches []int32
}

// Role is what a snap does with a fact.
type Role int32

// The roles, and their number.
const (
	Reads Role = iota
	Adds
	Deletes
	Roles = 3
)

// Touch numbers the pair of a fact and a role.
func Touch(fact int32, role Role) int32 { return Roles*fact + int32(role) }

// Action is a ground action. A plain one is only its start. So are the timed literals
// of one time, which every plan has once.
type Action struct {
	Name       string
	Line       int
	Exact      *big.Rat // its duration; nil for a plain action, which takes no time
	Duration   int64    // the same in ticks
	Time       *big.Rat // of timed literals; nil for any other action
	At         int64    // the same in ticks
	Cost       int64
	Start, End Snap
	Invariant  []int32
	// Upsets is the atoms that it deletes, even if it adds them at the same moment.
	Upsets []int32
}

// IsPlain reports whether the action takes no time.
func (a *Action) IsPlain() bool { return a.Exact == nil }

// IsTimed reports whether the action stands for timed literals.
func (a *Action) IsTimed() bool { return a.Time != nil }

// Conditions returns the atoms that the action or one of its effects needs.
func (a *Action) Conditions() []int32 {
	lists := [][]int32{a.Start.Pre, a.Invariant, a.End.Pre}
	for _, e := range slices.Concat(a.Start.Effects, a.End.Effects) {
		lists = append(lists, e.Pre)
	}
	return task.Union(lists...)
}

func (a *Action) additions() []int32 { return task.Union(a.Start.Add, a.End.Add) }

func (a *Action) dropConditions(drop func(atom int32) bool) {
	for _, atoms := range []*[]int32{&a.Start.Pre, &a.Invariant, &a.End.Pre} {
		if slices.ContainsFunc(*atoms, drop) {
			*atoms = slices.DeleteFunc(slices.Clone(*atoms), drop) // a copy of the problem may share the list
		}
	}
}

// Problem has only positive conditions: the negation of a fact is an atom of its own.
type Problem struct {
	Atoms      int
	Actions    []Action // with the timed literals in order of time
	Init, Goal []int32
	Metric     task.Metric
	// Inexact says that it is only a relaxation of the problem as written.
	Inexact bool
	// Rounded says that some times were rounded up to whole ticks.
	Rounded bool
}

// invert returns, for each atom, the actions whose list has it. It is incomplete if ctx ends.
func (p *Problem) invert(ctx context.Context, list func(*Action) []int32) [][]int32 {
	return task.Invert(ctx, p.Actions, p.Atoms, list)
}

// Prune drops the conditions that always hold, and the actions that cannot serve the goal.
func (p *Problem) Prune(ctx context.Context) {
	constant, relevant := task.NewSet(p.Atoms, p.Init...), task.NewSet(len(p.Actions))
	for a := range p.Actions {
		if p.Actions[a].IsTimed() {
			relevant.Add(int32(a))
		}
		for _, atom := range p.Actions[a].Upsets {
			constant.Remove(atom)
		}
	}
	p.Goal = slices.DeleteFunc(p.Goal, constant.Has)
	adders := p.invert(ctx, (*Action).additions)
	seen := task.NewSet(p.Atoms, p.Goal...)
	for wanted := slices.Clone(p.Goal); len(wanted) > 0 && ctx.Err() == nil; wanted = wanted[1:] {
		for _, a := range adders[wanted[0]] {
			if relevant.Has(a) {
				continue
			}
			relevant.Add(a)
			p.Actions[a].dropConditions(constant.Has)
			for _, atom := range p.Actions[a].Conditions() {
				if !seen.Has(atom) {
					seen.Add(atom)
					wanted = append(wanted, atom)
				}
			}
		}
	}
	p.keep(relevant)
}

func (p *Problem) keep(actions task.Set) {
	kept := p.Actions[:0]
	for a := range actions.All() {
		kept = append(kept, p.Actions[a])
	}
	p.Actions = kept
}

// startConditions returns what must hold when each action starts. That includes the
// invariants that no start adds, since nothing could then make them true in time.
func (p *Problem) startConditions(ctx context.Context) [][]int32 {
	addedAtStart := task.NewSet(p.Atoms)
	for i := range p.Actions {
		if a := &p.Actions[i]; !a.IsPlain() {
			addedAtStart.AddAll(a.Start.Add)
		}
	}
	conditions := make([][]int32, len(p.Actions))
	for i := range task.Until(ctx, len(p.Actions)) {
		a := &p.Actions[i]
		conditions[i] = task.Union(a.Start.Pre, slices.DeleteFunc(slices.Clone(a.Invariant), addedAtStart.Has))
	}
	return conditions
}

func without(atoms []int32, others ...int32) []int32 {
	return slices.DeleteFunc(slices.Clone(atoms), func(atom int32) bool { return slices.Contains(others, atom) })
}
