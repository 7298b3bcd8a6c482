package relaxed

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// order is which columns a neighbourhood keeps first.
type order uint8

const (
	// dearestFirst takes those on which the relaxed solution agrees, the more likely the greater their reduced cost.
	dearestFirst order = iota
	// agreeingFirst takes those in a random order.
	agreeingFirst
	atRandom
	// farthestFirst takes those that are farthest from a random one, through the rows.
	farthestFirst
)

// neighbourhood is a way to choose the columns that stay as they are.
type neighbourhood struct {
	order order
	// relaxed keeps the values of the relaxed solution, and not of the best one.
	relaxed bool
	// raised keeps only columns that are above their least value: a choice is a 1, and to make
	// another, a 0 that could be anywhere must be free.
	raised bool
	// quantities keeps the fine columns too, which are else left to the simplex.
	quantities bool
	freeShare  float64
}

// newNeighbourhoods returns them all. The first needs no solution.
func newNeighbourhoods() []neighbourhood {
	all := []neighbourhood{
		{order: dearestFirst, relaxed: true}, // RENS
		{order: dearestFirst},                // RINS
		{order: agreeingFirst, quantities: true},
		{order: atRandom, raised: true},
		{order: farthestFirst},
		{order: farthestFirst, raised: true, quantities: true},
		{order: agreeingFirst, raised: true, quantities: true},
	}
	for i := range all {
		all[i].freeShare = firstFreeShare
	}
	return all
}

// fixing is a column and the value to keep. Those of higher rank are kept first.
type fixing struct {
	column *relax.Column
	value  int64
	rank   float64
}

func (n *neighbourhoods) fixings(h *neighbourhood) []fixing {
	root, random := n.outer.lp.Root(), n.outer.env.Rand
	columns := n.outer.lp.Columns()
	var distances []int32
	if h.order == farthestFirst {
		distances = n.distances()
	}
	var fixings []fixing
	for col := range int32(len(columns)) {
		c := &columns[col]
		if !n.outer.decides(c) {
			continue
		}
		f := fixing{c, int64(math.Round(root.Values[col])), random.Float64()}
		if !h.relaxed {
			f.value = c.Of(n.incumbent[c.Lit.Var])
		}
		lo, hi := lp.Bounds(n.outer.e, c)
		if lo == hi || h.raised && f.value <= lo || !h.quantities && hi-lo >= lp.LeastFineSpan {
			continue
		}
		const agreement, tieBreak = 1e-4, 1e-6
		switch {
		case h.order == atRandom:
		case h.order == farthestFirst:
			f.rank += float64(distances[col])
		case math.Abs(root.Values[col]-float64(f.value)) > agreement:
			f.rank--
		case h.order == dearestFirst:
			f.rank *= tieBreak + root.ReducedCosts[col]
		}
		fixings = append(fixings, f)
	}
	slices.SortFunc(fixings, func(a, b fixing) int { return cmp.Compare(b.rank, a.rank) })
	n.inner.e.Charge(4*len(columns) + 24*len(fixings))
	return fixings[:int((1-h.freeShare)*float64(len(fixings)))]
}

// likedColumns marks those that the best solution has raised, and a few times as many of least reduced cost.
func (n *neighbourhoods) likedColumns() []bool {
	columns, rates := n.outer.lp.Columns(), n.outer.lp.Root().ReducedCosts
	liked, raised := make([]bool, len(columns)), 0
	for col := range columns {
		if c := &columns[col]; c.Kind != relax.Auxiliary {
			lo, _ := lp.Bounds(n.outer.e, c)
			liked[col] = c.Of(n.incumbent[c.Lit.Var]) > lo
		}
		if liked[col] {
			raised++
		}
	}
	sorted := slices.Sorted(slices.Values(rates))
	for col, rate := range rates {
		liked[col] = liked[col] || rate <= sorted[min(likedPerRaised*raised, len(sorted)-1)]
	}
	n.inner.e.Charge(24 * len(columns))
	return liked
}

// distances numbers the columns by the first of their rows that a walk reaches. It starts at a random
// row, and passes from row to row through the liked columns.
func (n *neighbourhoods) distances() []int32 {
	random, liked := n.outer.env.Rand, n.likedColumns()
	rows, rowsOf := n.outer.lp.Incidence()
	distances := slices.Repeat([]int32{int32(len(rows))}, len(liked))
	seen, queue := make([]bool, len(rows)), []int32{}
	reach := func(row int32) {
		if !seen[row] {
			seen[row], queue = true, append(queue, row)
		}
	}
	for next := range rows {
		for next == len(queue) {
			reach(random.Int32N(int32(len(rows))))
		}
		at := next + random.IntN(min(len(queue)-next, walkWidth))
		queue[next], queue[at] = queue[at], queue[next]
		terms := rows[queue[next]]
		n.inner.e.Charge(8 + 3*len(terms))
		for _, t := range terms {
			if distances[t.Col] <= int32(next) {
				continue
			}
			distances[t.Col] = int32(next)
			for i := 0; liked[t.Col] && i < len(rowsOf[t.Col]); i++ {
				reach(rowsOf[t.Col][i])
			}
		}
	}
	return distances
}
