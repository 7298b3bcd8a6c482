package flat

import "github.com/regatta-solver/regatta/internal/constraint"

type (
	// Task has no negative length or height.
	Task = constraint.Task[Var]
	// Box has an origin and a length on each axis.
	Box = constraint.Box[Var]
)

// Disjunctive keeps apart the tasks whose length is not 0. Their heights are Zero.
type Disjunctive struct{ Tasks []Task }

func (c *Disjunctive) EachOperand(visit func(*Var)) {
	for i := range c.Tasks {
		visit(&c.Tasks[i].Start)
		visit(&c.Tasks[i].Length)
	}
}

func (c *Disjunctive) Holds(values []int64) bool {
	meaning := constraint.NoOverlap[Var]{ZeroIgnored: true}
	for _, t := range c.Tasks {
		meaning.Boxes = append(meaning.Boxes, Segment(t))
	}
	return meaning.Holds(values)
}

// Segment returns a task as a box with one axis.
func Segment(t Task) Box { return Box{Origin: []Var{t.Start}, Length: []Var{t.Length}} }
