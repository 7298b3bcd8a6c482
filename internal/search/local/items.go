package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

func (b *builder) row(item flat.Item) *flat.Row { return &b.lifted.Rows[item.Index] }

func (b *builder) global(item flat.Item) flat.Global { return b.lifted.Globals[item.Index] }

func (b *builder) indicator(item flat.Item) flat.Indicator { return b.lifted.Indicators[item.Index] }

// literals returns those of a clause or an at-most-one.
func (b *builder) literals(item flat.Item) []flat.Lit {
	if item.Kind == flat.InClause {
		return b.lifted.Clauses[item.Index].Lits
	}
	return b.lifted.AtMostOnes[item.Index].Lits
}

// rowSum returns what a row compares with 0, and the kind of node that is the truth of that.
func (b *builder) rowSum(r *flat.Row) (form, kind) {
	f := form{terms: make([]term, 0, len(r.Terms)), constant: -r.Constant}
	for _, t := range r.Terms {
		b.addTo(&f, t.Coef, b.varNodes[t.Var])
	}
	return f, [...]kind{flat.AtMost: kindAtMost, flat.Equal: kindZero, flat.Differs: kindNonZero}[r.Relation]
}

// itemViolation returns how far an item is from holding or, without holds, from not holding.
func (b *builder) itemViolation(item flat.Item, holds bool) nodeID {
	switch item.Kind {
	case flat.InRow:
		return b.rowViolation(b.row(item), holds)
	case flat.InClause:
		return b.clauseViolation(b.literals(item), holds)
	case flat.InAtMostOne:
		return b.compared(b.holding(b.literals(item)...).scaled(1, -1), kindAtMost, holds)
	case flat.InIndicator:
		f := b.holding(b.indicator(item).Lit)
		b.addTo(&f, -1, b.varNodes[b.indicator(item).Var])
		return b.compared(f, kindZero, holds)
	}
	return b.compared(b.formOf(b.globalViolations(b.global(item).Body)...), kindAtMost, holds)
}

func (b *builder) rowViolation(r *flat.Row, holds bool) nodeID {
	f, k := b.rowSum(r)
	degree := b.compared(f, k, holds)
	switch {
	case r.When == flat.True():
		return degree
	case holds:
		return b.provided(r.When, degree)
	}
	return b.allOf(b.literalViolation(r.When), degree)
}

// provided returns the degree of a constraint under a condition. Where no move can change the
// condition, it does not count as a way out.
func (b *builder) provided(condition flat.Lit, degree nodeID) nodeID {
	if n := b.varNodes[condition.Var]; !b.isGraded(condition) && !b.shapes[n].movable && b.nodes[n].kind != kindConstant {
		return b.product([]nodeID{b.linear(kindSum, b.holding(condition)), degree})
	}
	return b.anyOf(b.literalViolation(condition.Not()), degree)
}

func (b *builder) clauseViolation(lits []flat.Lit, holds bool) nodeID {
	var parts []nodeID
	var plain []flat.Lit
	for _, l := range lits {
		switch {
		case !b.isGraded(l):
			plain = append(plain, l)
		case holds:
			parts = append(parts, b.literalViolation(l))
		default:
			parts = append(parts, b.literalViolation(l.Not()))
		}
	}
	if !holds {
		return b.allOf(append(parts, b.linear(kindSum, b.holding(plain...)))...)
	}
	return b.anyOf(append(parts, b.linear(kindExcess, b.holding(plain...).scaled(-1, 1)))...)
}

// itemTruth returns a form that is 1 where an item holds, and else 0.
func (b *builder) itemTruth(item flat.Item) form {
	switch item.Kind {
	case flat.InRow:
		f, k := b.rowSum(b.row(item))
		ways := b.holding(b.row(item).When.Not())
		b.addTo(&ways, 1, b.linear(k, f))
		return b.positive(ways)
	case flat.InClause:
		return b.positive(b.holding(b.literals(item)...))
	}
	return b.formOf(b.linear(kindZero, b.formOf(b.itemViolation(item, true))))
}

// positive returns the truth that a count is not 0.
func (b *builder) positive(count form) form {
	switch _, s := b.summing(kindSum, count); {
	case s.Lo > 0:
		return form{constant: 1}
	case s.Hi <= 1:
		return count
	}
	return b.formOf(b.linear(kindNonZero, count))
}

// holding returns how many of the literals hold.
func (b *builder) holding(lits ...flat.Lit) (count form) {
	for _, l := range lits {
		n := b.varNodes[l.Var]
		within := b.bounds(n)
		if within.Hi-within.Lo <= 1 {
			slope := oneIf(l.Accepts(within.Hi)) - oneIf(l.Accepts(within.Lo))
			count.constant += oneIf(l.Accepts(within.Lo)) - slope*within.Lo
			b.addTo(&count, slope, n)
		} else if l.Op == flat.OpLE || l.Op == flat.OpNE {
			count.constant++
			b.addTo(&count, -1, b.literalTruth(l.Not()))
		} else {
			b.addTo(&count, 1, b.literalTruth(l))
		}
	}
	return count
}

// literalTruth takes x >= v or x = v.
func (b *builder) literalTruth(l flat.Lit) nodeID {
	truth, known := b.truths[l]
	if !known {
		truth = b.linear(b.literalSum(l))
		b.truths[l] = truth
	}
	return truth
}

// literalSum returns a literal as a sum, and the kind of node that is its truth.
func (b *builder) literalSum(l flat.Lit) (kind, form) {
	f := b.formOf(b.varNodes[l.Var]).scaled(1, -l.Value)
	if l.Op == flat.OpGE {
		return kindAtMost, f.scaled(-1, 0)
	}
	return [...]kind{flat.OpLE: kindAtMost, flat.OpEQ: kindZero, flat.OpNE: kindNonZero}[l.Op], f
}

// isGraded reports whether a literal can be more or less violated. The values of a narrow
// variable are mostly names, and none is nearer than another.
func (b *builder) isGraded(l flat.Lit) bool {
	within := b.bounds(b.varNodes[l.Var])
	switch span := within.Hi - within.Lo; {
	case span <= 1:
		return span == 1 && b.tests[l.Var] != nil && l.Accepts(within.Lo) != l.Accepts(within.Hi)
	case l.Op == flat.OpEQ:
		return span >= allValuesLimit
	}
	return l.Op != flat.OpNE
}

// literalViolation looks through a Boolean to the test that defines it, whose degree says
// more than 0 or 1.
func (b *builder) literalViolation(l flat.Lit) nodeID {
	if !b.isGraded(l) {
		return b.linear(kindSum, b.holding(l.Not()))
	}
	degree, known := b.degrees[l]
	if known {
		return degree
	}
	if test := b.tests[l.Var]; test != nil {
		degree = b.testViolation(test, l)
	} else {
		k, f := b.literalSum(l)
		degree = b.compared(f, k, true)
	}
	b.degrees[l] = degree
	return degree
}

// demand returns the literal on x that an item needs unless the rest of it holds. There is
// none if x is a term of a row, or a side of a formula.
func (b *builder) demand(item flat.Item, x flat.Var) (l flat.Lit, isLiteral bool) {
	switch item.Kind {
	case flat.InRow:
		return b.row(item).When.Not(), flat.Coefficient(b.row(item).Terms, x) == 0
	case flat.InGlobal:
		_, isFormula := b.global(item).Body.(*flat.Formula)
		return l, !isFormula
	case flat.InClause, flat.InAtMostOne:
		lits := b.literals(item)
		l = lits[slices.IndexFunc(lits, func(l flat.Lit) bool { return l.Var == x })]
	}
	if item.Kind == flat.InAtMostOne {
		return l.Not(), true
	}
	return l, true
}
