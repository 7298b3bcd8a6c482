package model

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Quantity is something that builds up along a route, such as a load or the time.
type Quantity struct {
	// Step returns what a leg adds. It may be negative.
	Step func(from, to int) int
	// Window returns the least and greatest level at a place. The depot's holds both
	// when a vehicle leaves and when it returns.
	Window func(place int) (lo, hi int)
	// Waits lets a leg add more than its step, as when a vehicle waits for a window to open.
	Waits bool
}

// Levels is the variables of a [Quantity].
type Levels struct {
	routes         *Routes
	at, start, end []Expr
	spoiled        Expr // stands for each of them after a mistake
}

// Accumulate declares the arrays name, name_start and name_end for the levels of a
// quantity, and ties them to the routes. At a place that is left out, the level is
// the least of its window.
func (r *Routes) Accumulate(name string, q Quantity) *Levels {
	m, b := r.model, builder{name: "Accumulate", mistake: r.mistake}
	b.require(q.Step != nil && q.Window != nil, "needs a Step and a Window")
	lows, highs := make([]int, r.visits+1), make([]int, r.visits+1)
	for place := 0; place <= r.visits && b.mistake == nil; place++ {
		lows[place], highs[place] = q.Window(place)
		b.values([]int{lows[place], highs[place]})
		b.require(lows[place] <= highs[place], "has the empty window %d..%d at place %d", lows[place], highs[place], place)
	}
	if b.mistake != nil {
		m.handle().Reject(b.mistake)
		return &Levels{routes: r, spoiled: b.expr(nil)}
	}
	l := &Levels{
		routes: r, at: m.Ints(name, r.visits, slices.Min(lows), slices.Max(highs)),
		start: m.Ints(name+"_start", r.vehicles, lows[0], highs[0]), end: m.Ints(name+"_end", r.vehicles, lows[0], highs[0]),
	}
	m.addAt(m.callersLine(), Named(name, l.rules(&b, q, lows, highs)...))
	return l
}

func (l *Levels) rules(b *builder, q Quantity, lows, highs []int) []Constraint {
	r := l.routes
	leaving := slices.Concat(l.at, l.start)
	arriving := slices.Concat(l.at, l.end[r.vehicles-1:], l.end[:r.vehicles-1])
	c := &constraint.Accumulation[*ir.Expr]{Next: operands(b, r.next), Leaving: operands(b, leaving), Arriving: operands(b, arriving)}
	var rules []Constraint
	var rows [][]int64
	for node, next := range r.next {
		from, steps := r.place(node), b.within(r.legs(node, q.Step))
		rows = append(rows, steps)
		// Filtering sees only the least step, so the legs that no window allows are named.
		var possible []int
		for to, step := range steps {
			early, late := int64(lows[from])+step, int64(highs[from])+step
			if early <= int64(highs[r.place(to)]) && (q.Waits || late >= int64(lows[r.place(to)])) {
				possible = append(possible, to)
			}
		}
		rules = append(rules, In(next, possible...), Between(leaving[node], lows[from], highs[from]))
		if node < r.visits && r.optional[node] {
			rules = append(rules, Implies(Eq(next, node), Eq(l.at[node], lows[from])))
		}
	}
	c.Least = constraint.Matrices{constraint.MatrixOf(rows)}
	if !q.Waits {
		c.Most = c.Least
	}
	return append(rules, b.constraint("quantity", c))
}

// At returns the level on arrival at a place other than the depot, after any wait.
func (l *Levels) At(place int) Expr { return l.pick("At", "place", l.at, place, 1) }

// Start returns the level at which a vehicle leaves the depot.
func (l *Levels) Start(vehicle int) Expr { return l.pick("Start", "vehicle", l.start, vehicle, 0) }

// End returns the level at which a vehicle returns.
func (l *Levels) End(vehicle int) Expr { return l.pick("End", "vehicle", l.end, vehicle, 0) }

func (l *Levels) pick(name, what string, levels []Expr, n, first int) Expr {
	if levels == nil {
		return l.spoiled
	}
	if b := l.routes.checked(name, what, n, first, first+len(levels)-1); b.mistake != nil {
		return b.expr(nil)
	}
	return levels[n-first]
}
