package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// Encodings finds a variable that is a weighted sum of Booleans of which exactly
// one is true, or to which each of those gives a value. If the weights differ, each Boolean
// becomes the indicator of one of its values, and the sum goes. It keeps every solution.
func Encodings(p *edit.Editor) {
	sumOptions(p)
	choices := make([]int32, len(p.Domains)) // by Boolean: 1 + the latest exactly-one that has it
	for i := range p.Rows {
		if r := &p.Rows[i]; p.ExactlyOne(r) {
			for _, t := range r.Terms {
				choices[t.Var] = int32(i + 1)
			}
		}
	}
	dropped := make([]bool, len(p.Rows))
	for i := range p.Rows {
		r := &p.Rows[i]
		if !r.IsEquation() || len(r.Terms) < 3 {
			continue
		}
		at := slices.IndexFunc(r.Terms, func(t flat.Term) bool { return !p.Boolean(t.Var) })
		if at < 0 || !r.Terms[at].Unit() || p.Fixed(r.Terms[at].Var) || r.Terms[at].Var == p.Cost {
			continue
		}
		neighbour := r.Terms[(at+1)%len(r.Terms)].Var
		if choice := choices[neighbour] - 1; choice >= 0 && int(choice) != i && !dropped[choice] {
			dropped[i] = encode(p, r, r.Terms[at], p.Rows[choice].Terms)
		}
	}
	p.DropRows(dropped)
}

// encode replaces the equation r, which has the term x, if its other terms are options.
func encode(p *edit.Editor, r *flat.Row, x flat.Term, options []flat.Term) bool {
	// At most one option has no weight, or two would stand for one value.
	if len(options) > len(r.Terms) || flat.Coefficient(options, x.Var) != 0 {
		return false
	}
	values, weighted := make([]int64, len(options)), 0
	for k, option := range options {
		weight := flat.Coefficient(r.Terms, option.Var)
		if weight != 0 {
			weighted++
		}
		values[k] = (r.Constant - weight) * x.Coef
	}
	set := ir.DomainOf(values...)
	if weighted != len(r.Terms)-1 || set.Size() != int64(len(values)) {
		return false
	}
	p.Restrict(x.Var, set)
	for k, option := range options {
		p.Indicators = append(p.Indicators, flat.Indicator{Lit: flat.EQ(x.Var, values[k]), Var: option.Var, Origin: r.Origin})
	}
	return true
}
