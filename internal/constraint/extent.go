package constraint

import "github.com/regatta-solver/regatta/internal/ir"

// Extent is how much a model has to put in order.
type Extent struct {
	Nodes int // of its largest circuit or sequence
	Tasks int // on its machines and resources, counted by their starts
}

// ExtentOf returns that of the constraints which a problem states outright.
func ExtentOf(p *ir.Problem) (e Extent) {
	counted := map[int64]bool{}
	count := func(start *ir.Expr) {
		if start.Op == ir.OpVar {
			counted[start.Value] = true
		} else if start.Op != ir.OpConst {
			e.Tasks++
		}
	}
	var visit func(body ir.Body)
	visit = func(body ir.Body) {
		var tasks []Task[*ir.Expr]
		switch c := body.(type) {
		case ir.All:
			for _, part := range c {
				visit(part)
			}
		case interface{ Successors() []*ir.Expr }:
			e.Nodes = max(e.Nodes, len(c.Successors()))
		case *Disjunctive[*ir.Expr]:
			tasks = c.Tasks
		case *Cumulative[*ir.Expr]:
			tasks = c.Tasks
		case *Setups[*ir.Expr]:
			tasks = c.Tasks
		case *NoOverlap[*ir.Expr]:
			for i := 0; i < len(c.Boxes) && c.Axes() == 1; i++ {
				count(c.Boxes[i].Origin[0])
			}
		}
		for _, t := range tasks {
			count(t.Start)
		}
	}
	for i := range p.Constraints {
		visit(p.Constraints[i].Body)
	}
	e.Tasks += len(counted)
	return e
}
