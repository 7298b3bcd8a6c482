package ranges

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// A reach is how far an assumed range goes past zero, or past its one bound.
const (
	UsualReach = 1<<31 - 1
	// WidestReach leaves room for a few sums and products within ir.Limit.
	WidestReach = 1<<57 - 1
	// leastReach is where narrowing a range gives way to saturating a result.
	leastReach = 1<<10 - 1
)

// Settle gives each open variable of p the bounds that the constraints imply. An
// end that has none stays open, at the reach, or nearer if arithmetic on it could
// overflow. Settle reports false if it finds that there is no solution at all.
func Settle(ctx context.Context, p *ir.Problem, reach int64) (possible bool) {
	if !p.IsOpen() {
		return true
	}
	in := derive(ctx, p)
	b := &box{Problem: p, truth: in.hulls, flexible: make([]bool, len(p.Vars))}
	if in.failed {
		b.truth = Stated(p)
	}
	for x := range p.Vars {
		if b.flexible[x] = p.Vars[x].IsOpen(); b.flexible[x] {
			b.assume(x, min(reach, WidestReach))
		}
	}
	b.fitAll(ctx)
	return !in.failed
}

// Fit narrows the wide domains of a closed problem until nothing can overflow, as far as it
// can. A variable that it narrows is left open at those ends, and loses its holes.
func Fit(ctx context.Context, p *ir.Problem) {
	declared := slices.Clone(p.Vars)
	b := &box{Problem: p, truth: Stated(p), flexible: make([]bool, len(p.Vars))}
	for x := range p.Vars {
		b.flexible[x] = b.truth[x].Open() || b.truth[x].Hi-b.truth[x].Lo > leastReach
		if b.flexible[x] {
			b.assume(x, WidestReach)
		}
	}
	for _, c := range p.Constraints {
		if ctx.Err() == nil && !IsSaturable(p, c.Body) {
			b.shrink(c.Body, b.isFlexible, leastReach)
		}
	}
	b.fitAll(ctx)
	for x := range p.Vars {
		if !p.Vars[x].IsOpen() {
			p.Vars[x] = declared[x]
		}
	}
}

// box chooses the domains of a problem's open variables.
type box struct {
	*ir.Problem
	truth    hulls  // what holds in every solution
	flexible []bool // by variable: its range may be chosen
}

func (b *box) fitAll(ctx context.Context) {
	for _, c := range b.Constraints {
		if ctx.Err() == nil {
			b.fit(c.Body)
		}
	}
	for _, o := range b.Objectives {
		b.shrink(o.Expr, b.isFlexible, 1)
	}
}

func (b *box) isFlexible(x int) bool { return b.flexible[x] }

// anchor is the possible value of x that is nearest to zero.
func (b *box) anchor(x int) int64 { return max(b.truth[x].Lo, min(0, b.truth[x].Hi)) }

func (b *box) reach(x int) int64 { return max(b.Hull(x).Hi-b.anchor(x), b.anchor(x)-b.Hull(x).Lo) }

func (b *box) set(x int, domain ir.Interval) {
	domain = domain.Meet(ir.Around0(ir.Limit))
	v := &b.Vars[x]
	v.Domain = ir.Range(domain.Lo, domain.Hi)
	v.OpenBelow, v.OpenAbove = domain.Lo != b.truth[x].Lo, domain.Hi != b.truth[x].Hi
}

func (b *box) assume(x int, reach int64) {
	domain := b.truth[x]
	if domain.Lo == -ir.Infinity {
		domain.Lo = b.anchor(x) - reach
	}
	if domain.Hi == ir.Infinity {
		domain.Hi = b.anchor(x) + reach
	}
	b.set(x, domain)
}

// fit makes a body representable, at the least loss: it narrows ranges that are
// assumed anyway, or else counts on saturation, or else narrows derived ranges too.
func (b *box) fit(body ir.Body) {
	if all, isAll := body.(ir.All); isAll {
		for _, part := range all {
			b.fit(part)
		}
		return
	}
	if b.Safe(body) {
		return
	}
	before := map[int]ir.Variable{}
	eachVariable(body, func(x int) { before[x] = b.Vars[x] })
	if b.shrink(body, func(x int) bool { return b.Vars[x].IsOpen() }, leastReach) {
		return
	}
	for x, v := range before {
		b.Vars[x] = v
	}
	b.shrinkUntilSaturable(body, before)
}

func (b *box) shrinkUntilSaturable(body ir.Body, scope map[int]ir.Variable) {
	for !IsSaturable(b.Problem, body) {
		var widest int64
		for x := range scope {
			if b.flexible[x] {
				widest = max(widest, b.reach(x))
			}
		}
		if widest <= 1 {
			return
		}
		for x := range scope {
			if b.flexible[x] {
				b.limit(x, widest/2)
			}
		}
	}
}

func (b *box) limit(x int, reach int64) {
	b.set(x, b.Hull(x).Meet(ir.Interval{Lo: b.anchor(x) - reach, Hi: b.anchor(x) + reach}))
}

// shrink halves the widest eligible ranges in the part of the body that may
// overflow, down to the least reach, and reports whether the body is then safe.
func (b *box) shrink(body ir.Body, eligible func(x int) bool, least int64) bool {
	for !b.Safe(body) {
		culprit := b.overflowing(body)
		var widest int64
		eachVariable(culprit, func(x int) {
			if eligible(x) {
				widest = max(widest, b.reach(x))
			}
		})
		if widest/2 < least {
			return false
		}
		eachVariable(culprit, func(x int) {
			if eligible(x) {
				b.limit(x, widest/2)
			}
		})
	}
	return true
}

// overflowing returns an innermost part of an unsafe body that is unsafe.
func (b *box) overflowing(body ir.Body) ir.Body {
	operands := ir.Operands(body)
	if e, isExpr := body.(*ir.Expr); isExpr {
		operands = e.Args
	}
	for _, operand := range operands {
		if !b.Safe(operand) {
			return b.overflowing(operand)
		}
	}
	return body
}
