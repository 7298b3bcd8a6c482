package presolve

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// part is open variables that share no item with any other, and their items.
type part struct {
	flat.Model
	vars []flat.Var
}

// split returns the parts of the model, without one row that may be nil, whose variables
// other than the cost have at most so many assignments.
func split(p *edit.Editor, without *flat.Row, mostAssignments float64) []*part {
	sets, lengths := collect.NewPartition(len(p.Domains)), p.Lengths()
	anchors := collect.Map(lengths[:], func(n int) []flat.Var { return make([]flat.Var, n) })
	p.EachUse(func(in flat.Item, x flat.Var) {
		p.Poll()
		if !p.Fixed(x) && (in.Kind != flat.InRow || &p.Rows[in.Index] != without) {
			anchor := &anchors[in.Kind][in.Index]
			*anchor = cmp.Or(*anchor, x)
			sets.Join(int32(*anchor), int32(x))
		}
	})
	assignments := slices.Repeat([]float64{1}, len(p.Domains))
	for x, d := range p.Domains {
		if flat.Var(x) != p.Cost {
			assignments[sets.Find(int32(x))] *= float64(d.Size())
		}
	}
	var parts []*part
	partOf := make([]*part, len(p.Domains))
	for x := range flat.Var(len(p.Domains)) {
		p.Poll()
		root := sets.Find(int32(x))
		if p.Fixed(x) || assignments[root] > mostAssignments {
			continue
		}
		if partOf[root] == nil {
			partOf[root] = &part{}
			parts = append(parts, partOf[root])
		}
		partOf[x] = partOf[root]
		partOf[x].vars = append(partOf[x].vars, x)
	}
	for kind := range anchors {
		for i, x := range anchors[kind] {
			if partOf[x] != nil {
				partOf[x].Take(p.Model, flat.ItemKind(kind), i)
			}
		}
	}
	return parts
}
