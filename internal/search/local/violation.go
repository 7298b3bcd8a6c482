package local

import "github.com/regatta-solver/regatta/internal/ir"

// expression appends the violation of each test, or of each of its conjuncts.
func (b *builder) expression(parts guards, tests ...*ir.Expr) guards {
	for _, e := range tests {
		if e.Op == ir.OpAnd {
			parts = b.expression(parts, e.Args...)
		} else {
			parts = append(parts, b.violation(e, true))
		}
	}
	return parts
}

// truth returns a node that is 1 when e holds, and else 0.
func (b *builder) truth(e *ir.Expr) nodeID {
	if e.Op == ir.OpOr {
		// Truths change less often than degrees of violation do.
		var holding form
		for _, part := range e.Args {
			b.addTo(&holding, 1, b.truth(part))
		}
		return b.linear(kindNonZero, holding)
	}
	var needs guards
	f, k, ok := b.comparison(&needs, e)
	switch {
	case !ok:
		return b.linear(kindZero, b.formOf(b.violation(e, true)))
	case len(needs) > 0:
		return b.linear(kindZero, b.formOf(append(needs, b.compared(f, k, true))...))
	}
	return b.linear(k, f)
}

// comparison states e, if it can, as a sum and the kind of node that is its truth.
func (b *builder) comparison(needs *guards, e *ir.Expr) (f form, k kind, ok bool) {
	switch {
	case !e.Op.IsBool():
		return b.sum(needs, e), kindNonZero, true
	case len(e.Args) != 2 || e.Op > ir.OpLe:
		return form{}, 0, false
	}
	f = b.sum(needs, e.Args...)
	f.constant += oneIf(e.Op == ir.OpLt)
	return f, [...]kind{kindZero, kindNonZero, kindAtMost, kindAtMost}[e.Op-ir.OpEq], true
}

// compared returns how far a comparison is from being true, or from being false.
func (b *builder) compared(f form, k kind, holds bool) nodeID {
	switch {
	case k == kindAtMost && holds:
		return b.linear(kindExcess, f)
	case k == kindAtMost:
		return b.linear(kindExcess, f.scaled(-1, 1))
	case (k == kindZero) == holds:
		return b.linear(kindDistance, f)
	}
	return b.linear(kindZero, f)
}

// violation returns how far e is from holding or, without holds, from not holding.
func (b *builder) violation(e *ir.Expr, holds bool) nodeID {
	switch e.Op {
	case ir.OpNot:
		return b.violation(e.Args[0], !holds)
	case ir.OpAnd, ir.OpOr, ir.OpImp:
		parts := make([]nodeID, len(e.Args))
		for i, a := range e.Args {
			parts[i] = b.violation(a, holds != (e.Op == ir.OpImp && i == 0))
		}
		if (e.Op == ir.OpAnd) == holds {
			return b.allOf(parts...)
		}
		return b.anyOf(parts...)
	case ir.OpXor, ir.OpIff:
		return b.parity(e, holds)
	}
	var needs guards
	degree := b.relation(&needs, e, holds)
	switch {
	case len(needs) == 0:
		return degree
	case holds:
		return b.allOf(append(needs, degree)...)
	}
	return b.anyOf(degree, b.linear(kindZero, b.formOf(needs...)))
}

// relation is violation for a test on integers that are all defined.
func (b *builder) relation(needs *guards, e *ir.Expr, holds bool) nodeID {
	if f, k, ok := b.comparison(needs, e); ok {
		return b.compared(f, k, holds)
	}
	if e.Op == ir.OpIn {
		set := e.Set
		if !holds {
			set = set.Complement()
		}
		return b.outside(b.sum(needs, e.Args[0]), set)
	}
	args := b.integers(needs, e.Args)
	switch {
	case len(args) < 2:
		return b.constant(oneIf(!holds))
	case e.Op == ir.OpNe:
		return b.compared(b.formOf(b.distinct(args, nil, true)), kindAtMost, holds)
	}
	return b.compared(b.formOf(b.distinct(args, nil, false)).scaled(1, -1), kindAtMost, holds)
}

func (b *builder) parity(e *ir.Expr, holds bool) nodeID {
	var held form
	for _, a := range e.Args {
		b.addTo(&held, 1, b.truth(a))
	}
	n := len(e.Args)
	if e.Op == ir.OpXor {
		return b.parityOf(held, n, holds)
	}
	spreads := make([]int64, n+1)
	for count := range spreads {
		spreads[count] = int64(min(count, n-count))
	}
	return b.compared(b.formOf(b.lookup(held, spreads)), kindAtMost, holds)
}

// parityOf returns the violation of the rule that a count of up to most is odd, or even.
func (b *builder) parityOf(count form, most int, odd bool) nodeID {
	table := make([]int64, most+1)
	for k := range table {
		table[k] = oneIf((k%2 == 1) != odd)
	}
	return b.lookup(count, table)
}
