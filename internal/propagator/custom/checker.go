package custom

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Checker enforces any global by its definition. It waits until at most one variable is
// unassigned, and then tries that one's values.
func Checker(net *engine.Network, global constraint.Global[engine.Var]) {
	c, places := &checker{cost: 10}, map[engine.Var]int{}
	c.body = constraint.Convert(global, func(x engine.Var) *ir.Expr {
		if _, seen := places[x]; !seen {
			places[x], c.vars = len(c.vars), append(c.vars, x)
		}
		c.cost += 10
		return ir.Var(places[x])
	})
	net.Add(c)
}

type checker struct {
	vars    []engine.Var
	body    ir.Body
	cost    int // of one evaluation
	values  []int64
	pair    propagator.OpenPair
	settled engine.Cell // 1 once every tuple left is known to hold
}

func (c *checker) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Costly)
	s.Cost(1)
	s.Wake(engine.Assigned, c.vars...)
}

func (c *checker) Instance(e *engine.Store) engine.Propagator {
	p := *c
	p.values, p.settled = make([]int64, len(c.vars)), e.NewCells(1)
	return &p
}

func (p *checker) Propagate(e *engine.Store) bool {
	if e.Get(p.settled) != 0 {
		return true
	}
	last, several := p.pair.Find(e, len(p.vars), func(i int) bool { return !e.Fixed(p.vars[i]) })
	if several {
		return true
	}
	for i, x := range p.vars {
		p.values[i] = e.Min(x)
	}
	why := e.Because(int32(last))
	if last < 0 {
		e.Charge(p.cost)
		return p.body.Holds(p.values) || e.Fail(why)
	}
	x := p.vars[last]
	if e.Size(x) > checkerSmall {
		return p.shave(e, last, e.Min) && p.shave(e, last, e.Max)
	}
	for v := e.Min(x); v <= e.Max(x) && !e.Stopped(); v = e.Next(x, v) {
		if !p.allows(e, last, v) && !e.Remove(x, v, why) {
			return false
		}
	}
	e.Put(p.settled, 1)
	return true
}

func (p *checker) allows(e *engine.Store, i int, v int64) bool {
	e.Charge(p.cost)
	p.values[i] = v
	return p.body.Holds(p.values)
}

func (p *checker) shave(e *engine.Store, i int, bound func(engine.Var) int64) bool {
	x := p.vars[i]
	for step := 0; step < checkerSteps && !e.Stopped() && !p.allows(e, i, bound(x)); step++ {
		if !e.Remove(x, bound(x), e.Because(int32(i))) {
			return false
		}
	}
	return true
}

// Explain cites the state of the scope, but for the variable that was filtered.
func (p *checker) Explain(past *engine.Past, _ engine.Lit, last int32) {
	for i, x := range p.vars {
		if i != int(last) {
			past.CiteBounds(x)
		}
	}
}
