package relax

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

const dropped = -1

// Restrict returns the relaxation within a smaller box. It leaves out the rows that
// cannot be violated there, and the columns that are fixed or that nothing uses. It calls
// poll often, which may unwind.
func (r *Relaxation) Restrict(box exact.Box, poll func()) *Relaxation {
	s := &Relaxation{Impossible: r.Impossible}
	s.takeRows(r.Rows, box, poll)
	s.takeCost(r.Cost, box)
	s.takeStructures(r, box)

	number := slices.Repeat([]int32{dropped}, len(r.Columns))
	s.eachColumn(func(col *int32) { number[*col] = 0 })
	for col, c := range r.Columns {
		poll()
		if number[col] != dropped {
			number[col] = int32(len(s.Columns))
			s.Columns = append(s.Columns, c)
			s.Box.Lo, s.Box.Hi = append(s.Box.Lo, box.Lo[col]), append(s.Box.Hi, box.Hi[col])
		}
	}
	s.eachColumn(func(col *int32) { *col = number[*col] })
	return s
}

// takeRows copies and normalises rows, and merges those with equal terms.
func (r *Relaxation) takeRows(rows []Row, box exact.Box, poll func()) {
	byHash := make(map[uint64]int, len(rows))
	var scratch []exact.Term
	for _, row := range rows {
		poll()
		scratch = append(scratch[:0], row.Terms...)
		row.Terms = scratch
		standing := row.Normalise(box)
		if standing != exact.Useful {
			r.Impossible = r.Impossible || standing == exact.Impossible
			continue
		}
		hash := row.Hash()
		if at, seen := byHash[hash]; seen && slices.Equal(r.Rows[at].Terms, row.Terms) {
			r.merge(&r.Rows[at], &row)
			continue
		}
		byHash[hash] = len(r.Rows)
		row.Terms = slices.Clone(row.Terms)
		r.Rows = append(r.Rows, row)
	}
}

func (r *Relaxation) merge(kept, twin *Row) {
	kept.Lo, kept.Hi = max(kept.Lo, twin.Lo), min(kept.Hi, twin.Hi)
	kept.LoBinds, kept.HiBinds = kept.LoBinds || twin.LoBinds, kept.HiBinds || twin.HiBinds
	kept.Initial, kept.Cut = kept.Initial || twin.Initial, kept.Cut && twin.Cut
	kept.Tight = kept.Tight || twin.Tight
	if kept.Guard != twin.Guard {
		kept.Guard = flat.True()
	}
	r.Impossible = r.Impossible || kept.Lo > kept.Hi
}

// takeCost copies the cost equation, with its fixed columns moved to the sides.
func (r *Relaxation) takeCost(cost exact.Row, box exact.Box) {
	var c exact.Checked
	side := cost.Lo
	for i, t := range cost.Terms {
		if box.Span(t.Col) == 0 && i < len(cost.Terms)-1 {
			side = c.AddMul(side, -t.Coef, box.Lo[t.Col])
			continue
		}
		r.Cost.Terms = append(r.Cost.Terms, t)
		r.Cost.Norm = c.Add(r.Cost.Norm, exact.Abs(t.Coef))
	}
	r.Cost.Lo, r.Cost.Hi = side, side
	if c.Overflowed {
		r.Cost = exact.Row{}
	}
}

func (r *Relaxation) takeStructures(from *Relaxation, box exact.Box) {
	r.Circuits, r.Networks, r.Transitives = slices.Clone(from.Circuits), slices.Clone(from.Networks), slices.Clone(from.Transitives)
	r.eachArcList(func(arcs *[]Arc) { *arcs = slices.Clone(*arcs) })
	for _, c := range from.Extrema {
		r.Extrema = append(r.Extrema, Extremum{c.Result, slices.Clone(c.Outcomes)})
	}
	r.Quadric = Quadric{slices.Clone(from.Quadric.Factors), slices.Clone(from.Quadric.Gates), from.Quadric.Touching}
	for _, resource := range from.Resources {
		resource.Tasks = slices.Clone(resource.Tasks)
		r.Resources = append(r.Resources, resource)
	}
	r.eachAffine(func(a *exact.Affine) {
		var c exact.Checked
		if lo, hi := box.Range(*a, &c); lo == hi && !c.Overflowed {
			*a = exact.Constant(lo)
		}
	})
	r.eachArcList(func(arcs *[]Arc) {
		*arcs = slices.DeleteFunc(*arcs, func(a Arc) bool { return a.Taken == exact.Constant(0) })
	})
}

// eachColumn visits every mention of a column.
func (r *Relaxation) eachColumn(visit func(col *int32)) {
	for _, row := range r.Rows {
		for i := range row.Terms {
			visit(&row.Terms[i].Col)
		}
	}
	for i := range r.Cost.Terms {
		visit(&r.Cost.Terms[i].Col)
	}
	r.eachAffine(func(a *exact.Affine) {
		if a.Coef != 0 {
			visit(&a.Col)
		}
	})
}
