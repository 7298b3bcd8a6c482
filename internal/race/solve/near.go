package solve

import (
	"context"
	"time"

	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race"
)

// near serves a problem whose last objective counts the changes from an earlier
// solution, when the costs before it may never be proved optimal.
//
// Most of the effort goes to a blend, cost * weight + changes, where one unit of cost
// outweighs all changes. That ranks solutions as the two objectives do, but no search
// drifts among solutions of equal cost. The blend hides the cost's shape from the
// specialists and from some proofs, so races on the cost alone take turns with it.
type near struct {
	*stages
	goal Goal
}

// turn is one race that near may cut short.
type turn struct {
	solver    runner
	conflicts int64
	share     float64 // of the limits, which ends it once it has been used in all
	// costBound turns the race's bound into one on the cost. It is nil if that says nothing.
	costBound func(int64) int64
	final     bool // the goal does not end it
}

// settle is stages.settle with the changes in view.
func (n *near) settle(ctx context.Context, costAlone runner) (proved bool, err error) {
	lastCost := len(n.problem.Objectives) - 2
	if n.settled > lastCost {
		return n.stages.settle(ctx, costAlone)
	}
	blended, fits := n.blend(ctx)
	blended.conflicts, blended.share = firstConflicts, firstShare
	paused := true
	for paused && !n.goodEnough(race.Progress{}) {
		if fits {
			proved, paused, err = n.play(ctx, blended)
		} else {
			if n.total.Best != nil {
				_, err = n.reduceChanges(ctx, blended.conflicts)
			}
			paused = n.mayGoOn(ctx) && err == nil
		}
		if proved && n.settled == lastCost {
			n.settled++ // that settles the changes too
		}
		alone := turn{solver: costAlone, conflicts: blended.conflicts / costPart, share: costShare, costBound: func(b int64) int64 { return b }}
		if n.total.Best == nil || !fits {
			alone.share = 1
		}
		if paused && !n.goodEnough(race.Progress{}) && n.used(ctx) < alone.share {
			proved, paused, err = n.play(ctx, alone)
		}
		blended.conflicts, blended.share = blended.conflicts*budgetGrowth, 1
	}
	// A solution that is good enough may still have needless changes.
	for reduced := paused; reduced && err == nil && n.mayGoOn(ctx); {
		reduced, err = n.reduceChanges(ctx, firstConflicts/costPart)
	}
	return proved, err
}

func (n *near) changes() *ir.Expr { return n.problem.Objectives[len(n.problem.Objectives)-1].Expr }

// goodEnough reports whether the goal is reached, given the progress of the current race.
func (n *near) goodEnough(p race.Progress) bool {
	return n.goal.reached(n.overall(p), n.problem.Objectives[0].Maximize)
}

// blend returns a race on the first cost that is not settled, and the changes. It
// reports false if the blend may overflow.
func (n *near) blend(ctx context.Context) (t turn, fits bool) {
	p, cost := *n.problem, n.problem.Objectives[n.settled]
	if n.settled > 0 {
		p = *n.noWorse(n.settled)
	}
	changes, _ := n.changes().Bounds(p.Hull)
	weight, sign := changes.Hi+1, int64(1)
	if cost.Maximize {
		sign = -1
	}
	p.Objectives = []ir.Objective{{Expr: ir.Apply(ir.OpAdd, ir.Apply(ir.OpMul, ir.Const(sign*weight), cost.Expr), n.changes())}}
	solver, err := newRunner(ctx, &p, n.presolve)
	return turn{solver: solver, costBound: func(b int64) int64 { return sign * ir.FloorDiv(b, weight) }}, err == nil
}

// reduceChanges races on the changes alone, at no worse costs, and reports whether it found fewer.
func (n *near) reduceChanges(ctx context.Context, conflicts int64) (reduced bool, err error) {
	from := n.total.Best
	if changes, _ := n.changes().Eval(from.Values); changes == 0 {
		return false, nil
	}
	p := n.noWorse(len(n.problem.Objectives))
	p.Objectives = []ir.Objective{{Expr: n.changes()}}
	solver, err := newRunner(ctx, p, n.presolve)
	if err != nil {
		return false, unlessDone(ctx, err)
	}
	_, paused, err := n.play(ctx, turn{solver: solver, conflicts: conflicts, share: 1, final: true})
	return paused && n.total.Best != from, err
}

// used returns the part of the time limit or of the conflict limit that is gone, whichever is greater.
func (n *near) used(ctx context.Context) float64 {
	var part float64
	if deadline, set := ctx.Deadline(); set {
		part = float64(time.Since(n.start)) / float64(max(deadline.Sub(n.start), 1))
	}
	if limit := n.caller.ConflictLimit; limit > 0 {
		part = max(part, float64(n.total.Conflicts)/float64(limit))
	}
	return part
}

// play runs a race. It is paused if it ended at its budget, its share or the goal, and more may follow.
func (n *near) play(ctx context.Context, t turn) (proved, paused bool, err error) {
	if limit := n.caller.ConflictLimit; limit > 0 {
		t.conflicts = max(min(t.conflicts, int64(t.share*float64(min(limit, 1<<50)))-n.total.Conflicts), 1)
	} else if n.problem.IsOpen() && !t.final {
		t.conflicts = 0 // such a race may give up by itself, and would never do so in a budget
	}
	ofCost := func(p race.Progress) race.Progress {
		if p.HasBound && t.costBound != nil {
			p.Bound = t.costBound(p.Bound)
		} else {
			p.Bound, p.HasBound, p.BoundFinder = 0, false, ""
		}
		return p
	}
	reached := func(p race.Progress) bool { return !t.final && n.goodEnough(p) }
	config := n.config(t.conflicts)
	config.OnSolution = func(s race.Solution) bool {
		wanted := n.onSolution(s)
		paused = paused || reached(race.Progress{})
		return wanted && !paused
	}
	config.OnProgress = func(p race.Progress) bool {
		paused = paused || reached(ofCost(p)) || n.used(ctx) >= t.share
		return n.onProgress(ofCost(p)) && !paused
	}
	result, err := t.solver.Run(ctx, config)
	if result == nil {
		return false, false, err
	}
	result.Progress = ofCost(result.Progress)
	n.add(result)
	spent := t.conflicts > 0 && result.Conflicts >= t.conflicts
	paused = (paused || spent) && !result.Complete && err == nil && n.mayGoOn(ctx)
	return result.Status == race.Optimum, paused, err
}
