package lns

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
)

// Each method here releases about count variables of a group.

func (c *chooser) atRandom(g *group, count int, _ []int64) {
	for tries := 8 * count; len(c.freed) < count && tries > 0; tries-- {
		c.release(g.vars[c.env.Rand.IntN(len(g.vars))])
	}
}

// bySlice frees one or two runs of neighbours in the order of declaration.
func (c *chooser) bySlice(g *group, count int, _ []int64) { c.releaseRuns(g.vars, count) }

func (c *chooser) releaseRuns(vars []engine.Var, count int) {
	runs := 1 + c.env.Rand.IntN(2)
	length := (count + runs - 1) / runs
	for range runs {
		start := min(max(c.env.Rand.IntN(len(vars))-length/2, 0), len(vars)-length)
		for _, x := range vars[start : start+length] {
			c.release(x)
		}
	}
}

// byWindow frees variables whose values are close: for tasks, a window of time.
func (c *chooser) byWindow(g *group, count int, solution []int64) {
	c.order = append(c.order[:0], g.vars...)
	c.env.Rand.Shuffle(len(c.order), func(i, j int) { c.order[i], c.order[j] = c.order[j], c.order[i] })
	slices.SortFunc(c.order, func(a, b engine.Var) int { return cmp.Compare(solution[a], solution[b]) })
	c.e.Charge(20 * len(c.order))
	c.releaseRuns(c.order, count)
}

// byValue frees the variables that share some values, such as the items of a few bins.
func (c *chooser) byValue(g *group, count int, solution []int64) {
	c.releaseClasses(g, count, func(i int) int64 { return solution[g.vars[i]] })
}

// byIndex frees whole rows, or columns, of an array.
func (c *chooser) byIndex(g *group, count int, _ []int64) {
	axis := c.env.Rand.IntN(len(g.dims))
	c.releaseClasses(g, count, func(i int) int64 { return int64(g.index(i, axis)) })
}

func (g *group) index(i, axis int) int {
	cell := g.cells[i]
	for _, size := range g.dims[axis+1:] {
		cell /= size
	}
	return cell % g.dims[axis]
}

// releaseClasses frees whole classes in random order, and at least parts of two.
func (c *chooser) releaseClasses(g *group, count int, class func(i int) int64) {
	salt := c.env.Rand.Uint64()
	c.releaseLeast(g, count, func(i int) float64 {
		hash := (uint64(class(i)) + salt) * 0x9E3779B97F4A7C15
		return float64((hash ^ hash>>32) * 0x9E3779B97F4A7C15 >> 40)
	})
	if len(c.freed) > 0 && class(c.ranked[0].index) == class(c.ranked[count-1].index) {
		other := slices.IndexFunc(c.ranked, func(r ranked) bool { return r.key >= c.ranked[0].key+1 })
		for i := other; other >= 0 && i < min(other+count/2, len(c.ranked)); i++ {
			c.release(g.vars[c.ranked[i].index])
		}
	}
}

// byBlock frees the cells of an array that are nearest to one of them.
func (c *chooser) byBlock(g *group, count int, _ []int64) {
	centre := c.env.Rand.IntN(len(g.vars))
	c.releaseLeast(g, count, func(i int) float64 {
		distance := 0
		for axis := range g.dims {
			d := g.index(i, axis) - g.index(centre, axis)
			distance = max(distance, d, -d)
		}
		return float64(distance)
	})
}

type ranked struct {
	key   float64
	index int
}

// releaseLeast frees the variables with the least whole keys; ties go at random.
func (c *chooser) releaseLeast(g *group, count int, key func(i int) float64) {
	c.ranked = c.ranked[:0]
	for i := range g.vars {
		c.ranked = append(c.ranked, ranked{key(i) + c.env.Rand.Float64()/2, i})
	}
	slices.SortFunc(c.ranked, func(a, b ranked) int { return cmp.Compare(a.key, b.key) })
	c.e.Charge(30 * len(c.ranked))
	for _, r := range c.ranked[:count] {
		c.release(g.vars[r.index])
	}
}

// alongTour frees a few stretches of a circuit.
func (c *chooser) alongTour(g *group, count int, solution []int64) {
	length := 1 + count/(1+c.env.Rand.IntN(4))
	for tries := 2 * count; len(c.freed) < count && tries > 0; tries-- {
		node := int64(c.env.Rand.IntN(len(g.vars)))
		for range min(length, count-len(c.freed)) {
			c.release(g.vars[node])
			node = solution[g.vars[node]] - g.base
		}
	}
}

// byDifference frees neighbouring variables in which a solution from the pool differs,
// so that the search can take over what that one does better.
func (c *chooser) byDifference(g *group, count int, solution []int64) {
	if other := c.pool.draw(c.env.Rand); other != nil {
		seed := g.vars[c.env.Rand.IntN(len(g.vars))]
		release := func(x engine.Var) bool {
			if other[x] != solution[x] {
				c.release(x)
			}
			return len(c.freed) < count
		}
		c.e.Charge(c.graph.walk(seed, c.env.Rand, release))
		for i := 0; i < len(g.vars) && len(c.freed) < count; i++ {
			release(g.vars[i])
		}
	}
	c.byGraph(g, count, solution)
}

// byGraph frees variables that are close in the constraint graph.
func (c *chooser) byGraph(g *group, count int, solution []int64) {
	c.spread(g, count, solution, func() engine.Var { return g.vars[c.env.Rand.IntN(len(g.vars))] })
}

// byCost frees variables around terms of the objective that could be lower.
func (c *chooser) byCost(g *group, count int, solution []int64) {
	terms := c.program.CostTerms
	if len(terms) == 0 {
		c.atRandom(g, count, solution)
		return
	}
	excess := func(i int) float64 {
		t := terms[i]
		return float64(t.Coef)*float64(solution[t.Var]) - min(float64(t.Coef)*float64(c.e.Min(t.Var)), float64(t.Coef)*float64(c.e.Max(t.Var)))
	}
	for parts := 1 + c.env.Rand.IntN(3); parts > 0; parts-- {
		c.spread(g, len(c.freed)+(count-len(c.freed))/parts, solution, func() engine.Var {
			best := c.env.Rand.IntN(len(terms))
			for tries := 0; tries < 2 || tries < 50 && excess(best) == 0; tries++ {
				if i := c.env.Rand.IntN(len(terms)); excess(i) > excess(best) {
					best = i
				}
			}
			return terms[best].Var
		})
	}
}

// aroundFAC frees variables around those that local search found in every violated constraint.
func (c *chooser) aroundFAC(g *group, count int, solution []int64) {
	fac := c.env.Port.FAC()
	if len(fac) == 0 {
		c.byGraph(g, count, solution)
		return
	}
	c.spread(g, count, solution, func() engine.Var { return c.program.Vars[fac[c.env.Rand.IntN(len(fac))]] })
}

func (c *chooser) spread(g *group, count int, solution []int64, seed func() engine.Var) {
	for tries := 8; len(c.freed) < count && tries > 0; tries-- {
		c.e.Charge(c.graph.walk(seed(), c.env.Rand, func(x engine.Var) bool {
			c.release(x)
			return len(c.freed) < count
		}))
	}
	c.atRandom(g, count, solution)
}

// byPropagation frees the variables whose values are ruled out when one that is
// already free takes another (after Perron, Shaw and Furnon, CP 2004).
func (c *chooser) byPropagation(g *group, count int, solution []int64) {
	e := c.e
	for tries := min(2*count, 40); len(c.freed) < count && tries > 0 && !e.Interrupted(); tries-- {
		if len(c.freed) == 0 || c.env.Rand.IntN(4) == 0 {
			c.atRandom(g, len(c.freed)+1, solution)
		}
		x := c.freed[c.env.Rand.IntN(len(c.freed))]
		e.Push()
		if e.Fix(x, e.Nth(x, c.env.Rand.Int64N(e.Size(x))), engine.Decided()) && e.Propagate() {
			for _, changed := range e.ChangedAbove(1) {
				if len(c.freed) < count && !e.Has(changed.Var, solution[changed.Var]) {
					c.release(changed.Var)
				}
			}
		}
		e.Backtrack(1)
	}
	c.atRandom(g, count, solution)
}
