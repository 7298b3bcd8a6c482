package presolve

import (
	"cmp"
	"slices"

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
	sets, anchors := edit.NewPartition(len(p.Domains)), [...][]flat.Var{
		flat.InRow: make([]flat.Var, len(p.Rows)), flat.InClause: make([]flat.Var, len(p.Clauses)), flat.InAtMostOne: make([]flat.Var, len(p.AtMostOnes)),
		flat.InIndicator: make([]flat.Var, len(p.Indicators)), flat.InGlobal: make([]flat.Var, len(p.Globals)),
	}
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
				partOf[x].add(p.Model, flat.ItemKind(kind), i)
			}
		}
	}
	return parts
}

func (part *part) add(from *flat.Model, kind flat.ItemKind, i int) {
	switch kind {
	case flat.InRow:
		part.Rows = append(part.Rows, from.Rows[i])
	case flat.InClause:
		part.Clauses = append(part.Clauses, from.Clauses[i])
	case flat.InAtMostOne:
		part.AtMostOnes = append(part.AtMostOnes, from.AtMostOnes[i])
	case flat.InIndicator:
		part.Indicators = append(part.Indicators, from.Indicators[i])
	case flat.InGlobal:
		part.Globals = append(part.Globals, from.Globals[i])
	}
}
