package relaxed

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/lp"
)

// tree is best-first branch and bound. The engine follows a path from the root, and
// learns from each conflict, so a branch may turn out to be implied or refuted by the
// time that it is visited again.
type tree struct {
	*searcher
	root    *node
	path    []pathEntry
	end     int64 // the work at which its turn is over
	plunged int
	last    *node // whose relaxation was solved last
}

// pathEntry is a node on the path, and the engine's level there.
type pathEntry struct {
	*node
	level int
}

func (t *tree) share() float64 {
	if t.cuttingRoot {
		return 0
	}
	return leastTreeShare + treeShare*t.fractionalShare*t.fractionalShare
}

func (t *tree) restartIfSmall() {
	if t.root != nil && t.root.size < smallTree {
		t.root = nil
	}
}

func (t *tree) begin() {
	if t.root == nil || t.root.size > mostNodes {
		t.root = &node{bound: math.MinInt64}
	}
	t.path, t.last = append(t.path[:0], pathEntry{t.root, t.ground}), nil
	t.end = t.e.Work() + max(leastTreeTurn, t.e.Work()/treeTurnDivisor)
}

func (t *tree) run(deadline int64) outcome {
	for !t.root.closed() {
		n := t.path[len(t.path)-1].node
		result := deeper
		switch {
		case t.e.Work() >= deadline || t.e.Stopped():
			return paused
		case !t.tighten(n):
			t.backUp()
		case n.children != nil:
			result = t.enter(n)
		default:
			result = t.expand(n, deadline)
			if result != over && t.last == n && (t.e.Work() >= t.end || t.outdated()) {
				return ended
			}
		}
		if result == over {
			return refuted
		}
		if result == submitted {
			return ended
		}
	}
	return refuted
}

// tighten gives the node at the end of the path the engine's bound, and reports whether it is still open.
func (t *tree) tighten(n *node) bool {
	if cost := t.program.Cost; cost != engine.NoVar {
		n.bound = max(n.bound, t.e.Min(cost))
		if n.bound > t.e.Max(cost) {
			n.close()
		}
	}
	return !n.closed()
}

// enter goes on to the better child.
func (t *tree) enter(n *node) step {
	child, other := n.promising()
	child.bound = max(child.bound, n.bound)
	t.e.Charge(8)
	result := deeper
	switch {
	case t.e.IsTrue(child.lit):
		other.close()
	case t.e.IsFalse(child.lit):
		result = jumpedBack
	case child.children != nil:
		result = t.decide(branch{lit: child.lit})
	default:
		result = t.decide(child.branch)
	}
	if result == jumpedBack {
		child.close()
		t.backUp()
	} else {
		t.path = append(t.path, pathEntry{child, t.e.Level()})
	}
	return result
}

// expand solves a leaf, and closes it or gives it children.
func (t *tree) expand(n *node, deadline int64) step {
	if len(t.path) > 1 && t.last != t.path[len(t.path)-2].node {
		t.lp.RestoreBasis(n.basis)
	}
	n.basis = nil
	verdict := t.solveNode(deadline)
	if verdict == lp.Unfinished {
		return deeper
	}
	t.last = n
	t.plunged++
	result := deeper
	switch {
	case verdict == lp.Conflict:
		n.close()
		if !t.learner.Recover() {
			return over
		}
	case t.tighten(n):
		result = t.split(n)
	}
	if result != over {
		t.backUp()
	}
	return result
}

// split branches on a fractional column. Without one it tries to make a solution of
// the relaxed one, and leaves children that branch by activity in case that is not the end.
func (t *tree) split(n *node) step {
	b, fractional := t.choose(byPseudoCost)
	open := fractional
	if !fractional {
		b.lit, open = t.activity.Branch()
	}
	if open {
		child := node{branch: b, bound: n.bound, estimate: float64(n.bound) - 1}
		if t.solved {
			child.estimate = max(child.estimate, t.lp.Objective())
		}
		if rows, _ := t.lp.Size(); int(t.root.size)*(rows+len(t.lp.Columns()))/8 < mostBasisBytes {
			child.basis = t.lp.SaveBasis()
		}
		n.children = &[2]node{child, child}
		n.children[1].branch = b.opposite()
	}
	if fractional {
		return deeper
	}
	return t.follow()
}

// backUp passes what has changed up the path, and backs up to the deepest node that
// is still good enough to go on from.
func (t *tree) backUp() {
	for i := len(t.path) - 1; i >= 0; i-- {
		t.path[i].updateFromChildren()
	}
	t.e.Charge(2 * len(t.path))
	t.publish()
	limit := t.root.estimate
	if t.plunged < plungeNodes {
		limit += plungeDepth * t.gap(limit)
	} else {
		t.plunged = 0
	}
	for len(t.path) > 1 {
		if end := t.path[len(t.path)-1]; end.level <= t.e.Level() && end.estimate <= limit {
			break
		}
		t.path = t.path[:len(t.path)-1]
	}
	t.backtrack(t.path[len(t.path)-1].level)
}

func (t *tree) publish() {
	cost := t.program.Cost
	switch {
	case cost == engine.NoVar:
	case t.root.bound > t.e.RootMax(cost):
		t.root.close()
	case !t.e.Stopped():
		t.env.Port.Prove(t.root.bound)
	}
}
