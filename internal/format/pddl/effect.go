package pddl

import "slices"

// effect reads an effect into a.Effects[i]. Each forall and when inside it adds one of its own.
func (r *reader) effect(a *Action, i int, n node, at place) {
	outer := a.Effects[i]
	nest := func(variables []Parameter, conditions []Formula, body node) {
		a.Effects = append(a.Effects, Effect{Variables: slices.Concat(outer.Variables, variables), Conditions: conditions})
		r.effect(a, len(a.Effects)-1, body, at)
	}
	isLater := func(c Formula) bool { return c.When > at.when }
	switch head := r.connective(n); {
	case head == "and":
		for _, item := range n.operands() {
			r.effect(a, i, item, at)
		}
	case head == "forall":
		r.quantify(n, func(variables []Parameter, body node) { nest(variables, outer.Conditions, body) })
	case head == "when":
		r.requireOperands(n, 2)
		nest(nil, r.conditions(slices.Clip(outer.Conditions), n.items[1], at), n.items[2])
	case head == "increase" && len(n.items) != 3:
		r.fail(n.line, "expected (increase (total-cost) VALUE)")
	case at.untimed && head == "increase":
		r.expression(n.items[2]) // names a continuous effect, which has no time
		fallthrough
	case at.untimed:
		body := r.timed(n, &at, false)
		r.effect(a, i, body, at)
	case slices.ContainsFunc(outer.Conditions, isLater):
		r.fail(n.line, "%v happens at the start, and so cannot depend on a later condition", n)
	case head == "increase":
		a.Effects[i].Costs = append(outer.Costs, r.expression(n.items[2]))
	default:
		a.Effects[i].Literals = append(outer.Literals, r.change(n, at.when))
	}
}

// change reads an atom, or its negation, that is made true.
func (r *reader) change(n node, when Moment) Literal {
	switch head := r.connective(n); head {
	case "not":
		r.requireOperands(n, 1)
		l := r.change(n.items[1], when)
		l.Negated = !l.Negated
		return l
	case Equality:
		r.fail(n.line, "an equality cannot be an effect")
	case "and", "or", "imply", "forall", "exists", "when", "increase":
		r.fail(n.line, "expected a fact or (not FACT), but found %v", n)
	}
	return Literal{Atom: r.proposition(n), When: when}
}

// changes appends the literals of a conjunction.
func (r *reader) changes(list []Literal, n node) []Literal {
	if r.connective(n) != "and" {
		return append(list, r.change(n, AtStart))
	}
	for _, item := range n.operands() {
		list = r.changes(list, item)
	}
	return list
}
