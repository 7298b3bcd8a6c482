package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Sequence deals items into ordered lists, such as the routes of vehicles. Its nodes are
// the items, and then a start for each list, at which the list before it ends; the last
// ends at the first. Next is the successor of each node, and List the list of each item.
// An optional item may be left out: it then follows itself, in the list -1.
type Sequence[T Operand] struct {
	Next, List []T
	Optional   []bool `text:"-"` // by item
}

func (*Sequence[T]) Name() string                 { return "sequence" }
func (c *Sequence[T]) EachOperand(visit func(*T)) { each(visit, c.Next, c.List) }
func (c *Sequence[T]) Successors() []T            { return c.Next }
func (c *Sequence[T]) Nodes() int64               { return int64(Size(c.Frame())) }
func (c *Sequence[T]) Rules() []*ir.Expr          { return collect.Map(Parts(c), Decompose) }
func (*Sequence[T]) onlyEvaluates()               {}

func (c *Sequence[T]) WellFormed() bool {
	return len(c.Next) > len(c.List) && len(c.Optional) == len(c.List)
}

// Lists returns how many there are.
func (c *Sequence[T]) Lists() int { return len(c.Next) - len(c.List) }

// End returns the node at which a list ends.
func (c *Sequence[T]) End(list int) int { return len(c.List) + (list+1)%c.Lists() }

// Ending returns the list that ends at a start node.
func (c *Sequence[T]) Ending(node int) int { return (node - len(c.List) + c.Lists() - 1) % c.Lists() }

func (c *Sequence[T]) Holds(values []int64) bool {
	v, defined := evalAll(values, c.Next, c.List)
	if !defined {
		return false
	}
	items := int64(len(c.List))
	next, lists, placed := v[:len(c.Next)], v[len(c.Next):], make([]bool, items)
	for list := range int64(c.Lists()) {
		at := next[items+list]
		for ; at >= 0 && at < items && !placed[at] && lists[at] == list; at = next[at] {
			placed[at] = true
		}
		if at != int64(c.End(int(list))) {
			return false
		}
	}
	for item := range items {
		if !placed[item] && (!c.Optional[item] || next[item] != item || lists[item] != -1) {
			return false
		}
	}
	return true
}

// Frame joins the lists into one circuit.
func (c *Sequence[T]) Frame() ir.All {
	next, items := exprs(c.Next), ir.Const(int64(len(c.List)))
	frame := ir.All{&Circuit[*ir.Expr]{Next: next, MayBeEmpty: c.Lists() == 1 && !slices.Contains(c.Optional, false)}}
	for list, first := range next[len(c.List):] {
		frame = append(frame, or(lt(first, items), equals(first, int64(c.End(list)))))
	}
	for item, list := range exprs(c.List) {
		leftOut := equals(next[item], int64(item))
		if c.Optional[item] {
			frame = append(frame, ir.Apply(ir.OpIff, leftOut, equals(list, -1)))
		} else {
			frame = append(frame, ir.Apply(ir.OpNot, leftOut))
		}
		frame = append(frame, ir.In(list, ir.Range(-1, int64(c.Lists())-1)), or(leftOut, le(ir.Const(0), list)))
		if c.Lists() == 1 { // it ends where it starts, so the circuit could leave that node out
			frame = append(frame, or(leftOut, lt(next[len(c.List)], items)))
		}
	}
	return frame
}

// EachLink puts each node's successor in its list.
func (c *Sequence[T]) EachLink(require func(*ir.Expr)) {
	leaving, arriving := exprs(c.List), exprs(c.List)
	for list := range c.Lists() {
		leaving, arriving = append(leaving, ir.Const(int64(list))), append(arriving, ir.Const(int64(c.Ending(len(arriving)))))
	}
	for node, next := range c.Next {
		require(eq(entry(arriving, next.Expr(), 0), leaving[node]))
	}
}
