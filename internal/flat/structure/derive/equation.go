package derive

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// close looks at an item that has come down to one or two unknown variables.
func (d *deriver) close(number int32) {
	open := d.open[number]
	r := d.row(number)
	isEquation := r != nil && r.IsEquation()
	if open != 1 && (open != 2 || !isEquation) {
		return
	}
	var left []flat.Var
	for _, x := range d.Scope(number) {
		if d.states[x] == unknown {
			left = append(left, x)
		}
	}
	switch item := d.Item(number); {
	case open == 2:
		d.split(item, r, left[0], left[1])
		d.split(item, r, left[1], left[0])
	case isEquation:
		d.solve(item, r, left[0])
	default:
		d.supported(left[0], number)
	}
}

// solve defines the last variable of an equation. Among many free Booleans, or in a
// permutation, none stands out, and moves need them all.
func (d *deriver) solve(item flat.Item, r *flat.Row, x flat.Var) {
	isAlike := d.guessed && len(r.Terms) > 2 && (d.permuted[x] || d.span(x) == 1 && d.model.Primary[x])
	isUnit := flat.Term{Coef: flat.Coefficient(r.Terms, x)}.Unit()
	if d.ruled[x] || isAlike || d.spare == Summands && d.model.Primary[x] && len(r.Terms) > 2 || !isUnit && d.guessed && d.model.Primary[x] {
		return
	}
	d.define(Definition{Var: x, Items: []flat.Item{item}})
	if isUnit {
		d.keep(item)
	}
}

// split defines both x and the slack, if the equation leaves them one pair of values, or one
// that is cheapest: a quotient and a remainder, or an excess and a shortfall.
func (d *deriver) split(item flat.Item, r *flat.Row, x, slack flat.Var) {
	if d.states[x] != unknown || d.ruled[x] || d.ruled[slack] {
		return
	}
	isDeviation := func(y flat.Var) bool { return d.wishes[y]&(dearRise|dearFall) == dearRise && len(d.uses(y)) == 2 }
	coef := flat.Coefficient(r.Terms, x)
	deviates := flat.Term{Coef: coef}.Unit() && flat.Coefficient(r.Terms, slack) == -coef && isDeviation(x) && isDeviation(slack)
	if deviates && d.isPlain(x) && d.isPlain(slack) || d.divides(r, x, slack) {
		d.define(Definition{Var: x, Items: []flat.Item{item}, Rule: Least, Slack: slack})
		d.define(Definition{Var: slack, Items: []flat.Item{item}})
		d.keep(item)
	}
}

func (d *deriver) isPlain(x flat.Var) bool { return len(d.model.Domains[x]) == 1 }

func (d *deriver) divides(r *flat.Row, quotient, remainder flat.Var) bool {
	divisor := flat.Coefficient(r.Terms, quotient)
	return flat.Term{Coef: flat.Coefficient(r.Terms, remainder)}.Unit() && d.span(remainder) < max(divisor, -divisor)
}

// isDividend reports whether the equation that seems to make a total of x only names its
// quotient and remainder.
func (d *deriver) isDividend(x flat.Var) bool {
	r := d.defaults.Equation(x)
	if r == nil || len(r.Terms) != 3 || !d.model.Primary[x] {
		return false
	}
	parts := slices.DeleteFunc(slices.Clone(r.Terms), func(t flat.Term) bool { return t.Var == x || d.model.Primary[t.Var] })
	return len(parts) == 2 && (d.divides(r, parts[0].Var, parts[1].Var) || d.divides(r, parts[1].Var, parts[0].Var))
}
