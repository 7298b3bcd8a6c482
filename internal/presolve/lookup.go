package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// simplifyLookups leaves a lookup's index and result only the values that it pairs, and
// makes an equation of one that merely shifts its index. It keeps every solution.
func simplifyLookups(p *edit.Editor) {
	p.Globals = edit.Sift(p, p.Globals, func(_ int, g *flat.Global) bool {
		b, isLookup := g.Body.(*flat.Lookup)
		if !isLookup || p.Infeasible || p.Domains[b.Index.Var].Size() > mostLookedUp || p.Stop.Load() {
			return true
		}
		indices, results := pairedValues(p, b)
		p.Restrict(b.Index.Var, ir.DomainOf(indices...))
		if p.Narrow(b.Result) { // a wide one would search its holes at every step
			p.Restrict(b.Result, ir.DomainOf(results...))
		}
		shift, isShift := commonShift(indices, results)
		if !isShift || b.Index.Var == b.Result || !p.Light(b.Result) || !p.Light(b.Index.Var) {
			return true
		}
		p.AddEquation(b.Result, 1, b.Index.Var, shift)
		p.Rows[len(p.Rows)-1].Origin = g.Origin
		return false
	})
}

// pairedValues returns the values of the index that select one of the result's, and those.
func pairedValues(p *edit.Editor, b *flat.Lookup) (indices, results []int64) {
	for v := range p.Domains[b.Index.Var].Values() {
		if at := v + b.Index.Offset; at >= 0 && at < int64(len(b.Values)) && p.Domains[b.Result].Contains(b.Values[at]) {
			indices, results = append(indices, v), append(results, b.Values[at])
		}
	}
	return indices, results
}

// commonShift returns what each result is above its index, if that is the same for all.
func commonShift(indices, results []int64) (shift int64, found bool) {
	for i := range indices {
		if results[i]-indices[i] != results[0]-indices[0] {
			return 0, false
		}
		shift = results[i] - indices[i]
	}
	return shift, len(indices) > 0
}
