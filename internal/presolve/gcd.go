package presolve

import (
	"math/big"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// commonFactors divides each row by the common factor of its coefficients, which may
// show that an equation has no solution. Where all terms of an equation but one have
// a common factor, it moves that one's bounds to the right residue. It keeps every
// solution.
func commonFactors(p *edit.Editor) {
	p.Rows = edit.Sift(p, p.Rows, func(_ int, r *flat.Row) bool {
		factor := flat.CommonFactor(r.Terms)
		if factor > 1 && r.Relation != flat.AtMost && r.Constant%factor != 0 {
			if r.Relation == flat.Equal {
				p.Require(r.When.Not())
			}
			return false
		}
		if factor > 1 {
			r.Terms, r.Constant = flat.Divided(r.Terms, factor), ir.FloorDiv(r.Constant, factor)
			p.Changes++
		}
		if r.IsEquation() {
			matchResidues(p, r)
		}
		return true
	})
}

// matchResidues takes an equation whose coefficients have no common factor.
func matchResidues(p *edit.Editor, r *flat.Row) {
	const longest = 16
	if len(r.Terms) > longest {
		return
	}
	for i, t := range r.Terms {
		modulus := ir.GCD(flat.CommonFactor(r.Terms[:i]), flat.CommonFactor(r.Terms[i+1:]))
		if modulus <= 1 {
			continue
		}
		m := big.NewInt(modulus)
		wanted := new(big.Int).ModInverse(big.NewInt(t.Coef), m)
		residue := wanted.Mod(wanted.Mul(wanted, big.NewInt(r.Constant)), m).Int64()
		p.Require(flat.GE(t.Var, residue+modulus*ir.CeilDiv(p.Min(t.Var)-residue, modulus)))
		p.Require(flat.LE(t.Var, residue+modulus*ir.FloorDiv(p.Max(t.Var)-residue, modulus)))
	}
}
