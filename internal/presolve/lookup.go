package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// mostLookedUp is the largest index whose values are gone through.
const mostLookedUp = 1 << 12

// simplifyLookups leaves a lookup's index and result only the values that it pairs, and
// makes an equation of one that merely shifts its index. It keeps every solution.
func (p *presolver) simplifyLookups() {
	p.Globals = sift(p, p.Globals, func(_ int, g *flat.Global) bool {
		b, isLookup := g.Body.(*flat.Lookup)
		if !isLookup || p.infeasible || p.Domains[b.Index.Var].Size() > mostLookedUp || p.stop.Load() {
			return true
		}
		indices, results := p.pairedValues(b)
		p.restrict(b.Index.Var, ir.DomainOf(indices...))
		if p.Narrow(b.Result) { // a wide one would search its holes at every step
			p.restrict(b.Result, ir.DomainOf(results...))
		}
		shift, isShift := commonShift(indices, results)
		if !isShift || b.Index.Var == b.Result || !p.light(b.Result) || !p.light(b.Index.Var) {
			return true
		}
		p.addEquation(b.Result, 1, b.Index.Var, shift)
		p.Rows[len(p.Rows)-1].Origin = g.Origin
		return false
	})
}

// pairedValues returns the values of the index that select one of the result's, and those.
func (p *presolver) pairedValues(b *flat.Lookup) (indices, results []int64) {
	for v := range p.Domains[b.Index.Var].Values() {
		if result, exists := p.entry(b, v); exists {
			indices, results = append(indices, v), append(results, result)
		}
	}
	return indices, results
}

// entry returns the value at an index, if there is one that the result may take.
func (p *presolver) entry(b *flat.Lookup, index int64) (value int64, exists bool) {
	at := index + b.Index.Offset
	if at < 0 || at >= int64(len(b.Values)) {
		return 0, false
	}
	return b.Values[at], p.Domains[b.Result].Contains(b.Values[at])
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
