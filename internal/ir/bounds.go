package ir

import (
	"context"
	"math/bits"
	"slices"
)

// beyond stands for any magnitude past Limit.
const beyond = Limit + 1

func clamp(v int64) int64 { return max(-beyond, min(v, beyond)) }

func magnitude(i Interval) int64 { return max(i.Hi, -i.Lo) }

// clampedProduct is a*b, saturated just past Limit.
func clampedProduct(a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	size := beyond
	if high == 0 && low < uint64(beyond) {
		size = int64(low)
	}
	if (a < 0) != (b < 0) {
		return -size
	}
	return size
}

// Bounds returns an interval that holds every defined value of the expression,
// given one for each variable. It reports false if that value, or one computed
// on the way, might pass Limit.
func (e *Expr) Bounds(of func(variable int) Interval) (Interval, bool) {
	switch e.Op {
	case OpConst:
		return Interval{e.Value, e.Value}, e.Value >= -Limit && e.Value <= Limit
	case OpVar:
		return of(int(e.Value)), true
	}
	var room [8]Interval
	args := room[:0]
	for _, a := range e.Args {
		b, safe := a.Bounds(of)
		if !safe {
			return b, false
		}
		args = append(args, b)
	}
	return e.Op.Bounds(args)
}

// Bounds is one step of [Expr.Bounds]: the operator over operands within args.
func (op Op) Bounds(args []Interval) (Interval, bool) {
	var b Interval
	switch op {
	case OpNeg:
		b = Interval{-args[0].Hi, -args[0].Lo}
	case OpAbs:
		b = absolute(args[0])
	case OpSub, OpDist:
		b = Interval{args[0].Lo - args[1].Hi, args[0].Hi - args[1].Lo}
		if op == OpDist {
			b = absolute(b)
		}
	case OpAdd:
		// Any subset of the terms must be safe to sum, not only the whole.
		var total int64
		for _, a := range args {
			if total += magnitude(a); total > Limit {
				return b, false
			}
			b = Interval{b.Lo + a.Lo, b.Hi + a.Hi}
		}
	case OpMul:
		b = Interval{1, 1}
		for _, a := range args {
			p, q := clampedProduct(b.Lo, a.Lo), clampedProduct(b.Lo, a.Hi)
			r, s := clampedProduct(b.Hi, a.Lo), clampedProduct(b.Hi, a.Hi)
			if b = (Interval{min(p, q, r, s), max(p, q, r, s)}); magnitude(b) > Limit {
				return b, false
			}
		}
	case OpDiv:
		b = quotientBounds(args[0], args[1])
	case OpMod:
		size := max(magnitude(args[1])-1, 0)
		b = Interval{max(min(args[0].Lo, 0), -size), min(max(args[0].Hi, 0), size)}
	case OpPow:
		b = powerBounds(args[0], args[1])
	case OpMin, OpMax:
		for i, a := range args {
			switch {
			case i == 0:
				b = a
			case op == OpMin:
				b = Interval{min(b.Lo, a.Lo), min(b.Hi, a.Hi)}
			default:
				b = Interval{max(b.Lo, a.Lo), max(b.Hi, a.Hi)}
			}
		}
	case OpIf, OpElement:
		for i, a := range args[1:] {
			if i == 0 {
				b = a
			}
			b = Interval{min(b.Lo, a.Lo), max(b.Hi, a.Hi)}
		}
	case OpNValues:
		b.Hi = int64(len(args))
	default:
		b.Hi = 1
	}
	return Interval{clamp(b.Lo), clamp(b.Hi)}, magnitude(b) <= Limit
}

func absolute(a Interval) Interval { return Interval{max(a.Lo, -a.Hi, 0), magnitude(a)} }

func quotientBounds(a, divisor Interval) Interval {
	b, first := Interval{}, true
	for _, d := range [...]int64{divisor.Lo, divisor.Hi, -1, 1} {
		if d == 0 || d < divisor.Lo || d > divisor.Hi {
			continue
		}
		lo, hi := min(a.Lo/d, a.Hi/d), max(a.Lo/d, a.Hi/d)
		if !first {
			lo, hi = min(lo, b.Lo), max(hi, b.Hi)
		}
		b, first = Interval{lo, hi}, false
	}
	return b
}

func powerBounds(base, exponent Interval) Interval {
	size := int64(1)
	for range min(exponent.Hi, 64) {
		size = clampedProduct(size, max(magnitude(base), 1))
	}
	if base.Lo >= 0 {
		return Interval{0, size}
	}
	return Interval{-size, size}
}

// Hull returns the bounds of a variable's domain, or 0..0 for an empty one.
func (p *Problem) Hull(variable int) Interval {
	if d := p.Vars[variable].Domain; len(d) > 0 {
		return Interval{d.Min(), d.Max()}
	}
	return Interval{}
}

// Validate proves that no evaluation within the domains can overflow, or names
// what might.
func (p *Problem) Validate() error { return p.ValidateUntil(context.Background()) }

// ValidateUntil is Validate, but returns the error of ctx once that is done.
func (p *Problem) ValidateUntil(ctx context.Context) error {
	const overflow = "%s may overflow: values must stay within ±2^60"
	for i, x := range p.Vars {
		if hull := p.Hull(i); hull.Lo < -Limit || hull.Hi > Limit {
			return p.errorAt(0, overflow, "variable "+x.Name)
		}
	}
	for i := range p.Constraints {
		c := &p.Constraints[i]
		parts, several := c.Body.(All)
		if !several {
			parts = All{c.Body}
		}
		for _, part := range parts {
			if err := ctx.Err(); err != nil {
				return err
			}
			if !p.Safe(part) {
				return p.errorAt(c.Line, overflow, c.Label())
			}
		}
	}
	for _, o := range p.Objectives {
		if !p.Safe(o.Expr) {
			return p.errorAt(o.Line, overflow, "the objective")
		}
	}
	return nil
}

// ValidateAt is Validate for one assignment.
func (p *Problem) ValidateAt(values []int64) error {
	fixed := *p
	fixed.Vars = make([]Variable, len(values))
	for x, v := range values {
		fixed.Vars[x].Domain = Range(v, v)
	}
	return fixed.Validate()
}

// Safe reports whether no evaluation of the body within the domains can overflow.
func (p *Problem) Safe(body Body) bool {
	safe := true
	check := func(e *Expr) {
		if safe {
			_, safe = e.Bounds(p.Hull)
		}
	}
	switch c := body.(type) {
	case *Expr:
		check(c)
		return safe
	case All:
		return !slices.ContainsFunc(c, func(part Body) bool { return !p.Safe(part) })
	case *Conditional:
		return p.Safe(c.If) && p.Safe(c.Then)
	case Deriver:
		for _, e := range c.Derived() {
			check(e)
		}
	}
	for _, e := range Operands(body) {
		check(e)
	}
	return safe
}
