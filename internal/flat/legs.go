package flat

import "github.com/regatta-solver/regatta/internal/constraint"

// Legs makes Lengths[i] the number on the arc that leaves node i, as Arcs would sum it, less the
// Rebate of the arc's head if there are any. Lowering makes it of a large total, whose Result it ignores.
type Legs struct {
	Arcs    constraint.Total[Var]
	Rebates []int64
	Lengths []Var
}

func (c *Legs) EachOperand(visit func(*Var)) {
	eachVar(visit, c.Arcs.Next)
	eachVar(visit, c.Arcs.List)
	eachVar(visit, c.Lengths)
}

func (c *Legs) Holds(values []int64) bool {
	_, passable := c.Arcs.Sum(values)
	for from := 0; passable && from < len(c.Lengths); from++ {
		list, to := 0, int(values[c.Arcs.Next[from]]-c.Arcs.Base)
		if len(c.Arcs.List) > 0 {
			list = int(values[c.Arcs.List[from]])
		}
		length := c.Arcs.Values.On(list).At(from, to)
		if c.Rebates != nil {
			length -= c.Rebates[to]
		}
		passable = length == values[c.Lengths[from]]
	}
	return passable
}
