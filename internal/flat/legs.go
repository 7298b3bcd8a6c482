package flat

import "github.com/regatta-solver/regatta/internal/constraint"

// Legs makes Lengths[i] the number on the arc that leaves node i, as Arcs would sum it.
// Lowering makes it of a large total, whose Result it ignores.
type Legs struct {
	Arcs    constraint.Total[Var]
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
		passable = c.Arcs.Values.On(list).At(from, to) == values[c.Lengths[from]]
	}
	return passable
}
