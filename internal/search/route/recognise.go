package route

import (
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/shape"
)

// mostSteps bounds the nodes of expressions that recognising may visit.
const mostSteps = 1 << 27

// domains is what is known of the problem's variables.
type domains interface {
	Bounds(variable int) ir.Interval
	Has(variable int, value int64) bool
}

// reader makes a graph of a problem. It looks at each expression that has just one
// of the circuit's variables, and sees what is left of it for each successor.
type reader struct {
	graph    *graph
	domains  domains
	stop     *atomic.Bool
	nodeOf   map[int]int // by the circuit's variable
	links    []link
	arrivals map[int]int64 // the cost's coefficients on variables that are not of one arc
	steps    int
}

// several stands for more than one node.
const several = -2

// recognise returns nil unless the whole cost lies on the arcs of one circuit.
func recognise(p *ir.Problem, known domains, stop *atomic.Bool) *graph {
	for _, circuit := range fewCircuits(p) {
		r := &reader{domains: known, stop: stop, nodeOf: map[int]int{}, arrivals: map[int]int64{}}
		if g := r.read(p, circuit); g != nil {
			return g
		}
	}
	return nil
}

func (r *reader) read(p *ir.Problem, circuit *constraint.Circuit[*ir.Expr]) *graph {
	if !r.readCircuit(circuit) {
		return nil
	}
	kept := map[int64]bool{}
	for x := range r.nodeOf {
		kept[int64(x)] = true
	}
	m := shape.Read(p, kept)
	for _, test := range m.Tests {
		test = m.Expand(test)
		r.eachArc(test, func(a arc) { a.require(test) })
	}
	if !r.readCost(m.Cost()) || r.spent() {
		return nil
	}
	nodeOf := r.levelVariables()
	families := r.families(nodeOf)
	if len(r.arrivals) > 0 && !r.priceArrivals(nodeOf, families) {
		return nil
	}
	r.findDimensions(nodeOf, families)
	if len(r.graph.depots) == 0 || len(r.graph.visits) < 2 {
		return nil
	}
	return r.graph
}

func (r *reader) spent() bool { return r.steps > mostSteps || r.stop.Load() }

func (r *reader) readCircuit(c *constraint.Circuit[*ir.Expr]) bool {
	n := len(c.Next)
	g := &graph{nodes: n, base: c.Base, next: make([]int, n), given: make([]int, n), costs: make([]int64, n*n)}
	r.graph = g
	for from, e := range c.Next {
		_, repeated := r.nodeOf[int(e.Value)]
		switch {
		case e.Op == ir.OpConst:
			g.next[from], g.given[from] = none, int(e.Value-c.Base)
		case e.Op == ir.OpVar && !repeated:
			g.next[from], r.nodeOf[int(e.Value)] = int(e.Value), from
		default:
			return false
		}
		for to := range n {
			value := int64(to) + c.Base
			if e.Op == ir.OpConst && e.Value != value || e.Op == ir.OpVar && !r.domains.Has(int(e.Value), value) {
				arc{r, from, to}.ban()
			}
		}
	}
	return true
}

// nodeIn returns the node whose variable is in e, or none, or several.
func (r *reader) nodeIn(e *ir.Expr) int {
	found := none
	e.EachVar(func(x int) {
		r.steps++
		if node, is := r.nodeOf[x]; is && found == none {
			found = node
		} else if is && node != found {
			found = several
		}
	})
	return found
}

// eachArc visits the possible arcs on which e depends, and returns their tail.
func (r *reader) eachArc(e *ir.Expr, visit func(arc)) int {
	if r.spent() {
		return several
	}
	from := r.nodeIn(e)
	if from < 0 {
		return from
	}
	first, last := 0, r.graph.nodes-1
	if to, only := r.onlyHead(e); only {
		first, last = max(first, to), min(last, to)
	}
	for to := first; to <= last; to++ {
		if r.graph.cost(from, to) != forbidden {
			visit(arc{r, from, to})
		}
	}
	return from
}

// onlyHead recognises "next = j", and an implication from it. A model has one of
// those for every arc, and none says anything of the other arcs.
func (r *reader) onlyHead(e *ir.Expr) (to int, only bool) {
	if e.Op == ir.OpImp {
		e = e.Args[0]
	}
	if e.Op != ir.OpEq || len(e.Args) != 2 || e.Args[0].Op != ir.OpVar || e.Args[1].Op != ir.OpConst {
		return 0, false
	}
	_, only = r.nodeOf[int(e.Args[0].Value)]
	return int(max(min(e.Args[1].Value-r.graph.base, mostNodes), -1)), only
}

func (r *reader) readCost(cost *ir.Expr) bool {
	g, understood := r.graph, true
	ir.EachTerm(cost, 1, func(coefficient int64, term *ir.Expr) {
		from := r.eachArc(term, func(a arc) {
			value, known := a.number(term)
			total := &g.costs[a.from*g.nodes+a.to]
			*total += coefficient * value
			understood = understood && known && max(*total, -*total) < mostCost
		})
		if from == none {
			understood = r.noteArrival(coefficient, term) && understood
		}
		understood = understood && from != several
	})
	return understood
}

// noteArrival reports whether a term that is on no arc is a constant or a variable.
func (r *reader) noteArrival(coefficient int64, term *ir.Expr) bool {
	if _, constant := (arc{reader: r}).number(term); constant || coefficient == 0 {
		return true
	}
	if term.Op == ir.OpVar {
		r.arrivals[int(term.Value)] += coefficient
	}
	return term.Op == ir.OpVar
}
