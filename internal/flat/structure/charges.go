package structure

import (
	"math"
	"slices"
	"sort"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// timing is a function of an activity's mode and start.
type timing = func(mode int, start int64) int64

// charges expresses variables as functions of single activities.
type charges struct {
	*scheduleReader
	known map[flat.Var]*charge // nil for a variable that is none, or is being looked at
}

// charge is a function of one activity, or a constant, which is nobody's.
type charge struct {
	of       timing
	activity int
	timed    bool // it depends on the start
	leaves   int  // of its tree, if it is joined from others
}

// readCost gives each activity the terms of the cost that are functions of it.
func (r *scheduleReader) readCost() {
	c, cost := &charges{r, map[flat.Var]*charge{}}, r.structure.Cost()
	terms := cost.Terms
	if len(terms) == 1 && c.variable(terms[0].Var) == nil {
		terms = cost.Floor.Terms
	}
	timed := make([][]flat.Term, len(r.Activities))
	for _, t := range terms {
		switch f := c.variable(t.Var); {
		case f == nil:
			r.Rest = append(r.Rest, t)
		case f.timed:
			timed[f.activity] = append(timed[f.activity], t)
		case f.activity != nobody:
			modes := r.Activities[f.activity].Modes
			for k := range modes {
				modes[k].Cost += t.Coef * f.of(k, 0)
			}
		}
	}
	charged := 0
	for a, terms := range timed {
		if len(terms) == 0 {
			continue
		}
		activity := &r.Activities[a]
		activity.Cost, _ = c.total(flat.Sum{Terms: terms})
		activity.findDueDates()
		charged++
		r.Makespan = a
	}
	if charged != 1 || r.Activities[r.Makespan].Early {
		r.Makespan = -1
	}
	for x, isGuard := range r.isGuard {
		if isGuard && r.owner[x] == nobody && r.guarded(flat.Var(x)) != nobody {
			c.variable(flat.Var(x)) // so that the activity assigns it
		}
	}
}

func (a *Activity) findDueDates() {
	for k := range a.Modes {
		mode := &a.Modes[k]
		first, last := mode.Starts.Min(), mode.Starts.Max()
		cost := func(start int64) int64 { return a.Cost(k, min(start, last)) }
		rises := func(t int64) bool { return cost(t+1) > cost(first) }
		if min(cost(first+1), cost(last)) < cost(first) {
			a.Early, rises = true, func(t int64) bool { return cost(t+1) > cost(t) }
		}
		mode.Due = first + int64(sort.Search(int(last-first), func(i int) bool { return rises(first + int64(i)) }))
		mode.Weight = cost(mode.Due+1) - cost(mode.Due)
	}
}

// variable returns x as a function, or nil.
func (c *charges) variable(x flat.Var) *charge {
	f, seen := c.known[x]
	if !seen {
		c.known[x] = nil
		f = c.find(x)
		c.known[x] = f
	}
	return f
}

func constantCharge(v int64) *charge {
	return &charge{of: func(int, int64) int64 { return v }, activity: nobody}
}

func (c *charges) find(x flat.Var) *charge {
	if c.m.Fixed(x) {
		return constantCharge(c.m.Min(x))
	}
	if a := int(c.owner[x]); a != nobody {
		modes, column := c.Activities[a].Modes, c.column[x]
		of := func(k int, start int64) int64 { return modes[k].values[column].at(&modes[k], start) }
		return &charge{of: of, activity: a, timed: !c.isChoice(x)}
	}
	if f := c.defined(x); f != nil {
		return f
	}
	f := c.determined(x)
	if f != nil && f.activity != nobody {
		c.Activities[f.activity].derived = append(c.Activities[f.activity].derived, derived{x, f.of})
	}
	return f
}

// join returns a function of others, unless one of those is nil, they are of several
// activities, or it would take too long to evaluate.
func join(of timing, parts ...*charge) *charge {
	joined := &charge{of: of, activity: nobody}
	for _, f := range parts {
		if f == nil || f.activity != nobody && joined.activity != nobody && f.activity != joined.activity {
			return nil
		}
		joined.activity, joined.timed = max(joined.activity, f.activity), joined.timed || f.timed
		joined.leaves += max(f.leaves, 1)
	}
	if joined.leaves > mostLeaves {
		return nil
	}
	return joined
}

// then returns g of f.
func (f *charge) then(g func(int64) int64) *charge {
	return join(func(mode int, start int64) int64 { return g(f.of(mode, start)) }, f)
}

func (c *charges) sum(s flat.Sum) *charge {
	if len(s.Terms) > longestPrecedence {
		return nil
	}
	of, parts := c.total(s)
	return join(of, parts...)
}

// total returns a sum of any length as a function, which is of use only if its parts can be joined.
func (c *charges) total(s flat.Sum) (of timing, parts []*charge) {
	for _, t := range s.Terms {
		parts = append(parts, c.variable(t.Var))
	}
	return func(mode int, start int64) int64 {
		total := s.Offset
		for i, f := range parts {
			total += s.Terms[i].Coef * f.of(mode, start)
		}
		return total
	}, parts
}

func (c *charges) truth(l flat.Lit) *charge {
	return c.variable(l.Var).then(func(v int64) int64 { return oneIf(l.Accepts(v)) })
}

func greatest(parts []*charge) *charge {
	return join(func(mode int, start int64) int64 {
		top := int64(math.MinInt64)
		for _, f := range parts {
			top = max(top, f.of(mode, start))
		}
		return top
	}, parts...)
}

// defined follows the definition of x.
func (c *charges) defined(x flat.Var) *charge {
	if row := c.definitions.Equation(x); row != nil {
		return c.sum(row.SolvedFor(flat.Term{Coef: 1, Var: x}))
	}
	if l, isIndicator := c.definitions.Indicated(x); isIndicator {
		return c.truth(l)
	}
	var parts []*charge
	switch b := c.definitions.Global(x).(type) {
	case *flat.Lookup:
		return c.variable(b.Index.Var).then(func(v int64) int64 { return entryOf(b.Values, b.Index, v) })
	case *flat.Maximum:
		for _, v := range b.List {
			parts = append(parts, c.variable(v.Var).then(v.Of))
		}
		return greatest(parts).then(func(top int64) int64 { return sign(b.Result) * (top - b.Result.Offset) })
	case *flat.Element:
		index := c.variable(b.Index.Var)
		for _, y := range b.List {
			parts = append(parts, c.variable(y))
		}
		return join(func(mode int, start int64) int64 {
			return entryOf(parts, b.Index, index.of(mode, start)).of(mode, start)
		}, append(parts, index)...)
	case *flat.Operation:
		return c.expression(ir.Apply(b.Op, ir.Var(0), ir.Var(1)), []flat.Var{b.A, b.B})
	}
	return nil
}

func (c *charges) expression(e *ir.Expr, scope []flat.Var) *charge {
	var parts []*charge
	for _, x := range scope {
		parts = append(parts, c.variable(x))
	}
	return join(func(mode int, start int64) int64 {
		values := make([]int64, 0, 4)
		for _, f := range parts {
			values = append(values, f.of(mode, start))
		}
		v, _ := e.Eval(values)
		return v
	}, parts...)
}

// guard returns a Boolean, perhaps shifted, that is true wherever what it implies holds or, if it implies
// nothing, false wherever what its negation implies holds. One that ties activities is none.
func (c *charges) guard(x flat.Var) *charge {
	a := int(c.guarded(x))
	ofOthers := func(item flat.Item) bool {
		conditional := item.Kind == flat.InClause || item.Kind == flat.InRow && c.m.Rows[item.Index].When.Var == x
		return conditional && c.subject(item) != a
	}
	if a == nobody || slices.ContainsFunc(c.usesOf(x), ofOthers) {
		return nil
	}
	var truths []ir.Domain
	truth, least := flat.GE(x, c.m.Max(x)), c.m.Min(x)
	for k := range c.Activities[a].Modes {
		in := inMode{scheduleReader: c.scheduleReader, a: a, mode: &c.Activities[a].Modes[k]}
		set, some := in.implied(truth)
		if !some {
			set, some = in.implied(truth.Not())
			set = set.Complement()
		}
		if !some || in.unknown {
			return nil
		}
		truths = append(truths, set)
	}
	return &charge{of: func(mode int, start int64) int64 { return least + oneIf(truths[mode].Contains(start)) }, activity: a, timed: true}
}

// determined returns the value that other items give x: as a guard, by a formula or a table
// with it last, or else the least that the rows over it allow.
func (c *charges) determined(x flat.Var) *charge {
	if c.isGuard[x] && c.m.Max(x)-c.m.Min(x) == 1 {
		return c.guard(x)
	}
	floors := []*charge{constantCharge(c.m.Min(x))}
	for _, item := range c.fewUses(x) {
		if item.Kind == flat.InGlobal {
			if f := c.listed(x, c.m.Globals[item.Index].Body); f != nil {
				return f
			}
		}
		if item.Kind != flat.InRow {
			continue
		}
		row := &c.m.Rows[item.Index]
		coefficient := flat.Coefficient(row.Terms, x)
		if row.Relation == flat.AtMost && coefficient == -1 || row.When != flat.True() && row.Relation == flat.Equal && max(coefficient, -coefficient) == 1 {
			floor, applies := c.sum(row.SolvedFor(flat.Term{Coef: 1, Var: x})), c.truth(row.When)
			floors = append(floors, join(func(mode int, start int64) int64 {
				if applies.of(mode, start) == 0 {
					return math.MinInt64
				}
				return floor.of(mode, start)
			}, floor, applies))
		}
	}
	if len(floors) == 1 {
		return nil
	}
	return greatest(floors)
}

// listed returns x as the last variable of a formula or a table that makes it a function of the others.
func (c *charges) listed(x flat.Var, body flat.Body) *charge {
	switch b := body.(type) {
	case *flat.Formula:
		last := len(b.Scope) - 1
		if e := b.Expr; b.Scope[last] == x && e.Op == ir.OpEq && e.Args[0].Op == ir.OpVar && e.Args[0].Value == int64(last) {
			mentions := false
			e.Args[1].EachVar(func(i int) { mentions = mentions || i == last })
			if !mentions {
				return c.expression(e.Args[1], b.Scope[:last])
			}
		}
	case *table:
		if len(b.List) != 3 || b.List[2] != x || b.Conflicts || slices.Contains(b.Tuples.Cells, ir.Star) {
			return nil
		}
		first, second, results := c.variable(b.List[0]), c.variable(b.List[1]), map[[2]int64]int64{}
		f := join(func(mode int, start int64) int64 {
			return results[[2]int64{first.of(mode, start), second.of(mode, start)}]
		}, first, second)
		for i := 0; f != nil && i < b.Tuples.Len(); i++ {
			row := b.Tuples.Row(i)
			if known, listed := results[[2]int64(row)]; listed && known != row[2] {
				return nil
			}
			results[[2]int64(row)] = row[2]
		}
		return f
	}
	return nil
}
