package ranges

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// narrow draws on the knowledge that e is defined and within the interval.
func (in *inference) narrow(e *ir.Expr, to ir.Interval) {
	in.work--
	to = to.Meet(in.bounds(e))
	if to.Empty() {
		in.failed = true
	}
	switch {
	case in.failed:
	case e.Op == ir.OpVar:
		in.narrowVariable(int(e.Value), to)
	case !e.Op.IsBool():
		in.narrowOperands(e, to)
	case to.Fixed():
		in.require(e, known(true, to.Lo == 0))
	}
}

func (in *inference) narrowOperands(e *ir.Expr, to ir.Interval) {
	args := e.Args
	switch e.Op {
	case ir.OpNeg:
		in.narrow(args[0], to.Negated())
	case ir.OpAbs:
		in.narrowMagnitude(args[0], to)
	case ir.OpAdd:
		in.narrowEach(args, ir.Point(0), ir.Interval.Plus, to.Minus)
	case ir.OpSub:
		in.narrowGap(args[0], args[1], to)
	case ir.OpDist:
		in.narrowGap(args[0], args[1], ir.Around0(to.Hi))
	case ir.OpMul:
		if isSquare(e) {
			in.narrowBase(args[0], 2, to)
		} else {
			in.narrowEach(args, ir.Point(1), ir.Interval.Times, to.Factor)
		}
	case ir.OpDiv:
		in.narrowDivision(args[0], args[1], to)
	case ir.OpMod:
		in.exclude(args[1], 0)
	case ir.OpPow:
		in.narrowPower(args[0], args[1], to)
	case ir.OpMin:
		in.narrowAll(args, ir.AtLeast(to.Lo))
		in.narrowOne(args, to)
	case ir.OpMax:
		in.narrowAll(args, ir.AtMost(to.Hi))
		in.narrowOne(args, to)
	case ir.OpIf:
		in.narrowConditional(e, to)
	case ir.OpElement:
		in.narrowElement(args[0], args[1:], to)
	}
}

func (in *inference) narrowAll(list []*ir.Expr, to ir.Interval) {
	for _, e := range list {
		in.narrow(e, to)
	}
}

func (in *inference) reaches(e *ir.Expr, to ir.Interval) bool { return !in.bounds(e).Meet(to).Empty() }

// narrowOne draws on the knowledge that some member of the list is within the interval.
func (in *inference) narrowOne(list []*ir.Expr, to ir.Interval) {
	reaches := func(e *ir.Expr) bool { return in.reaches(e, to) }
	first := slices.IndexFunc(list, reaches)
	if first < 0 {
		in.failed = true
	} else if !slices.ContainsFunc(list[first+1:], reaches) {
		in.narrow(list[first], to)
	}
}

// narrowGap confines a - b.
func (in *inference) narrowGap(a, b *ir.Expr, gap ir.Interval) {
	in.narrow(a, gap.Plus(in.bounds(b)))
	in.narrow(b, in.bounds(a).Minus(gap))
}

func (in *inference) narrowMagnitude(e *ir.Expr, size ir.Interval) {
	b := in.bounds(e)
	in.narrow(e, b.Meet(size).Join(b.Meet(size.Negated())))
}

// narrowEach confines each operand of a sum or a product, by what the others come to.
func (in *inference) narrowEach(list []*ir.Expr, neutral ir.Interval, combine func(a, b ir.Interval) ir.Interval, left func(others ir.Interval) ir.Interval) {
	after := make([]ir.Interval, len(list)+1)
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

func (in *inference) narrowDivision(dividend, divisor *ir.Expr, quotient ir.Interval) {
	in.exclude(divisor, 0)
	a, b := in.bounds(dividend), in.bounds(divisor)
	in.narrow(dividend, quotient.Times(b).Plus(a.Remainder(b)))
	if !quotient.Has(0) {
		in.narrow(divisor, ir.Around0(a.Magnitude()))
	}
}

func (in *inference) narrowPower(base, exponent *ir.Expr, to ir.Interval) {
	if to.Abs().Lo >= 2 {
		in.narrow(exponent, ir.AtLeast(1))
		in.narrowMagnitude(base, ir.AtLeast(2))
	}
	k := in.bounds(exponent)
	if k.Fixed() && k.Lo >= 1 {
		in.narrowBase(base, k.Lo, to)
		return
	}
	if to.Open() {
		return
	}
	if k.Lo >= 1 {
		in.narrow(base, ir.Around0(root(to.Magnitude(), k.Lo)))
	}
	if least := in.bounds(base).Abs().Lo; least >= 2 {
		in.narrow(exponent, ir.AtMost(logarithm(to.Magnitude(), least)))
	}
}

// narrowBase confines the base of a power whose exponent is k >= 1.
func (in *inference) narrowBase(base *ir.Expr, k int64, to ir.Interval) {
	roots := func(powers ir.Interval) ir.Interval { // of those that are not negative
		switch {
		case powers.Hi < 0:
			return ir.Nothing()
		case powers.Hi == ir.Infinity:
			return ir.AtLeast(leastRoot(powers.Lo, k))
		}
		return ir.Interval{Lo: leastRoot(powers.Lo, k), Hi: root(powers.Hi, k)}
	}
	if k%2 == 0 {
		in.narrowMagnitude(base, roots(to))
	} else {
		in.narrow(base, roots(to).Join(roots(to.Negated()).Negated()))
	}
}

func (in *inference) narrowConditional(e *ir.Expr, to ir.Interval) {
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

func (in *inference) narrowElement(index *ir.Expr, list []*ir.Expr, to ir.Interval) {
	in.work -= int64(len(list))
	at := in.bounds(index).Meet(positions(len(list)))
	for !at.Empty() && !in.reaches(list[at.Lo], to) {
		at.Lo++
	}
	for !at.Empty() && !in.reaches(list[at.Hi], to) {
		at.Hi--
	}
	in.narrow(index, at)
	if at.Fixed() {
		in.narrow(list[at.Lo], to)
	}
}
