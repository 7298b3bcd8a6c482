package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// dualFixing fixes a variable at the end of its domain toward which it can always move.
// A Boolean that only one binary clause wants true is made true only when that needs it.
// It keeps an optimal solution.
func dualFixing(p *edit.Editor) {
	s := findLocks(p)
	for i := range p.Domains {
		x := flat.Var(i)
		switch {
		case p.Fixed(x):
		case s.fall[x] == 0 && s.rise[x] == 0:
			p.Require(flat.EQ(x, nearestZero(p.Domains[x])))
		case s.fall[x] == 0 && p.Min(x) >= -farthestFixing:
			p.Require(flat.LE(x, p.Min(x)))
		case s.rise[x] == 0 && p.Max(x) <= farthestFixing:
			p.Require(flat.GE(x, p.Max(x)))
		}
	}
	for _, c := range p.Clauses {
		if len(c.Lits) != 2 {
			continue
		}
		a, b := c.Lits[0], c.Lits[1]
		if a.Var != b.Var && (onlyWantedHere(p, a, s) || onlyWantedHere(p, b, s)) {
			p.AddClause(c.Origin, a.Not(), b.Not())
			s.hold(a.Not())
			s.hold(b.Not())
		}
	}
}

// onlyWantedHere reports whether a clause's literal is on a Boolean, and no other item
// minds it turning false.
func onlyWantedHere(p *edit.Editor, l flat.Lit, s *locks) bool {
	return p.Boolean(l.Var) && (l == flat.GE(l.Var, 1) && s.fall[l.Var] == 1 || l == flat.LE(l.Var, 0) && s.rise[l.Var] == 1)
}

func nearestZero(d ir.Domain) int64 { return d.Ceiling(min(0, d.Max())) }
