package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// box is bounds on a model's variables, which a few of its items narrow. It does for
// the choices of one activity what an engine would, and costs nothing to set up.
type box struct {
	model   *flat.Model
	scopes  *incidence
	items   []flat.Item
	lo, hi  []int64
	trail   []formerBounds
	failed  bool
	scanned int // cells of large tables
}

type formerBounds struct {
	x      flat.Var
	lo, hi int64
}

func newBox(r *scheduleReader) *box {
	b := &box{model: r.m, scopes: r.incidence, lo: make([]int64, len(r.m.Domains)), hi: make([]int64, len(r.m.Domains))}
	for x, d := range r.m.Domains {
		b.lo[x], b.hi[x] = d.Min(), d.Max()
	}
	return b
}

func (b *box) Min(x flat.Var) int64  { return b.lo[x] }
func (b *box) fixed(x flat.Var) bool { return b.lo[x] == b.hi[x] }

func (b *box) left(x flat.Var) ir.Domain {
	return b.model.Domains[x].Intersect(ir.Range(b.lo[x], b.hi[x]))
}

func (b *box) narrow(x flat.Var, lo, hi int64) {
	if lo <= b.lo[x] && hi >= b.hi[x] {
		return
	}
	d := b.model.Domains[x]
	lo, hi = max(lo, b.lo[x]), min(hi, b.hi[x])
	if lo <= hi {
		lo = max(lo, d[d.Locate(lo)].Lo)
	}
	if lo > hi {
		b.failed = true
		return
	}
	if part := d.Locate(hi); d[part].Lo > hi {
		hi = d[part-1].Hi
	}
	b.trail = append(b.trail, formerBounds{x, b.lo[x], b.hi[x]})
	b.lo[x], b.hi[x] = lo, hi
}

func (b *box) undo(length int) {
	for ; len(b.trail) > length; b.trail = b.trail[:len(b.trail)-1] {
		former := b.trail[len(b.trail)-1]
		b.lo[former.x], b.hi[former.x] = former.lo, former.hi
	}
	b.failed = false
}

func (b *box) holds(l flat.Lit) bool {
	if l.Op == flat.OpNE {
		return l.Value < b.lo[l.Var] || l.Value > b.hi[l.Var]
	}
	return l.Accepts(b.lo[l.Var]) && l.Accepts(b.hi[l.Var])
}

func (b *box) require(l flat.Lit) {
	switch x, v := l.Var, l.Value; {
	case l.Op == flat.OpEQ:
		b.narrow(x, v, v)
	case l.Op == flat.OpGE:
		b.narrow(x, v, b.hi[x])
	case l.Op == flat.OpLE:
		b.narrow(x, b.lo[x], v)
	case v == b.lo[x]:
		b.narrow(x, v+1, b.hi[x])
	case v == b.hi[x]:
		b.narrow(x, b.lo[x], v-1)
	}
}

// propagate reports whether the items may still hold. It stops short if bounds only creep.
func (b *box) propagate() bool {
	const mostPasses = 32
	for pass, before := 0, -1; pass < mostPasses && before < len(b.trail) && !b.failed; pass++ {
		before = len(b.trail)
		for _, item := range b.items {
			b.filter(item)
		}
	}
	return !b.failed
}

func (b *box) filter(item flat.Item) {
	switch m := b.model; item.Kind {
	case flat.InRow:
		b.filterRow(&m.Rows[item.Index])
	case flat.InClause:
		b.filterClause(m.Clauses[item.Index].Lits...)
	case flat.InAtMostOne:
		b.filterAtMostOne(m.AtMostOnes[item.Index].Lits)
	case flat.InIndicator:
		indicator := m.Indicators[item.Index]
		b.filterClause(indicator.Lit, flat.LE(indicator.Var, 0))
		b.filterClause(indicator.Lit.Not(), flat.GE(indicator.Var, 1))
	case flat.InGlobal:
		b.filterGlobal(item)
	}
}

func (b *box) filterClause(lits ...flat.Lit) {
	last, open := flat.False(), 0
	for _, l := range lits {
		if !b.holds(l.Not()) {
			last, open = l, open+1
		}
	}
	if open <= 1 {
		b.require(last)
	}
}

func (b *box) filterAtMostOne(lits []flat.Lit) {
	for i, l := range lits {
		if !b.holds(l) {
			continue
		}
		for k, other := range lits {
			if k != i {
				b.require(other.Not())
			}
		}
		return
	}
}

func (b *box) filterRow(r *flat.Row) {
	var least, most int64
	for _, t := range r.Terms {
		atLo, atHi := t.Coef*b.lo[t.Var], t.Coef*b.hi[t.Var]
		least, most = least+min(atLo, atHi), most+max(atLo, atHi)
	}
	broken := least > r.Constant || r.Relation == flat.Equal && most < r.Constant
	if r.Relation == flat.Differs {
		broken = least == most && least == r.Constant
	}
	if broken {
		b.require(r.When.Not())
	}
	if broken || r.Relation == flat.Differs || !b.holds(r.When) {
		return
	}
	for _, t := range r.Terms {
		size := max(t.Coef, -t.Coef)
		up, down := (r.Constant-least)/size, b.hi[t.Var]-b.lo[t.Var]
		if r.Relation == flat.Equal {
			down = (most - r.Constant) / size
		}
		if t.Coef < 0 {
			up, down = down, up
		}
		b.narrow(t.Var, b.hi[t.Var]-down, b.lo[t.Var]+up)
	}
}

func (b *box) filterGlobal(item flat.Item) {
	body := b.model.Globals[item.Index].Body
	switch g := body.(type) {
	case *flat.Lookup:
		if at, known := b.position(g.Index, len(g.Values)); known {
			b.narrow(g.Result, g.Values[at], g.Values[at])
		}
	case *flat.Element:
		if at, known := b.position(g.Index, len(g.List)); known {
			b.narrow(g.Result, b.lo[g.List[at]], b.hi[g.List[at]])
			b.narrow(g.List[at], b.lo[g.Result], b.hi[g.Result])
		}
	case *table:
		b.filterTable(g)
	}
	for _, x := range b.scopes.scope(item) {
		if !b.fixed(x) {
			return
		}
	}
	b.failed = b.failed || !body.Holds(b.lo)
}

func (b *box) position(index flat.Shifted, length int) (at int64, known bool) {
	b.narrow(index.Var, -index.Offset, int64(length)-1-index.Offset)
	return b.lo[index.Var] + index.Offset, !b.failed && b.fixed(index.Var)
}

func (b *box) filterTable(t *table) {
	if t.Conflicts {
		return
	}
	if len(t.Tuples.Cells) > smallTable {
		b.scanned += len(t.Tuples.Cells)
	}
	hulls := slices.Repeat([]ir.Interval{ir.Nothing()}, len(t.List))
	for i := range t.Tuples.Len() {
		row, fits := t.Tuples.Row(i), true
		for k, x := range t.List {
			fits = fits && (row[k] == ir.Star || b.lo[x] <= row[k] && row[k] <= b.hi[x])
		}
		for k := 0; fits && k < len(row); k++ {
			cell := ir.Point(row[k])
			if row[k] == ir.Star {
				cell = ir.Around0(ir.Limit)
			}
			hulls[k] = hulls[k].Join(cell)
		}
	}
	for k, x := range t.List {
		b.narrow(x, hulls[k].Lo, hulls[k].Hi)
	}
}
