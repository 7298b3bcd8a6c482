package lns

import (
	"cmp"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/bandit"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// fewestTasks is how many make a group.
const fewestTasks = 4

// group is a set of variables of which a neighbourhood keeps most. All other
// variables are left free, which suits those that merely follow from the group.
type group struct {
	vars  []engine.Var
	dims  []int // of the array that it is, if any
	cells []int // by variable: its place in that array
	base  int64 // of the node numbers, if it is a circuit
	// ordered keeps the order of the tasks that start at vars, not their times.
	ordered bool
	// sequenced does that by precedences, which leave the tasks more room.
	sequenced bool
	// sparse keeps only the variables that are 1, of Booleans that are mostly 0. A choice
	// is a 1, and to make another, a 0 that could be anywhere must be free.
	sparse bool
}

// neighbourhood is a way of freeing part of a group, and how it has fared.
type neighbourhood struct {
	*group
	free     func(c *chooser, g *group, count int, solution []int64)
	fraction float64 // of the group that is freed
	visits   float64
}

// chooser picks neighbourhoods by their reward for work, and sizes each so that
// about half of its searches finish.
type chooser struct {
	env       *strategy.Env
	program   *compile.Program
	e         *engine.Engine
	hoods     []*neighbourhood
	tallies   bandit.Bandit // by neighbourhood
	graph     graph
	resources *resources
	pool      *pool

	freed  []engine.Var
	stamps []int64 // by variable: equal to serial if it is free
	serial int64
	member []int64 // by variable: equal to serial if it is in the group
	order  []engine.Var
	ranked []ranked
}

func newChooser(env *strategy.Env, p *compile.Program, e *engine.Engine, solution []int64, pool *pool, tasks *resources) *chooser {
	n := p.Net.Vars()
	c := &chooser{env: env, program: p, e: e, stamps: make([]int64, n), member: make([]int64, n), graph: newGraph(p), pool: pool, resources: tasks}
	groups := findGroups(p, e, solution)
	if tasks != nil && len(tasks.starts) >= fewestTasks {
		groups = append(groups, &group{vars: tasks.starts, sequenced: true})
	}
	for _, g := range groups {
		ways := []func(*chooser, *group, int, []int64){(*chooser).atRandom, (*chooser).bySlice, (*chooser).byGraph, (*chooser).byCost}
		if slices.ContainsFunc(g.vars, func(x engine.Var) bool { return e.Size(x) > 2 }) {
			ways = append(ways, (*chooser).byWindow, (*chooser).byValue)
		}
		if len(g.dims) > 1 {
			ways = append(ways, (*chooser).byIndex, (*chooser).byBlock)
		}
		if g.sequenced {
			ways = append(ways, (*chooser).byResource)
		}
		if pool != nil {
			ways = append(ways, (*chooser).byDifference)
		}
		if len(c.hoods) == 0 {
			ways = append(ways, (*chooser).byPropagation, (*chooser).aroundFAC)
		}
		for _, free := range ways {
			c.hoods = append(c.hoods, &neighbourhood{group: g, free: free, fraction: 0.15})
		}
	}
	tours := p.Structure.Sequences()
	for _, tour := range tours[:min(len(tours), 2)] {
		c.hoods = append(c.hoods, &neighbourhood{group: &group{vars: tour.Next, base: tour.Base}, free: (*chooser).alongTour, fraction: 0.15})
	}
	c.tallies = bandit.New(len(c.hoods))
	return c
}

// findGroups returns the variables that decide a solution, the larger arrays of
// them, and the tasks.
func findGroups(p *compile.Program, e *engine.Engine, solution []int64) []*group {
	const mostArrays = 4
	primary := make([]bool, p.Net.Vars())
	for _, x := range p.Primary {
		primary[x] = !e.Fixed(x)
	}
	follows := findFollowers(p, e, solution)
	var arrays []*group
	for _, a := range p.Problem.Arrays {
		g, following := &group{dims: a.Dims}, 0
		for cell, i := range a.Vars {
			if i >= 0 && primary[p.Vars[i]] {
				g.vars, g.cells = append(g.vars, p.Vars[i]), append(g.cells, cell)
				if follows[p.Vars[i]] {
					following++
				}
			}
		}
		if following == len(g.vars) {
			for _, x := range g.vars {
				primary[x] = false
			}
		} else if len(g.vars) >= 4 {
			arrays = append(arrays, g)
		}
	}
	all := &group{vars: slices.DeleteFunc(slices.Clone(p.Primary), func(x engine.Var) bool { return !primary[x] })}
	groups := arrays[:min(len(arrays), mostArrays)]
	if len(all.vars) > 0 && (len(groups) == 0 || len(groups[0].vars) < len(all.vars)) {
		groups = append(groups, all)
	}
	if at := slices.IndexFunc(groups, func(g *group) bool { return mostlyZero(g.vars, e, solution) }); at >= 0 {
		ones := *groups[at]
		ones.sparse = true
		groups = append(groups, &ones)
	}
	tasks := slices.Clone(p.Starts)
	for _, o := range p.Orders {
		tasks = append(tasks, o.First, o.Second)
	}
	slices.Sort(tasks)
	if tasks = slices.Compact(tasks); len(tasks) >= fewestTasks {
		groups = append(groups, &group{vars: tasks, ordered: true})
	}
	return groups
}

// mostlyZero reports whether the variables are Booleans, of which few but some are 1.
func mostlyZero(vars []engine.Var, e *engine.Engine, solution []int64) bool {
	const fewestOnes, rarity = 4, 4
	ones := 0
	for _, x := range vars {
		if e.Min(x) != 0 || e.Max(x) != 1 {
			return false
		}
		ones += int(solution[x])
	}
	return ones >= fewestOnes && ones*rarity <= len(vars)
}

// findFollowers marks the variables that propagation fixes once those declared
// before them have their values.
func findFollowers(p *compile.Program, e *engine.Engine, solution []int64) []bool {
	follows := make([]bool, p.Net.Vars())
	e.Push()
	defer e.Backtrack(0)
	const effort = 1 << 26
	end := e.Work() + effort
	for _, x := range p.Primary {
		follows[x] = e.Fixed(x)
		if !e.Fix(x, solution[x], engine.Given()) || !e.Propagate() || e.Work() > end {
			break
		}
	}
	return follows
}

func (c *chooser) choose() *neighbourhood {
	c.e.Charge(8 * len(c.hoods))
	return c.hoods[c.tallies.Draw(c.env.Rand)]
}

func (c *chooser) learn(h *neighbourhood, whole bool, reward float64, work int64) {
	c.tallies.Record(slices.Index(c.hoods, h), reward, work)
	h.visits++
	step := 1 + max(0.6/math.Sqrt(h.visits), 0.08)
	odds := h.fraction / (1 - h.fraction)
	if whole {
		odds *= step
	} else {
		odds /= step
	}
	h.fraction = min(max(odds/(1+odds), 1/float64(len(h.vars)+1)), 0.97)
	// One that has had few visits knows less about its size than its siblings do.
	for _, other := range c.hoods {
		if other.group == h.group && other.visits < 4 {
			other.fraction += (h.fraction - other.fraction) / (1 + other.visits*other.visits)
		}
	}
}

func (c *chooser) isFree(x engine.Var) bool { return c.stamps[x] == c.serial }

func (c *chooser) release(x engine.Var) {
	if c.member[x] == c.serial && !c.isFree(x) {
		c.stamps[x], c.freed = c.serial, append(c.freed, x)
	}
}

// restrict keeps the solution's values outside a neighbourhood. The engine has
// just opened level 1.
func (c *chooser) restrict(h *neighbourhood, solution []int64) bool {
	c.serial++
	c.freed = c.freed[:0]
	for _, x := range h.vars {
		c.member[x] = c.serial
	}
	c.e.Charge(4 * len(h.vars))
	h.free(c, h.group, min(max(int(h.fraction*float64(len(h.vars))+c.env.Rand.Float64()), 2), len(h.vars)), solution)
	if h.sequenced {
		return c.keepSequences(solution)
	}
	if h.ordered {
		return c.keepOrder(h.group, solution)
	}
	for _, x := range h.vars {
		kept := !c.isFree(x) && (!h.sparse || solution[x] == 1)
		if kept && !c.e.Fix(x, solution[x], engine.Given()) {
			return false
		}
	}
	return true
}

// keepOrder keeps the order of the tasks that are not free. Where no Booleans
// say it, tasks before the free ones stay, and those after may only move earlier.
func (c *chooser) keepOrder(g *group, solution []int64) bool {
	c.e.Charge(len(c.program.Orders))
	for _, o := range c.program.Orders {
		if !c.isFree(o.First) && !c.isFree(o.Second) && !c.e.Fix(o.Bool, solution[o.Bool], engine.Given()) {
			return false
		}
	}
	if len(c.program.Orders) >= len(g.vars) || len(c.freed) == 0 {
		return true
	}
	first := solution[slices.MinFunc(c.freed, func(a, b engine.Var) int { return cmp.Compare(solution[a], solution[b]) })]
	for _, x := range g.vars {
		if !c.isFree(x) && (!c.e.SetMax(x, solution[x], engine.Given()) || !c.e.SetMin(x, min(solution[x], first), engine.Given())) {
			return false
		}
	}
	return true
}

// forceChange makes one free variable leave its value.
func (c *chooser) forceChange(solution []int64) bool {
	if !c.e.Propagate() {
		return false
	}
	open := slices.DeleteFunc(append(c.order[:0], c.freed...), c.e.Fixed)
	if c.order = open; len(open) == 0 {
		return false
	}
	x := open[c.env.Rand.IntN(len(open))]
	if other := c.e.Nth(x, c.env.Rand.Int64N(c.e.Size(x))); c.e.Size(x) > 32 && other != solution[x] {
		// In a large domain, the value next door would hardly be a change.
		if other > solution[x] {
			return c.e.SetMin(x, solution[x]+(other-solution[x]+1)/2, engine.Given())
		}
		return c.e.SetMax(x, solution[x]-(solution[x]-other+1)/2, engine.Given())
	}
	return c.e.Remove(x, solution[x], engine.Given())
}
