package route

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/shape"
)

const (
	none        = -1
	fewestNodes = 4
	mostNodes   = 1200

	// forbidden is the cost of an arc that cannot be taken. No sum of costs comes near it.
	forbidden = 1 << 58
	// mostCost is that of the dearest arc. Greater costs are scaled down to it.
	mostCost = 1 << 44
)

// graph is a sequence as the search sees it.
type graph struct {
	*structure.Sequence
	nodes  int
	next   []int   // the problem's variable for each node, or none if its arc is given
	given  []int   // where next is none
	costs  []int64 // by arc; that of a loop is the cost of leaving the node out
	visits []int   // the nodes that are no depot
}

// newGraph returns nil unless some of the cost lies on the sequence, and the problem names its successors.
func newGraph(p *compile.Program, q *structure.Sequence, known *shape.Completer) *graph {
	n := len(q.Next)
	if n < fewestNodes || n > mostNodes || len(q.Depots) == 0 || n-len(q.Depots) < 2 {
		return nil
	}
	costs := p.Structure.ArcCosts(q)
	if costs == nil {
		return nil
	}
	scale := 1.0
	for _, row := range costs {
		scale = max(scale, slices.Max(row)/mostCost, -slices.Min(row)/mostCost)
	}
	g := &graph{Sequence: q, nodes: n, costs: slices.Repeat([]int64{forbidden}, n*n)}
	for from, x := range q.Next {
		variable := slices.Index(p.Vars, x)
		if p.Flat.Fixed(x) {
			variable = none
		} else if variable == none {
			return nil
		}
		g.next, g.given = append(g.next, variable), append(g.given, int(p.Flat.Min(x)-q.Base))
		for to := range n {
			if variable == none && to == g.given[from] || variable != none && known.Has(variable, q.Base+int64(to)) {
				g.costs[from*n+to] = int64(costs[from][to] / scale)
			}
		}
		if !slices.Contains(q.Depots, from) {
			g.visits = append(g.visits, from)
		}
	}
	return g
}

func (g *graph) cost(from, to int) int64 { return g.costs[from*g.nodes+to] }

func (g *graph) optional(node int) bool { return g.cost(node, node) != forbidden }

// forward returns the levels that the head of an arc can have, given those at its tail.
func forward(q *structure.Quantity, from, to int, at ir.Interval) ir.Interval {
	step := q.Step(from, to)
	return ir.Interval{Lo: at.Lo + step.Lo, Hi: at.Hi + step.Hi}.Meet(q.Arriving[to].Interval)
}

// backward returns the levels at the tail of an arc that lead to one of those at its head.
func backward(q *structure.Quantity, from, to int, at ir.Interval) ir.Interval {
	step := q.Step(from, to)
	return ir.Interval{Lo: at.Lo - step.Hi, Hi: at.Hi - step.Lo}.Meet(q.Leaving[from].Interval)
}

// across returns the levels on one side of a visit, given those on the other. They are the
// same unless the quantity starts afresh there.
func across(q *structure.Quantity, visit int, at ir.Interval, side []structure.Level) ir.Interval {
	if q.Leaving[visit].Var == q.Arriving[visit].Var {
		return at
	}
	return side[visit].Interval
}
