package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// loadsAlongACircuit ties a level at each node to that of its successor, in one of the usual
// spellings. Node 0 is a depot, at which the level starts afresh.
func loadsAlongACircuit(b *builder) {
	const nodes = 4
	base, spelling := b.between(0, 1), b.IntN(4)
	next, levels := b.alike(nodes, base, base+nodes-1), b.alike(nodes, 0, 2)
	b.global(&constraint.Circuit[flat.Var]{Next: next, Base: base})
	b.Cost = levels[1]
	entries := slices.Clone(levels)
	if spelling == 0 {
		entries[2] = b.variable(-1, 3)
		b.row(flat.Equal, b.between(-1, 1), difference(levels[2], entries[2])...)
	}
	relation := []flat.Relation{flat.AtMost, flat.AtMost, flat.Equal}[b.IntN(3)]
	for from, x := range next {
		if spelling == 0 && from > 0 {
			reached := b.variable(b.between(0, 1), 2)
			b.global(&flat.Element{Index: flat.Shifted{Var: x, Offset: -base}, List: slices.Clone(entries), Result: reached})
			b.row(relation, -b.between(-1, 1), difference(levels[from], reached)...)
		}
		for to := 1; spelling > 0 && to < nodes; to++ {
			taken, gap := flat.EQ(x, base+int64(to)), b.between(-1, 1)
			switch {
			case to == from:
			case spelling == 1:
				b.row(relation, -gap, difference(levels[from], levels[to])...).When = taken
			case spelling == 2:
				b.row(relation, -gap, difference(levels[from], levels[to])...).When = []flat.Lit{taken, flat.LE(x, taken.Value)}[b.IntN(2)]
				b.clause(taken.Not(), b.literalOn(levels[to]))
			default:
				rises := ir.Apply(ir.OpLe, ir.Apply(ir.OpAdd, ir.Var(1), ir.Const(gap)), ir.Var(2))
				rises = []*ir.Expr{rises, ir.Apply(ir.OpNot, rises), ir.Apply(ir.OpEq, rises.Args...)}[b.IntN(3)]
				other := ir.Apply(ir.OpNot, ir.Apply(ir.OpEq, ir.Var(0), ir.Const(taken.Value)))
				b.global(&flat.Formula{Scope: []flat.Var{x, levels[from], levels[to]}, Expr: ir.Apply(ir.OpOr, other, rises)})
			}
		}
	}
}
