package edit

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// A row is heavy if its terms and constant may add up to more than heavySize. A
// rewrite may make a row mostGrowth times larger, which still cannot overflow.
const (
	HeavySize  = 1 << 48
	MostGrowth = 1 << 10
)

// HeavyRow is a row among the globals, where no rule looks inside it.
type HeavyRow struct{ flat.Row }

func (r *HeavyRow) EachOperand(visit func(*flat.Var)) {
	visit(&r.When.Var)
	for i := range r.Terms {
		visit(&r.Terms[i].Var)
	}
}

// Weight bounds the magnitude of a row.
func (p *Editor) Weight(r *flat.Row) float64 { return p.Magnitude(r.Sum()) }

func (p *Editor) SetAsideHeavyRows() {
	changes := p.Changes
	p.Rows = Sift(p, p.Rows, func(_ int, r *flat.Row) bool {
		if p.Weight(r) <= HeavySize {
			return true
		}
		heavy := &HeavyRow{*r}
		heavy.Terms = slices.Clone(r.Terms)
		p.AddGlobal(r.Origin, heavy)
		return false
	})
	p.Changes = changes
}

// RestoreHeavyRows puts them back, for a rule that checks for overflow by itself.
func (p *Editor) RestoreHeavyRows() {
	changes := p.Changes
	p.Globals = Sift(p, p.Globals, func(_ int, g *flat.Global) bool {
		r, heavy := g.Body.(*HeavyRow)
		if heavy {
			r.Terms = flat.MergeTerms(r.Terms)
			p.Rows = append(p.Rows, r.Row)
		}
		return !heavy
	})
	p.Changes = changes
}

// Light reports whether x may stand in a new row of a few terms.
func (p *Editor) Light(x flat.Var) bool { return p.Size(flat.Term{Coef: 1, Var: x}) <= HeavySize/4 }
