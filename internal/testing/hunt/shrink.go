package hunt

import (
	"iter"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// shrink makes a problem smaller for as long as it still fails.
func shrink(p *ir.Problem, fails func(*ir.Problem) bool) *ir.Problem {
	budget := 3000
	for skip, progress := 0, false; budget > 0; {
		at, smaller := 0, p
		for q := range reductions(p) {
			if at++; at <= skip || budget <= 0 || q.Validate() != nil {
				continue
			}
			if budget--; fails(q) {
				smaller = q
				break
			}
		}
		switch {
		case smaller != p:
			p, skip, progress = smaller, at-1, true
		case progress:
			skip, progress = 0, false
		default:
			return p
		}
	}
	return p
}

// reductions yields the problems that are one step smaller. They keep every
// variable, so that assumptions and advice still apply.
func reductions(p *ir.Problem) iter.Seq[*ir.Problem] {
	var edits []func(q *ir.Problem)
	for i, c := range p.Constraints {
		edits = append(edits, func(q *ir.Problem) { q.Constraints = slices.Delete(q.Constraints, i, i+1) })
		for _, part := range parts(c.Body) {
			edits = append(edits, func(q *ir.Problem) { q.Constraints[i].Body = part })
		}
	}
	if len(p.Objectives) > 1 {
		edits = append(edits, func(q *ir.Problem) { q.Objectives = q.Objectives[:1] })
	}
	if p.Hint != nil || p.Search != nil || p.Decisions != nil {
		edits = append(edits, func(q *ir.Problem) { q.Hint, q.Search, q.Decisions = nil, nil, nil })
	}
	for i, x := range p.Vars {
		if d := x.Domain; d.Size() > 1 {
			middle := d.Min() + (d.Max()-d.Min())/2
			for _, kept := range []ir.Domain{ir.Range(d.Min(), middle), ir.Range(middle+1, d.Max())} {
				edits = append(edits, func(q *ir.Problem) { q.Vars[i].Domain = d.Intersect(kept) })
			}
		}
	}
	count := 0
	eachExpr(p, func(e *ir.Expr) *ir.Expr {
		count++
		for _, simpler := range simplifications(e) {
			target := count
			edits = append(edits, func(q *ir.Problem) { *q = *replaced(q, target, simpler) })
		}
		return e
	})
	return func(yield func(*ir.Problem) bool) {
		for _, edit := range edits {
			q := *p
			q.Vars, q.Constraints = slices.Clone(p.Vars), slices.Clone(p.Constraints)
			if edit(&q); !yield(&q) {
				return
			}
		}
	}
}

// replaced swaps the subexpression that eachExpr visits at the given turn, from 1.
func replaced(p *ir.Problem, turn int, with *ir.Expr) *ir.Problem {
	return eachExpr(p, func(e *ir.Expr) *ir.Expr {
		if turn--; turn == 0 {
			return with
		}
		return e
	})
}

func parts(body ir.Body) []ir.Body {
	switch b := body.(type) {
	case ir.All:
		return b
	case *ir.Conditional:
		return []ir.Body{b.Then}
	case *constraint.Table[*ir.Expr]:
		if half := b.Tuples.Len() / 2 * b.Tuples.Arity; half > 0 {
			with := func(cells []int64) ir.Body {
				return &constraint.Table[*ir.Expr]{List: b.List, Tuples: &ir.Tuples{Arity: b.Tuples.Arity, Cells: cells}, Conflicts: b.Conflicts}
			}
			return []ir.Body{with(b.Tuples.Cells[:half]), with(b.Tuples.Cells[half:])}
		}
	}
	return nil
}

func simplifications(e *ir.Expr) []*ir.Expr {
	if len(e.Args) == 0 {
		return nil
	}
	simpler := append([]*ir.Expr{ir.Const(0), ir.Const(1)}, e.Args...)
	if len(e.Args) > 2 && e.Op != ir.OpIf {
		for i := range e.Args {
			simpler = append(simpler, &ir.Expr{Op: e.Op, Set: e.Set, Args: slices.Delete(slices.Clone(e.Args), i, i+1)})
		}
	}
	return simpler
}
