package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// A row is heavy if its terms and constant may add up to more than heavySize. A
// rewrite may make a row mostGrowth times larger, which still cannot overflow.
const (
	heavySize  = 1 << 48
	mostGrowth = 1 << 10
)

// heavyRow is a row among the globals, where no rule looks inside it.
type heavyRow struct{ flat.Row }

func (r *heavyRow) EachOperand(visit func(*flat.Var)) {
	visit(&r.When.Var)
	for i := range r.Terms {
		visit(&r.Terms[i].Var)
	}
}

func (p *presolver) weight(r *flat.Row) float64 {
	size := float64(abs(r.Constant))
	for _, t := range r.Terms {
		size += p.Size(t)
	}
	return size
}

func (p *presolver) setAsideHeavyRows() {
	changes := p.changes
	p.Rows = sift(p, p.Rows, func(_ int, r *flat.Row) bool {
		if p.weight(r) <= heavySize {
			return true
		}
		heavy := &heavyRow{*r}
		heavy.Terms = slices.Clone(r.Terms)
		p.addGlobal(r.Origin, heavy)
		return false
	})
	p.changes = changes
}

func (p *presolver) restoreHeavyRows() {
	p.Globals = sift(p, p.Globals, func(_ int, g *flat.Global) bool {
		r, heavy := g.Body.(*heavyRow)
		if heavy {
			r.Terms = flat.MergeTerms(r.Terms)
			p.Rows = append(p.Rows, r.Row)
		}
		return !heavy
	})
}
