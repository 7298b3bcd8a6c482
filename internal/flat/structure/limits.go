package structure

import (
	"slices"
	"sort"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// limiter gathers the bounds that items put on the level of a visit, by its list.
type limiter struct {
	*sequenceReader
	bounds map[flat.Var][]ir.Interval // by level and list
	values []int64                    // an assignment, to try an item on
}

// readRules takes the items beside the sequence that order visits, or bound levels and spans.
func (r *sequenceReader) readRules() {
	if len(r.Quantities) > 0 {
		l := &limiter{sequenceReader: r, bounds: map[flat.Var][]ir.Interval{}, values: make([]int64, len(r.m.Domains))}
		l.readItems()
		for i := range r.Quantities {
			l.join(&r.Quantities[i])
			r.Quantities[i].restAlike()
		}
	}
	r.joinPairs()
}

func (l *limiter) readItems() {
	for i := range l.m.Rows {
		row := &l.m.Rows[i]
		if row.Relation != flat.AtMost || len(row.Terms) > longestOutcome {
			continue
		}
		l.readOrder(i, row)
		l.readSpan(i, row)
		l.readBound(appendScope(nil, row), row.Holds)
	}
	for _, c := range l.m.Clauses {
		if len(c.Lits) == 2 {
			l.readResting(c.Lits[0], c.Lits[1])
			l.readResting(c.Lits[1], c.Lits[0])
			l.readClause(c.Lits)
		}
	}
	for _, g := range l.m.Globals {
		switch b := g.Body.(type) {
		case *flat.Formula:
			if at := slices.IndexFunc(b.Scope, l.isLevel); at >= 0 && isMonotone(b.Expr, at) {
				l.readBound(b.Scope, b.Holds)
			}
		case *table:
			l.readTuples(b)
		}
	}
}

func (l *limiter) isLevel(x flat.Var) bool {
	_, isLevel := l.visitLevel(x)
	return isLevel
}

func (r *sequenceReader) span(by *Quantity, list int) *Span {
	if by.Spans == nil {
		by.Spans = slices.Repeat([]Span{{Most: constraint.Unbounded}}, len(r.Lists))
	}
	return &by.Spans[list]
}

func (l *limiter) readSpan(index int, row *flat.Row) {
	end, start, isDifference := differenceIn(row)
	by, isEnd := l.differences[end]
	if !isDifference || !row.Terms[0].Unit() || row.When != flat.True() || !isEnd || start != by.less {
		return
	}
	what := l.sources[by.Node]
	span := l.span(&l.Quantities[what.quantity], what.index)
	span.Most = min(span.Most, row.Constant)
	l.cover(flat.InRow, index, KeepsLevels|KeepsSpans)
}

// readResting takes a clause that says what a level is if its node is left out.
func (l *limiter) readResting(visit, otherwise flat.Lit) {
	what, isLevel := l.visitLevel(otherwise.Var)
	if !isLevel || !l.isVisit(visit, what.index) {
		return
	}
	level := &l.Quantities[what.quantity].Leaving[what.index]
	if allowed := level.Windows.Intersect(flat.Accepted(otherwise)); len(allowed) > 0 {
		level.Resting = max(level.Resting, allowed.Min())
	}
}

func (l *limiter) readClause(lits []flat.Lit) {
	if !slices.ContainsFunc(lits, func(lit flat.Lit) bool { return l.isLevel(lit.Var) && lit.Op != flat.OpGE && lit.Op != flat.OpLE }) {
		l.readBound([]flat.Var{lits[0].Var, lits[1].Var}, func(values []int64) bool { return flat.Count(lits, values) > 0 })
	}
}

// isMonotone reports whether a test can change only once as one of its variables rises.
func isMonotone(e *ir.Expr, variable int) bool {
	mentions := func(part *ir.Expr) bool { return slices.Contains(ir.Scope(part), variable) }
	for e.Op != ir.OpVar {
		at := slices.IndexFunc(e.Args, mentions)
		keepsOrder := slices.Contains([]ir.Op{ir.OpOr, ir.OpAnd, ir.OpImp, ir.OpNot, ir.OpLe, ir.OpLt, ir.OpAdd, ir.OpSub, ir.OpNeg}, e.Op)
		if at < 0 || !keepsOrder || slices.ContainsFunc(e.Args[at+1:], mentions) {
			return false
		}
		e = e.Args[at]
	}
	return true
}

// boundsOf returns, by list, those of the one level in a scope, if the list of its visit decides the rest.
func (l *limiter) boundsOf(scope []flat.Var) (level flat.Var, bounds []ir.Interval) {
	at := slices.IndexFunc(scope, l.isLevel)
	if at < 0 {
		return level, nil
	}
	level = scope[at]
	what, _ := l.visitLevel(level)
	list := l.Nodes[what.index].List
	isOther := func(x flat.Var) bool {
		return x != level && x != flat.Zero && (!l.knows(x) || l.all[x].Node != l.all[list].Node)
	}
	if !l.knows(list) || l.sources[l.all[list].Node].kind != ofList || slices.ContainsFunc(scope, isOther) {
		return level, nil
	}
	if l.bounds[level] == nil {
		l.bounds[level] = slices.Repeat([]ir.Interval{what.within.Hull()}, len(l.Lists))
	}
	return level, l.bounds[level]
}

// readBound takes an item that is monotone in its level.
func (l *limiter) readBound(scope []flat.Var, holds func(values []int64) bool) {
	level, bounds := l.boundsOf(scope)
	for list, b := range bounds {
		for _, x := range scope {
			if x != level && x != flat.Zero {
				l.values[x], _ = l.all[x].At(int64(list))
			}
		}
		allows := func(v int64) bool {
			l.values[level] = v
			return holds(l.values)
		}
		low := allows(b.Lo)
		if b.Empty() || low && allows(b.Hi) {
			continue
		}
		change := b.Lo + int64(sort.Search(int(b.Hi-b.Lo+1), func(i int) bool { return allows(b.Lo+int64(i)) != low }))
		if low {
			bounds[list].Hi = change - 1
		} else {
			bounds[list].Lo = change
		}
	}
}

func (l *limiter) readTuples(b *table) {
	if len(b.List) != 2 || b.Conflicts || !slices.ContainsFunc(b.List, l.isLevel) || slices.Contains(b.Tuples.Cells, ir.Star) {
		return
	}
	level, bounds := l.boundsOf(b.List)
	side := slices.Index(b.List, level)
	if what, _ := l.visitLevel(level); bounds == nil || b.List[1-side] != l.Nodes[what.index].List {
		return
	}
	allowed := slices.Repeat([]ir.Interval{ir.Nothing()}, len(bounds))
	for i := range b.Tuples.Len() {
		if row := b.Tuples.Row(i); row[1-side] >= 0 && row[1-side] < int64(len(bounds)) {
			allowed[row[1-side]] = allowed[row[1-side]].Join(ir.Point(row[side]))
		}
	}
	for list := range bounds {
		bounds[list] = bounds[list].Meet(allowed[list])
	}
}

// join bounds each list by what holds for all its visits.
func (l *limiter) join(by *Quantity) {
	free, joined, bounded := ir.Nothing(), slices.Repeat([]ir.Interval{ir.Nothing()}, len(l.Lists)), false
	for node, n := range l.Nodes {
		bounds := l.bounds[by.Leaving[node].Var]
		if !n.Depot && bounds == nil {
			free = free.Join(by.Leaving[node].Interval)
		}
		for list, b := range bounds {
			if n.Lists == nil || n.Lists.Contains(int64(list)) {
				joined[list], bounded = joined[list].Join(b), true
			}
		}
	}
	if !bounded || l.restarts(by) {
		return
	}
	for list := range joined {
		joined[list] = joined[list].Join(free)
		if by.Within != nil {
			joined[list] = joined[list].Meet(by.Within[list])
		}
	}
	by.Within = joined
}

// boundEnds puts the bounds of each list into the domains of its two ends.
func (r *sequenceReader) boundEnds(by *Quantity) {
	for k, within := range by.Steps.Within {
		list := r.Lists[k]
		for _, level := range [...]*Level{&by.Leaving[list.Start], &by.Arriving[list.End]} {
			if windows := level.Windows.Intersect(ir.Union(within)); len(windows) > 0 {
				level.Windows, level.Interval = windows, windows.Hull()
			}
		}
	}
}

// restarts reports whether a quantity starts afresh at some visit.
func (r *sequenceReader) restarts(by *Quantity) bool {
	for node, n := range r.Nodes {
		if !n.Depot && by.startsAfresh(node) {
			return true
		}
	}
	return false
}

// isSlack knows the quantities that add a number for each node, from fixed levels on.
func (r *sequenceReader) isSlack(by *Quantity) bool {
	if by.Within != nil || by.Spans != nil || by.Breaks != nil || by.Longest != 0 || !by.Steps.IsExact() {
		return false
	}
	reach, added := ir.Nothing(), int64(0)
	for node, n := range r.Nodes {
		adds, isVector := by.addsAt(node)
		begins := n.Depot || by.startsAfresh(node)
		if !isVector || adds < 0 || n.Depot && adds > 0 || begins && !by.Leaving[node].Fixed() || !by.Leaving[node].Cost.IsFlat() || !by.Arriving[node].Cost.IsFlat() {
			return false
		}
		added = min(added+adds, ir.Infinity)
		if begins {
			reach = reach.Join(by.Leaving[node].Interval)
		}
	}
	// A pair leaves room for its other visit.
	before, after := map[int]int64{}, map[int]int64{}
	for _, p := range r.Pairs {
		if p.Ordered {
			before[p.Second], _ = by.addsAt(p.First)
			after[p.First], _ = by.addsAt(p.Second)
		}
	}
	for node, level := range by.Arriving {
		adds, _ := by.addsAt(node)
		if len(flat.Without(ir.Range(reach.Lo+adds+before[node], reach.Hi+added-after[node]), level.Windows)) > 0 {
			return false
		}
	}
	return true
}
