package presolve

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// precedence says from + gap <= to, where 2x stands for the variable x and 2x+1
// for its negation.
type precedence struct {
	from, to int32
	gap      int64
}

func signedIndex(x flat.Var, negated bool) int32 {
	if negated {
		return 2*int32(x) + 1
	}
	return 2 * int32(x)
}

// widePrecedences returns the rows that bound the difference or sum of two wide
// variables. Those set aside as heavy count too.
func widePrecedences(p *edit.Editor) []precedence {
	var found []precedence
	note := func(r *flat.Row) {
		other := func(t flat.Term) bool { return !t.Unit() || p.Narrow(t.Var) }
		if !edit.Always(r) || r.Relation == flat.Differs || len(r.Terms) != 2 || slices.ContainsFunc(r.Terms, other) {
			return
		}
		from, to := signedIndex(r.Terms[0].Var, r.Terms[0].Coef < 0), signedIndex(r.Terms[1].Var, r.Terms[1].Coef > 0)
		found = append(found, precedence{from, to, -r.Constant}, precedence{to ^ 1, from ^ 1, -r.Constant})
		if r.Relation == flat.Equal {
			found = append(found, precedence{to, from, r.Constant}, precedence{from ^ 1, to ^ 1, r.Constant})
		}
	}
	for i := range p.Rows {
		note(&p.Rows[i])
	}
	for _, g := range p.Globals {
		if heavy, ok := g.Body.(*edit.HeavyRow); ok {
			note(&heavy.Row)
		}
	}
	return found
}

// refuteCycles looks for precedences that form a cycle of positive length, such
// as x < y with y < x. Propagation would need a round for each value to refute it.
// It keeps every solution.
func refuteCycles(p *edit.Editor) {
	precedences := widePrecedences(p)
	if len(precedences) == 0 {
		return
	}
	type label struct {
		least, greatest int64
		steps           int // in the chain of precedences that gave least
	}
	labels, used := make([]label, 2*len(p.Domains)), 0
	for _, arc := range precedences {
		for _, i := range [...]int32{arc.from, arc.to} {
			if labels[i].steps == 0 {
				d := p.Domains[i/2]
				if labels[i] = (label{d.Min(), d.Max(), 1}); i%2 == 1 {
					labels[i] = label{-d.Max(), -d.Min(), 1}
				}
				used++
			}
		}
	}
	const budget = 1 << 23
	for spent, changed := 0, true; changed && spent < budget; spent += len(precedences) {
		changed = false
		for _, arc := range precedences {
			from, to := &labels[arc.from], &labels[arc.to]
			if least := from.least + arc.gap; least > to.least {
				to.least, to.steps, changed = least, from.steps+1, true
				// A chain that visits a variable twice has raised it on the way round.
				if least > to.greatest || to.steps > used {
					p.Refute()
					return
				}
			}
		}
	}
}
