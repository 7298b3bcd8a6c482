package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// atMostOneCliques turns a row of Booleans that no two may raise into an at-most-one,
// and joins binary clauses that exclude each other pairwise into one. It keeps every
// solution.
func atMostOneCliques(p *edit.Editor) {
	before := len(p.AtMostOnes)
	p.Rows = edit.Sift(p, p.Rows, func(_ int, r *flat.Row) bool {
		if !packs(p, r) {
			return true
		}
		p.AtMostOnes = append(p.AtMostOnes, flat.AtMostOne{Lits: raised(r.Terms), Origin: r.Origin})
		return false
	})
	if len(p.AtMostOnes) > before {
		inlineIndicators(p)
	}
	joinBinaryClauses(p)
}

// raised returns, for each Boolean term, the literal that puts it at its greater value.
func raised(terms []flat.Term) []flat.Lit { return collect.Map(terms, edit.IsOne) }

// packs reports whether a row says no more and no less than that at most one of its
// terms is at its greater value.
func packs(p *edit.Editor, r *flat.Row) bool {
	if !edit.Always(r) || r.Relation != flat.AtMost {
		return false
	}
	slack := r.Constant - p.Activity(r.Terms).Lo
	other := func(t flat.Term) bool {
		return !p.Boolean(t.Var) || edit.Abs(t.Coef) > slack || 2*edit.Abs(t.Coef) <= slack
	}
	return len(r.Terms) > 2 && !slices.ContainsFunc(r.Terms, other)
}

func joinBinaryClauses(p *edit.Editor) {
	const mostClauses = 1 << 19
	if len(p.Clauses) > mostClauses {
		return
	}
	lits := newLiterals(p)
	var conflicts [][2]int32
	var sources []int
	for i, c := range p.Clauses {
		if pair, ok := lits.pair(c); ok {
			conflicts, sources = append(conflicts, [2]int32{pair[0] ^ 1, pair[1] ^ 1}), append(sources, i)
		}
	}
	cover := edit.CoverByCliques(len(lits.list), conflicts, func(clique []int32, fresh int) bool {
		if pairs := len(clique) * (len(clique) - 1) / 2; 2*fresh <= pairs {
			return false // it would mostly repeat others
		}
		members := collect.Map(clique, func(n int32) flat.Lit { return lits.list[n] })
		p.AtMostOnes = append(p.AtMostOnes, flat.AtMostOne{Lits: members, Origin: flat.NoOrigin})
		return true
	})
	dropped := make([]bool, len(p.Clauses))
	for k, conflict := range conflicts {
		dropped[sources[k]] = cover.Covers(conflict[0], conflict[1])
	}
	p.DropClauses(dropped)
}
