package explain

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	rotationEffort = 1 << 19 // operands evaluated, between one find and the next
	mostValues     = 64      // that are tried for one variable
)

// rotation is model rotation (Marques-Silva and Lynce, 2011). An assignment that
// violates just one constraint of the core shows that it is needed. Changing one
// value often gives an assignment that shows the same of another, without a search.
type rotation struct {
	*shrinker
	values  []int64
	visited map[int]bool
	effort  int
}

// learnFrom takes a solution of the core less the batch.
func (s *shrinker) learnFrom(ctx context.Context, solution []int64, batch []int) {
	s.witness = solution
	r := &rotation{shrinker: s, values: solution, visited: map[int]bool{}}
	if c, only := r.onlyViolated(batch); only {
		r.visit(ctx, c)
	}
}

// visit starts from values that violate only c, and leaves them as they were.
func (r *rotation) visit(ctx context.Context, c int) {
	if r.visited[c] = true; r.standings[c] == open {
		r.standings[c], r.effort = needed, rotationEffort
	}
	for _, x := range r.scopes[c] {
		if r.effort <= 0 || ctx.Err() != nil {
			return
		}
		old := r.values[x]
		for _, v := range alternatives(r.problem.Vars[x].Domain, old) {
			if r.values[x] = v; r.effort <= 0 || !r.holds(c) {
				continue
			}
			if next, only := r.onlyViolated(r.users[x]); only && !r.visited[next] {
				r.visit(ctx, next)
			}
		}
		r.values[x] = old
	}
}

// onlyViolated returns the violated constraint of the core among these, if there is just one.
func (r *rotation) onlyViolated(among []int) (violated int, only bool) {
	for _, c := range among {
		if r.standings[c] == dropped || r.holds(c) {
			continue
		}
		if only {
			return 0, false
		}
		violated, only = c, true
	}
	return violated, only
}

func (r *rotation) holds(c int) bool {
	body := r.problem.Constraints[c].Body
	r.effort -= 1 + len(r.scopes[c])
	if listing, is := body.(constraint.Listing[*ir.Expr]); is {
		_, tuples, _ := listing.Listed()
		r.effort -= tuples.Len() / 4
	}
	return body.Holds(r.values)
}

// alternatives returns a small domain whole, and of a large one its bounds and the values near old.
func alternatives(d ir.Domain, old int64) []int64 {
	if d.Size() > mostValues {
		near := ir.Interval{Lo: old - mostValues/2, Hi: old + mostValues/2}
		d = d.Intersect(ir.Union(near, ir.Interval{Lo: d.Min(), Hi: d.Min()}, ir.Interval{Lo: d.Max(), Hi: d.Max()}))
	}
	return slices.DeleteFunc(slices.Collect(d.Values()), func(v int64) bool { return v == old })
}
