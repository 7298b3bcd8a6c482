package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// mostCircuits is how many circuits have their links read, at a pass over the model each.
const mostCircuits = 128

// cycle is a circuit that the model does not state as lists.
type cycle struct {
	successors
	body *constraint.Circuit[flat.Var]
}

func (c *cycle) loop(node int) int64 { return c.base + int64(node) }

// stop is a node of one of several cycles.
type stop struct{ cycle, node int }

// cycles is those of a model, with the literals that speak of their arcs.
type cycles struct {
	*edit.Editor
	all      []*cycle
	stopOf   map[flat.Var]stop       // by successor
	meanings map[flat.Var][]flat.Lit // by Boolean: the literals on successors that it is the truth of
	gone     map[flat.Body]bool
}

// HasCircuit reports whether a model has one that a lift may read.
func HasCircuit(m *flat.Model) bool {
	return slices.ContainsFunc(m.Globals, func(g flat.Global) bool {
		_, is := g.Body.(*constraint.Circuit[flat.Var])
		return is
	})
}

// findCycles leaves out a circuit that shares a successor with an earlier one.
func findCycles(p *edit.Editor) *cycles {
	r := &cycles{Editor: p, stopOf: map[flat.Var]stop{}, meanings: map[flat.Var][]flat.Lit{}, gone: map[flat.Body]bool{}}
	if !HasCircuit(p.Model) {
		return r
	}
	taken := findListed(p)
	for _, g := range p.Globals {
		b, isCircuit := g.Body.(*constraint.Circuit[flat.Var])
		if !isCircuit || g.Implied || len(r.all) == mostCircuits {
			continue
		}
		c, nodes := &cycle{successors{slices.Clone(b.Next), b.Base, len(b.Next)}, b}, ir.Range(b.Base, b.Base+int64(len(b.Next))-1)
		isOdd := func(x flat.Var) bool {
			repeated := taken[x] && !p.Fixed(x)
			taken[x] = true
			return repeated || len(flat.Without(p.Domains[x], nodes)) > 0
		}
		if slices.ContainsFunc(c.next, isOdd) {
			continue
		}
		for node, x := range c.next {
			if !p.Fixed(x) {
				r.stopOf[x] = stop{len(r.all), node}
			}
		}
		r.all = append(r.all, c)
	}
	for _, ind := range p.Indicators {
		l, _ := p.AsValue(ind.Lit)
		if _, isSuccessor := r.stopOf[l.Var]; isSuccessor && p.Boolean(ind.Var) {
			r.meanings[ind.Var] = append(r.meanings[ind.Var], l)
		}
	}
	return r
}

// findListed returns the operands of the globals that state routes.
func findListed(p *edit.Editor) map[flat.Var]bool {
	listed := map[flat.Var]bool{}
	for _, g := range p.Globals {
		if _, is := g.Body.(constraint.Composite); is {
			g.Body.EachOperand(func(x *flat.Var) { listed[*x] = true })
		}
	}
	return listed
}

// says reports whether a literal is x = v, and whether it is either that or x != v.
func says(p *edit.Editor, l flat.Lit, v int64) (equal, either bool) {
	own, value := p.Normal(l), p.Normal(flat.EQ(l.Var, v))
	return own == value, own.Var != flat.Zero && (own == value || own == value.Not())
}

// onlyValue returns the value that a literal leaves its variable, if that is one.
func onlyValue(p *edit.Editor, l flat.Lit) (v int64, isOne bool) {
	values := p.Domains[l.Var].Intersect(flat.Accepted(l))
	if values.Size() != 1 {
		return 0, false
	}
	return values.Min(), true
}

// rewrite offers each literal on a successor, in the indicators too.
func (r *cycles) rewrite(visit func(l *flat.Lit, at stop)) {
	each := func(l *flat.Lit) {
		if at, isSuccessor := r.stopOf[l.Var]; isSuccessor {
			before := *l
			visit(l, at)
			if *l != before {
				r.Touch(l.Var)
			}
		}
	}
	r.EachLiteral(each)
	for i := range r.Indicators {
		each(&r.Indicators[i].Lit)
	}
}

// dropGone drops the globals that are gone, and what says that the successors of such a circuit differ.
func (r *cycles) dropGone() {
	isImplied := func(b *flat.AllDifferent) bool {
		stops := map[stop]bool{}
		return !slices.ContainsFunc(b.List, func(x flat.Shifted) bool {
			at, isSuccessor := r.stopOf[x.Var]
			repeated := stops[at]
			stops[at] = true
			return !isSuccessor || repeated || x.Offset != 0 || at.cycle != r.stopOf[b.List[0].Var].cycle || !r.gone[r.all[at.cycle].body]
		})
	}
	r.Globals = edit.Sift(r.Editor, r.Globals, func(_ int, g *flat.Global) bool {
		b, isDifferent := g.Body.(*flat.AllDifferent)
		return !r.gone[g.Body] && (!isDifferent || !isImplied(b))
	})
}
