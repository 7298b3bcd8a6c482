package ranges

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// narrow draws on the knowledge that e is defined and within the interval.
func (in *inference) narrow(e *ir.Expr, to interval) {
	in.work--
	to = to.meet(in.bounds(e))
	if to.empty() {
		in.failed = true
	}
	switch {
	case in.failed:
	case e.Op == ir.OpVar:
		in.narrowVariable(int(e.Value), to)
	case !e.Op.IsBool():
		in.narrowOperands(e, to)
	case to.fixed():
		in.require(e, known(true, to.lo == 0))
	}
}

func (in *inference) narrowOperands(e *ir.Expr, to interval) {
	args := e.Args
	switch e.Op {
	case ir.OpNeg:
		in.narrow(args[0], to.negated())
	case ir.OpAbs:
		in.narrowMagnitude(args[0], to)
	case ir.OpAdd:
		in.narrowEach(args, point(0), interval.plus, to.minus)
	case ir.OpSub:
		in.narrowGap(args[0], args[1], to)
	case ir.OpDist:
		in.narrowGap(args[0], args[1], around0(to.hi))
	case ir.OpMul:
		if isSquare(e) {
			in.narrowBase(args[0], 2, to)
		} else {
			in.narrowEach(args, point(1), interval.times, to.factor)
		}
	case ir.OpDiv:
		in.narrowDivision(args[0], args[1], to)
	case ir.OpMod:
		in.exclude(args[1], 0)
	case ir.OpPow:
		in.narrowPower(args[0], args[1], to)
	case ir.OpMin:
		in.narrowAll(args, atLeast(to.lo))
		in.narrowOne(args, to)
	case ir.OpMax:
		in.narrowAll(args, atMost(to.hi))
		in.narrowOne(args, to)
	case ir.OpIf:
		in.narrowConditional(e, to)
	case ir.OpElement:
		in.narrowElement(args[0], args[1:], to)
	}
}

func (in *inference) narrowAll(list []*ir.Expr, to interval) {
	for _, e := range list {
		in.narrow(e, to)
	}
}

func (in *inference) reaches(e *ir.Expr, to interval) bool { return !in.bounds(e).meet(to).empty() }

// narrowOne draws on the knowledge that some member of the list is within the interval.
func (in *inference) narrowOne(list []*ir.Expr, to interval) {
	reaches := func(e *ir.Expr) bool { return in.reaches(e, to) }
	if first := slices.IndexFunc(list, reaches); first >= 0 && !slices.ContainsFunc(list[first+1:], reaches) {
		in.narrow(list[first], to)
	}
}

// narrowGap confines a - b.
func (in *inference) narrowGap(a, b *ir.Expr, gap interval) {
	in.narrow(a, gap.plus(in.bounds(b)))
	in.narrow(b, in.bounds(a).minus(gap))
}

func (in *inference) narrowMagnitude(e *ir.Expr, size interval) {
	b := in.bounds(e)
	in.narrow(e, b.meet(size).join(b.meet(size.negated())))
}

// narrowEach confines each operand of a sum or a product, by what the others come to.
func (in *inference) narrowEach(list []*ir.Expr, neutral interval, combine func(a, b interval) interval, left func(others interval) interval) {
	after := make([]interval, len(list)+1)
	after[len(list)] = neutral
	for i, e := range slices.Backward(list) {
		after[i] = combine(after[i+1], in.bounds(e))
	}
	before := neutral
	for i, e := range list {
		in.narrow(e, left(combine(before, after[i+1])))
		before = combine(before, in.bounds(e))
	}
}

func (in *inference) narrowDivision(dividend, divisor *ir.Expr, quotient interval) {
	in.exclude(divisor, 0)
	a, b := in.bounds(dividend), in.bounds(divisor)
	in.narrow(dividend, quotient.times(b).plus(a.remainder(b)))
	if !quotient.has(0) {
		in.narrow(divisor, around0(a.magnitude()))
	}
}

func (in *inference) narrowPower(base, exponent *ir.Expr, to interval) {
	if to.absolute().lo >= 2 {
		in.narrow(exponent, atLeast(1))
		in.narrowMagnitude(base, atLeast(2))
	}
	k := in.bounds(exponent)
	if k.fixed() && k.lo >= 1 {
		in.narrowBase(base, k.lo, to)
		return
	}
	if to.open() {
		return
	}
	if k.lo >= 1 {
		in.narrow(base, around0(root(to.magnitude(), k.lo)))
	}
	if least := in.bounds(base).absolute().lo; least >= 2 {
		in.narrow(exponent, atMost(logarithm(to.magnitude(), least)))
	}
}

// narrowBase confines the base of a power whose exponent is k >= 1.
func (in *inference) narrowBase(base *ir.Expr, k int64, to interval) {
	roots := func(powers interval) interval { // of those that are not negative
		switch {
		case powers.hi < 0:
			return nothing()
		case powers.hi == infinity:
			return atLeast(leastRoot(powers.lo, k))
		}
		return interval{leastRoot(powers.lo, k), root(powers.hi, k)}
	}
	if k%2 == 0 {
		in.narrowMagnitude(base, roots(to))
	} else {
		in.narrow(base, roots(to).join(roots(to.negated()).negated()))
	}
}

func (in *inference) narrowConditional(e *ir.Expr, to interval) {
	if !in.reaches(e.Args[1], to) {
		in.require(e.Args[0], no)
	}
	if !in.reaches(e.Args[2], to) {
		in.require(e.Args[0], yes)
	}
	if branches := in.branches(e); len(branches) == 1 {
		in.narrow(branches[0], to)
	}
}

func (in *inference) narrowElement(index *ir.Expr, list []*ir.Expr, to interval) {
	in.work -= int64(len(list))
	at := in.bounds(index).meet(positions(0, len(list)))
	for !at.empty() && !in.reaches(list[at.lo], to) {
		at.lo++
	}
	for !at.empty() && !in.reaches(list[at.hi], to) {
		at.hi--
	}
	in.narrow(index, at)
	if at.fixed() {
		in.narrow(list[at.lo], to)
	}
}
