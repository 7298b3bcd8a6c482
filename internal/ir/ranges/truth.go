package ranges

import "github.com/regatta-solver/regatta/internal/ir"

// truth is what is known of a test. And is min, or is max, and not is minus.
type truth int8

const (
	no truth = iota - 1
	unknown
	yes
)

func known(sureTrue, sureFalse bool) truth {
	switch {
	case sureFalse:
		return no
	case sureTrue:
		return yes
	}
	return unknown
}

func (t truth) interval() ir.Interval { return [...]ir.Interval{{}, {Hi: 1}, {Lo: 1, Hi: 1}}[t-no] }

// truth says whether the expression holds.
func (h hulls) truth(e *ir.Expr) truth {
	switch e.Op {
	case ir.OpNot:
		return -h.truth(e.Args[0])
	case ir.OpImp:
		return max(-h.truth(e.Args[0]), h.truth(e.Args[1]))
	case ir.OpAnd, ir.OpOr, ir.OpXor, ir.OpIff:
		return h.connective(e)
	}
	var t truth
	operands := e.Args
	if e.Op.IsBool() {
		t = h.comparison(e)
	} else {
		b := h.bounds(e)
		t, operands = known(!b.Has(0), b == ir.Point(0)), []*ir.Expr{e}
	}
	if t == yes && !h.allDefined(operands) {
		return unknown
	}
	return t
}

// tally counts the operands that hold and that fail, and returns one of the others.
func (h hulls) tally(list []*ir.Expr) (hold, fail int, undecided *ir.Expr) {
	for _, e := range list {
		switch h.truth(e) {
		case yes:
			hold++
		case no:
			fail++
		default:
			undecided = e
		}
	}
	return hold, fail, undecided
}

func (h hulls) connective(e *ir.Expr) truth {
	hold, fail, undecided := h.tally(e.Args)
	decided := undecided == nil
	switch e.Op {
	case ir.OpAnd:
		return known(decided, fail > 0)
	case ir.OpOr:
		return known(hold > 0, decided && hold == 0)
	case ir.OpXor:
		return known(decided, decided && hold%2 == 0)
	}
	return known(decided, hold > 0 && fail > 0)
}

// comparison says whether a comparison holds, if its operands are defined.
func (h hulls) comparison(e *ir.Expr) truth {
	if e.Op == ir.OpIn {
		b := h.bounds(e.Args[0])
		inside := members(e.Set, b)
		return known(inside == b && e.Set[e.Set.Locate(b.Lo)].Hi >= b.Hi && !b.Open(), inside.Empty())
	}
	if len(e.Args) != 2 {
		return known(false, e.Op == ir.OpEq && h.common(e.Args).Empty())
	}
	gap := h.bounds(e.Args[0]).Minus(h.bounds(e.Args[1]))
	switch e.Op {
	case ir.OpEq:
		return known(gap == ir.Point(0), !gap.Has(0))
	case ir.OpNe:
		return known(!gap.Has(0), gap == ir.Point(0))
	case ir.OpLt:
		return known(gap.Hi < 0, gap.Lo >= 0)
	case ir.OpLe:
		return known(gap.Hi <= 0, gap.Lo > 0)
	}
	return unknown
}

// common holds the values that every member of the list may take.
func (h hulls) common(list []*ir.Expr) ir.Interval {
	shared := ir.Everything()
	for _, e := range list {
		shared = shared.Meet(h.bounds(e))
	}
	return shared
}

// members is the hull of the set's values within an interval.
func members(set ir.Domain, within ir.Interval) ir.Interval {
	first, last := set.Locate(within.Lo), set.Locate(within.Hi)
	if last == len(set) || set[last].Lo > within.Hi {
		last--
	}
	if first > last {
		return ir.Nothing()
	}
	return within.Meet(ir.Span(set[first].Lo, set[last].Hi))
}
