package ir

import (
	"context"
	"slices"
)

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
// The interval holds whether or not the step is safe, and is never empty.
func (op Op) Bounds(args []Interval) (b Interval, safe bool) {
	safe = true
	switch op {
	case OpNeg:
		b = args[0].Negated()
	case OpAbs:
		b = args[0].Abs()
	case OpSub:
		b = args[0].Minus(args[1])
	case OpDist:
		b = args[0].Minus(args[1]).Abs()
	case OpAdd:
		// Any subset of the terms must be safe to sum, not only the whole.
		var total int64
		for _, a := range args {
			b, total = b.Plus(a), min(total+a.Magnitude(), Infinity)
		}
		safe = total <= Limit
	case OpMul:
		b = Point(1)
		for _, a := range args {
			b = b.Times(a)
			safe = safe && !b.Open()
		}
	case OpDiv:
		b = args[0].Quotient(args[1])
	case OpMod:
		b = args[0].Remainder(args[1])
	case OpPow:
		b = args[0].Raised(args[1])
	case OpMin:
		b = reduce(args, Interval.Min)
	case OpMax:
		b = reduce(args, Interval.Max)
	case OpIf, OpElement:
		b = reduce(args[1:], Interval.Join)
	case OpNValues:
		b.Hi = int64(len(args))
	default:
		b.Hi = 1
	}
	if b.Empty() { // it is never defined
		b = Interval{}
	}
	return b, safe && !b.Open()
}

func reduce(list []Interval, step func(a, b Interval) Interval) Interval {
	if len(list) == 0 {
		return Nothing()
	}
	result := list[0]
	for _, next := range list[1:] {
		result = step(result, next)
	}
	return result
}

// Hull returns the bounds of a variable's domain, or 0..0 for an empty one.
func (p *Problem) Hull(variable int) Interval {
	if d := p.Vars[variable].Domain; len(d) > 0 {
		return d.Hull()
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
