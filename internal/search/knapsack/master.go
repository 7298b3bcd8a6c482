package knapsack

import (
	"encoding/binary"
	"math"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/lp/simplex"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// master is the Dantzig-Wolfe relaxation within an engine's domains: each block takes a mixture of
// its patterns (Gilmore and Gomory, 1961). The simplex solves the dual, which has a price for each
// link, a column for the least cost of each class at those prices, and a row for each pattern.
//
// The simplex only advises. The bound is Lagrangian, at rounded prices and in integers.
type master struct {
	*decomposition
	e       *engine.Engine
	lp      *simplex.Solver
	classes []*class
	rows    []use
}

// class is blocks of one shape with the same bounds. The master does not tell them apart.
type class struct {
	blocks []*block
	column int
	known  map[string]bool // its patterns that have a row
}

// use is a pattern for some blocks.
type use struct {
	blocks  []*block
	pattern []int64
	score   float64
}

type outcome uint8

const (
	unfinished outcome = iota
	solved
	failed
)

func keyOf(values []int64) string {
	var key []byte
	for _, v := range values {
		key = binary.AppendVarint(key, v)
	}
	return string(key)
}

func newMaster(d *decomposition, e *engine.Engine) *master {
	m := &master{decomposition: d, e: e, lp: simplex.New()}
	for _, r := range d.links {
		least := 0.0
		if r.Relation == flat.Equal {
			least = -d.mostPrice
		}
		m.lp.AddColumn(least, d.mostPrice, float64(r.Constant))
	}
	type key struct {
		*shape
		bounds string
	}
	numbers := map[key]int{}
	for _, b := range d.blocks {
		at := collect.Number(numbers, key{b.shape, keyOf(slices.Concat(collect.Map(b.vars, e.Min), collect.Map(b.vars, e.Max)))})
		if at == len(m.classes) {
			m.classes = append(m.classes, &class{known: map[string]bool{}})
		}
		m.classes[at].blocks = append(m.classes[at].blocks, b)
	}
	for _, c := range m.classes {
		b := c.blocks[0]
		c.column = m.lp.AddColumn(-b.reach, b.reach, -float64(len(c.blocks)))
		for _, pattern := range b.patterns {
			if m.admits(b, pattern) {
				m.addRow(c, pattern)
			}
		}
	}
	return m
}

func (m *master) admits(b *block, pattern []int64) bool {
	m.e.Charge(len(pattern))
	for i, x := range b.vars {
		if pattern[i] < m.e.Min(x) || pattern[i] > m.e.Max(x) {
			return false
		}
	}
	return true
}

// addRow reports whether the pattern is new to the class.
func (m *master) addRow(c *class, pattern []int64) bool {
	if c.known[keyOf(pattern)] {
		return false
	}
	c.known[keyOf(pattern)] = true
	b, cost, entries := c.blocks[0], 0.0, []simplex.Entry{{Index: int32(c.column), Value: 1}}
	for i, v := range pattern {
		cost += float64(b.costs[i] * v)
		for k := 0; v != 0 && k < len(b.entries[i]); k++ {
			entries = append(entries, simplex.Entry{Index: int32(b.entries[i][k].link), Value: -float64(b.entries[i][k].coef * v)})
		}
	}
	m.lp.AddRow(math.Inf(-1), cost, entries)
	m.rows = append(m.rows, use{blocks: c.blocks, pattern: pattern})
	m.e.Charge(stateWork * len(pattern))
	return true
}

// improve solves the program, and adds each class's cheapest pattern at the new prices if the
// program overrates that. It returns a bound on the cost, unless it has failed.
func (m *master) improve(stop *atomic.Bool) (bound int64, result outcome) {
	before := m.lp.Work()
	status := m.lp.Solve(simplex.Limits{Work: mostMasterWork, Interrupted: stop.Load})
	m.e.Charge(int(m.lp.Work() - before))
	if status != simplex.Optimal || len(m.rows) > mostPatterns {
		return 0, failed
	}
	prices, scale := make([]int64, len(m.links)), float64(m.scale)
	for i, r := range m.links {
		prices[i] = int64(math.Round(scale * max(-m.mostPrice, min(m.lp.Value(i), m.mostPrice))))
		if r.Relation == flat.AtMost {
			prices[i] = max(prices[i], 0)
		}
		bound -= prices[i] * r.Constant
	}
	rated := collect.Map(m.classes, func(c *class) float64 { return m.lp.Value(c.column) })
	result = solved
	for i, c := range m.classes {
		b := c.blocks[0]
		pattern, cost := m.cheapest(b, prices, stop)
		if pattern == nil {
			return 0, failed
		}
		bound += int64(len(c.blocks)) * cost
		overrated := len(c.known) == 0 || float64(cost)/scale < rated[i]-pricingTolerance*(1+math.Abs(rated[i]))
		if overrated && m.addRow(c, pattern) {
			b.patterns, result = append(b.patterns, pattern), unfinished
		}
	}
	return m.offset + m.step*ir.CeilDiv(ir.CeilDiv(bound, m.scale), m.step), result
}

// cheapest returns a block's best pattern at the prices, and its scaled cost; or nil if that takes too long.
func (m *master) cheapest(b *block, prices []int64, stop *atomic.Bool) (pattern []int64, cost int64) {
	terms := make([]flat.Term, len(b.vars))
	for i, x := range b.vars {
		terms[i] = flat.Term{Coef: m.scale * b.costs[i], Var: x}
		for _, e := range b.entries[i] {
			terms[i].Coef += prices[e.link] * e.coef
		}
	}
	p := newProblem(m.e, flat.Sum{Terms: terms}, b.row)
	for !p.isDone() {
		if p.tooLarge() || stop.Load() {
			return nil, 0
		}
		m.e.Charge(stateWork * p.step())
	}
	pattern = p.values(m.e)
	if len(pattern) == 0 {
		pattern = []int64{strategy.Cheapest(m.e, terms[0])}
	}
	return pattern, p.cost - p.best.profit
}

// uses returns the patterns that the solved master gives to open knapsacks. Each has as many
// blocks as use it whole, and at least one.
func (m *master) uses() (uses []use) {
	for _, dual := range m.lp.Duals(nil) {
		u, times := m.rows[dual.Index], -dual.Value
		b := u.blocks[0]
		if len(b.row.Terms) > 0 && times > 0 && slices.ContainsFunc(b.vars, func(x flat.Var) bool { return !m.e.Fixed(x) }) {
			whole := max(1, min(int(times+pricingTolerance), len(u.blocks)))
			uses = append(uses, use{u.blocks[:whole], u.pattern, times})
		}
	}
	return uses
}
