package ranges

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

// Representable returns a closed problem that has the same solutions as p within
// its domains, and passes Validate; or else says what may overflow. Variables and
// constraints keep their numbers. If p is closed and valid, it is p itself.
func Representable(ctx context.Context, p *ir.Problem) (*ir.Problem, error) {
	p = Closed(p)
	overflow := p.ValidateUntil(ctx)
	if overflow == nil {
		return p, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	in := newInference(ctx, p)
	in.watchAll()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	narrowed := *p
	narrowed.Vars = slices.Clone(p.Vars)
	for x := range narrowed.Vars {
		v := &narrowed.Vars[x]
		if hull := p.Hull(x); hull.Lo < -ir.Limit || hull.Hi > ir.Limit {
			return nil, overflow
		}
		if in.failed {
			v.Domain = nil
		} else {
			v.Domain = v.Domain.Intersect(ir.Range(in.hulls[x].Lo, in.hulls[x].Hi))
		}
	}
	return Saturated(&narrowed)
}

// Saturated is Representable without narrowing any domain, so that each
// constraint keeps its meaning when others are left out.
func Saturated(p *ir.Problem) (*ir.Problem, error) {
	result := *Closed(p)
	result.Constraints = slices.Clone(p.Constraints)
	for i := range result.Constraints {
		result.Constraints[i].Body = saturated(p, p.Constraints[i].Body)
	}
	if err := result.Validate(); err != nil {
		return nil, err
	}
	return &result, nil
}
