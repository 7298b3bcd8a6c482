package branch

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Weights is a weight for each variable in each constraint of the network.
type Weights struct {
	*Frame
	graph   *graph
	witness [][2]int32 // by constraint: two places in its scope that were unfixed
	initial float64
	bySlot  []float64
	total   []float64 // by variable
}

// NewWeights returns weights that all have the initial value.
func NewWeights(f *Frame, initial float64) *Weights {
	g := collect.Once(&f.Program.Net.Derived, func() *graph { return newGraph(f) })
	f.Engine.Poll()
	w := &Weights{Frame: f, graph: g, initial: initial, bySlot: make([]float64, len(g.partner)), total: f.Scores()}
	w.witness = slices.Repeat([][2]int32{{0, 1}}, f.Program.Net.Constraints())
	w.Reset()
	return w
}

// Reset gives every weight its initial value.
func (w *Weights) Reset() {
	for slot := range w.bySlot {
		w.Engine.Poll()
		w.bySlot[slot] = w.initial
	}
	for x := range w.total {
		w.Engine.Poll()
		w.total[x] = w.initial * float64(w.Constraints(engine.Var(x)))
	}
	w.Engine.Charge(len(w.bySlot)/2 + len(w.total))
}

// Divide shrinks every weight, but none below least.
func (w *Weights) Divide(by, least float64) {
	for x := range w.total {
		w.total[x] = 0
		for slot := w.graph.firstSlot[x]; slot < w.graph.firstSlot[x+1]; slot++ {
			w.bySlot[slot] = max(w.bySlot[slot]/by, least)
			w.total[x] += w.bySlot[slot]
		}
	}
	w.Engine.Charge(len(w.bySlot) + len(w.total))
}

// Scope returns the variables that have a weight in constraint c.
func (w *Weights) Scope(c int) []engine.Var { return w.graph.scopes.of(int32(c)) }

// AddAt adds to the weight of variable i of Scope(c).
func (w *Weights) AddAt(c, i int, amount float64) {
	g := w.graph
	at := int(g.scopes.start[c]) + i
	w.bySlot[g.slotOf[at]] += amount
	w.total[g.scopes.vars[at]] += amount
}

// Add adds to the weight of every variable of constraint c.
func (w *Weights) Add(c int, amount float64) {
	for i := range w.Scope(c) {
		w.AddAt(c, i, amount)
	}
	w.Engine.Charge(2 * len(w.Scope(c)))
}

// Constraints returns the number of constraints on x.
func (w *Weights) Constraints(x engine.Var) int64 {
	return int64(w.graph.firstSlot[x+1] - w.graph.firstSlot[x])
}

// Bound returns a number that Degree(x) does not exceed, in constant time.
func (w *Weights) Bound(x engine.Var) float64 { return w.total[x] }

// Degree sums the weights of x in the constraints with another unfixed variable.
func (w *Weights) Degree(x engine.Var) float64 {
	g, e := w.graph, w.Engine
	from, to := g.firstSlot[x], g.firstSlot[x+1]
	weights, sum := w.bySlot[from:to], 0.0
	for i, y := range g.partner[from:to] {
		if y >= 0 {
			if !e.Fixed(y) {
				sum += weights[i]
			}
		} else if weights[i] != 0 && w.hasAnother(int32(^y), x) {
			sum += weights[i]
		}
	}
	e.Charge(2 + len(weights))
	return sum
}

// hasAnother reports whether constraint c has an unfixed variable besides x.
func (w *Weights) hasAnother(c int32, x engine.Var) bool {
	e, scope, witness := w.Engine, w.graph.scopes.of(c), &w.witness[c]
	a, b := scope[witness[0]], scope[witness[1]]
	if a != x && !e.Fixed(a) || b != x && !e.Fixed(b) {
		return true
	}
	stale := &witness[0]
	if a == x {
		stale = &witness[1]
	}
	at := int(*stale)
	for steps := range scope {
		at++
		if at == len(scope) {
			at = 0
		}
		if y := scope[at]; y != x && !e.Fixed(y) {
			*stale = int32(at)
			e.Charge(steps)
			return true
		}
	}
	e.Charge(len(scope))
	return false
}

// RankDegrees offers each variable with Degree + offset, over its domain's size if
// asked. The variable with the best bound goes first, so that few degrees are needed.
func (w *Weights) RankDegrees(vars []engine.Var, top *Top, offset float64, overSize bool) {
	e := w.Engine
	bound := func(x engine.Var) scored {
		if overSize {
			return scored{w.total[x] + offset, float64(e.Size(x)), x}
		}
		return scored{w.total[x] + offset, 1, x}
	}
	if len(vars) == 0 {
		return
	}
	likely := bound(vars[0])
	for _, x := range vars[1:] {
		if s := bound(x); s.beats(likely) {
			likely = s
		}
	}
	e.Charge(len(vars))
	top.Offer(likely.x, w.Degree(likely.x)+offset, likely.den)
	for _, x := range vars {
		if s := bound(x); s.beats(top.bar) && x != likely.x {
			top.Offer(x, w.Degree(x)+offset, s.den)
		}
	}
}

// Past is the variables that a decision in force has assigned. The papers call the
// others future variables, even those that propagation has left one value.
type Past struct {
	e     *engine.Engine
	first engine.Cell
}

// NewPast returns an empty set.
func NewPast(e *engine.Engine) Past { return Past{e, e.NewCells(e.Network().Vars())} }

// Note takes a step into account.
func (p Past) Note(step strategy.Step) {
	if x := step.Lit.Var; !step.Refutation && p.e.Fixed(x) {
		p.e.Put(p.first+engine.Cell(x), 1)
	}
}

// Has reports whether x is in the set.
func (p Past) Has(x engine.Var) bool { return p.e.Get(p.first+engine.Cell(x)) != 0 }
