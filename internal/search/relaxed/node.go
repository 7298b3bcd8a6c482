package relaxed

import (
	"math"

	"github.com/regatta-solver/regatta/internal/lp"
)

const closedBound = math.MaxInt64

// node is the solutions that satisfy the branches from the root to it.
type node struct {
	branch
	children *[2]node // the first is preferred; nil for a leaf
	// bound is proved: no solution here that beats the best costs less.
	bound int64
	// estimate is the least relaxed cost of the open leaves here. It only orders the search.
	estimate float64
	size     int32     // the nodes below it
	basis    *lp.Basis // of its parent, until it is solved
}

func (n *node) closed() bool { return n.bound == closedBound }

func (n *node) close() {
	n.children, n.bound, n.estimate, n.size, n.basis = nil, closedBound, math.Inf(1), 0, nil
}

// updateFromChildren takes over what is known of the children.
func (n *node) updateFromChildren() {
	if n.children == nil {
		return
	}
	a, b := &n.children[0], &n.children[1]
	n.bound, n.estimate = max(n.bound, min(a.bound, b.bound)), min(a.estimate, b.estimate)
	n.size = 2 + a.size + b.size
	if n.closed() {
		n.close()
	}
}

// promising returns the child with the lesser estimate, and the other.
func (n *node) promising() (child, other *node) {
	if n.children[1].estimate < n.children[0].estimate {
		return &n.children[1], &n.children[0]
	}
	return &n.children[0], &n.children[1]
}
