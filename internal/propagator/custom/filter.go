package custom

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/engine"
)

// Post adds the propagators of a program's own global, and reports whether it is one.
func Post(net *engine.Network, global constraint.Global[engine.Var]) bool {
	c, is := global.(*constraint.Custom[engine.Var])
	if !is {
		return false
	}
	if c.Filter != nil {
		net.Add(&filter{Custom: c})
	}
	Checker(net, c)
	return true
}

// filter runs a program's function, to which it is the domains. Each change is
// explained by the state of the scope.
type filter struct {
	*constraint.Custom[engine.Var]
	e      *engine.Store
	failed bool // in this run; nothing more may change then
}

func (c *filter) Subscribe(s *engine.Subscriber) { s.Wake(engine.AnyChange, c.List...) }

func (c *filter) Instance(e *engine.Store) engine.Propagator { return &filter{Custom: c.Custom, e: e} }

func (p *filter) Propagate(e *engine.Store) bool {
	p.failed = false
	satisfiable := p.Filter(p)
	return !p.failed && (satisfiable || e.Fail(e.Because(0)))
}

func (p *filter) Min(i int) int64 { return p.e.Min(p.List[i]) }

func (p *filter) Max(i int) int64 { return p.e.Max(p.List[i]) }

func (p *filter) Has(i int, v int64) bool { return !p.e.IsTrue(engine.NE(p.List[i], v)) }

func (p *filter) SetMin(i int, v int64) bool { return p.set(engine.GE(p.List[i], p.near(i, v))) }

func (p *filter) SetMax(i int, v int64) bool { return p.set(engine.LE(p.List[i], p.near(i, v))) }

func (p *filter) Remove(i int, v int64) bool { return p.set(engine.NE(p.List[i], p.near(i, v))) }

// near keeps a number from the program within the engine's range.
func (p *filter) near(i int, v int64) int64 { return min(max(v, p.Min(i)-1), p.Max(i)+1) }

func (p *filter) set(l engine.Lit) bool {
	if !p.failed {
		p.failed = !p.e.Set(l, p.e.Because(0))
	}
	return !p.failed
}
