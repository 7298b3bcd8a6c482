package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

const (
	// mostChanging is the most tasks of a machine that is given a matrix of changeovers.
	mostChanging = 2000
	// mostSynonyms bounds the literals that are known to follow from a task's taking place.
	mostSynonyms = 8
	// A literal is shown to be false by one of mostReasons short clauses, in a chain of up to longestChain.
	mostReasons, longestChain = 4, 2
)

// switched is a variable that is amount where a literal holds, and else 0.
type switched struct {
	on     flat.Lit
	amount int64
}

type machines struct {
	*edit.Editor
	switches map[flat.Var]switched
	synonyms map[flat.Lit][]flat.Lit // each follows from its key
	places   map[flat.Var][]place    // by start
	reasons  map[flat.Lit][]*flat.Clause
	rows     map[flat.Lit]*flat.Row    // by condition
	lookups  map[flat.Var]*flat.Lookup // by result
}

// place is a task on a machine.
type place struct {
	global  *flat.Global
	task    int
	length  flat.Var
	longest int64
	given   []flat.Lit // what holds if it takes the machine
}

// Machines gives a machine the changeovers that are stated pair by pair, and makes optional
// each task whose length is a constant or else 0. It keeps every solution.
func Machines(p *edit.Editor) {
	var found []*flat.Global
	for i := range p.Globals {
		if _, isMachine := p.Globals[i].Body.(*flat.Disjunctive); isMachine {
			found = append(found, &p.Globals[i])
		}
	}
	if len(found) == 0 {
		return
	}
	m := newMachines(p)
	m.findSwitches()
	for _, g := range found {
		m.notePlaces(g)
	}
	eachEitherOr(p, m.findEnds(func(x flat.Var) bool { return m.places[x] != nil }), m.noteChangeovers)
	for _, g := range found {
		tasks := g.Body.(*flat.Disjunctive).Tasks
		for i, t := range tasks {
			if s, is := m.switches[t.Length]; is && !t.Optional {
				tasks[i] = flat.Task{Start: t.Start, Length: p.NewVar(ir.Range(s.amount, s.amount))}.When(m.boolean(s.on))
				p.Changes++
			}
		}
	}
}

func newMachines(p *edit.Editor) *machines {
	m := &machines{Editor: p, switches: map[flat.Var]switched{}, synonyms: map[flat.Lit][]flat.Lit{}, places: map[flat.Var][]place{}, lookups: map[flat.Var]*flat.Lookup{}}
	for _, g := range p.Globals {
		if b, isLookup := g.Body.(*flat.Lookup); isLookup {
			m.lookups[b.Result] = b
		}
	}
	return m
}

func (m *machines) boolean(l flat.Lit) flat.Var {
	if m.Boolean(l.Var) && l.Accepts(1) {
		return l.Var
	}
	b := m.NewVar(ir.Range(0, 1))
	m.Indicators = append(m.Indicators, flat.Indicator{Lit: l, Var: b, Origin: flat.NoOrigin})
	return b
}

// findSwitches reads indicators, equations with a variable of two values, and lookups with one entry that is not 0.
func (m *machines) findSwitches() {
	note := func(x flat.Var, on flat.Lit, amount int64) {
		m.Poll()
		positive, on := m.Normal(flat.GE(x, 1)), m.Normal(on)
		if amount > 0 && amount <= m.Max(x) && positive.Var != flat.Zero && on.Var != flat.Zero {
			m.switches[x] = switched{on, amount}
			m.synonyms[positive] = append(m.synonyms[positive], on)
			m.synonyms[positive.Not()] = append(m.synonyms[positive.Not()], on.Not())
		}
	}
	for _, ind := range m.Indicators {
		note(ind.Var, ind.Lit, 1)
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		for k := 0; r.IsEquation() && len(r.Terms) == 2 && k < 2; k++ {
			x, y := r.Terms[k], r.Terms[1-k]
			if !x.Unit() || m.Domains[y.Var].Size() != 2 {
				continue
			}
			at := func(v int64) int64 { return (r.Constant - y.Coef*v) * x.Coef }
			if lo, hi := m.Min(y.Var), m.Max(y.Var); at(lo) == 0 {
				note(x.Var, flat.EQ(y.Var, hi), at(hi))
			} else if at(hi) == 0 {
				note(x.Var, flat.EQ(y.Var, lo), at(lo))
			}
		}
	}
	nonzero := func(v int64) bool { return v != 0 }
	for _, g := range m.Globals {
		if b, isLookup := g.Body.(*flat.Lookup); isLookup {
			at := slices.IndexFunc(b.Values, nonzero)
			if at >= 0 && !slices.ContainsFunc(b.Values[at+1:], nonzero) {
				note(b.Result, flat.EQ(b.Index.Var, int64(at)-b.Index.Offset), b.Values[at])
			}
		}
	}
}

func (m *machines) notePlaces(g *flat.Global) {
	machine := g.Body.(*flat.Disjunctive)
	if machine.Changeovers != nil || len(machine.Tasks) > mostChanging {
		return
	}
	for i, t := range machine.Tasks {
		at := place{g, i, t.Length, m.Max(t.Length), []flat.Lit{m.Normal(flat.GE(t.Length, 1))}}
		if s, is := m.switches[t.Length]; is {
			at.longest = s.amount
		}
		if t.Optional {
			at.given = append(at.given, m.Normal(flat.GE(t.Present, 1)))
		}
		for k := 0; k < len(at.given) && len(at.given) < mostSynonyms; k++ {
			at.given = append(at.given, m.synonyms[at.given[k]]...)
		}
		m.places[t.Start] = append(m.places[t.Start], at)
	}
}

// findEnds returns the equations that make a variable a start plus something, by that variable.
func (m *machines) findEnds(isStart func(flat.Var) bool) map[flat.Var]*flat.Row {
	ends := map[flat.Var]*flat.Row{}
	for i := range m.Rows {
		r := &m.Rows[i]
		if !r.IsEquation() || len(r.Terms) > longestGap {
			continue
		}
		for _, sign := range [...]int64{1, -1} {
			start, end := structure.Widest(m.Model, r.Terms, sign), structure.Widest(m.Model, r.Terms, -sign)
			if isStart(start) && end != flat.NoVar && !isStart(end) {
				ends[end] = r
			}
		}
	}
	return ends
}

// noteChangeovers takes two gaps of which one holds, unless one of the literals does.
func (m *machines) noteChangeovers(there, back gap, unless []flat.Lit) {
	for _, a := range m.places[there.from] {
		for _, b := range m.places[back.from] {
			if a.global != b.global {
				continue
			}
			given := slices.Concat(a.given, b.given)
			forth, reverse := m.changeover(a, there, given), m.changeover(b, back, given)
			open := func(l flat.Lit) bool { return !m.refuted(l, given, longestChain) }
			if max(forth, reverse) <= 0 || slices.ContainsFunc(unless, open) {
				continue
			}
			machine := a.global.Body.(*flat.Disjunctive)
			if n := len(machine.Tasks); machine.Changeovers == nil {
				machine.Changeovers, a.global.Paired = &ir.Tuples{Arity: n, Cells: make([]int64, n*n)}, true
				m.Changes++
			}
			machine.Changeovers.Row(a.task)[b.task] = max(machine.Changeover(a.task, b.task), forth)
			machine.Changeovers.Row(b.task)[a.task] = max(machine.Changeover(b.task, a.task), reverse)
		}
	}
}

// changeover returns the least that a gap from a task exceeds its length by, where the given literals hold.
func (m *machines) changeover(from place, g gap, given []flat.Lit) int64 {
	time := g.length - from.longest
	for _, t := range g.terms {
		least, _ := m.Range(t)
		if t == (flat.Term{Coef: 1, Var: from.length}) {
			time += from.longest - least
		} else if v, known := m.value(t.Var, given); known {
			time += t.Coef*v - least
		}
	}
	return min(time, edit.HeavySize)
}

// values returns those of x that the given literals leave.
func (m *machines) values(x flat.Var, given []flat.Lit) ir.Domain {
	d := m.Domains[x]
	for _, l := range given {
		if l.Var == x {
			d = d.Intersect(flat.Accepted(l))
		}
	}
	return d
}

// value returns that of x, if the given literals fix it or the index of its lookup.
func (m *machines) value(x flat.Var, given []flat.Lit) (v int64, known bool) {
	d := m.values(x, given)
	if b := m.lookups[x]; b != nil {
		index := m.values(b.Index.Var, given).Intersect(ir.Range(-b.Index.Offset, int64(len(b.Values))-1-b.Index.Offset))
		if index.Size() == 1 {
			d = d.Intersect(ir.DomainOf(b.Values[index.Min()+b.Index.Offset]))
		}
	}
	if d.Size() != 1 {
		return 0, false
	}
	return d.Min(), true
}

// refuted reports whether the given literals make l false: at once, by breaking a row
// of two terms under it, or through a chain of short clauses.
func (m *machines) refuted(l flat.Lit, given []flat.Lit, chain int) bool {
	if slices.ContainsFunc(given, func(g flat.Lit) bool { return g.Var == l.Var }) {
		return len(m.values(l.Var, given).Intersect(flat.Accepted(l))) == 0
	}
	if m.reasons == nil {
		m.indexReasons()
	}
	if r := m.rows[l]; r != nil {
		x, knowsX := m.value(r.Terms[0].Var, given)
		y, knowsY := m.value(r.Terms[1].Var, given)
		sum := r.Terms[0].Coef*x + r.Terms[1].Coef*y
		if knowsX && knowsY {
			return r.Relation == flat.Differs && sum == r.Constant || r.Relation == flat.AtMost && sum > r.Constant
		}
	}
	return chain > 0 && slices.ContainsFunc(m.reasons[l.Not()], func(c *flat.Clause) bool {
		return !slices.ContainsFunc(c.Lits, func(other flat.Lit) bool { return other != l.Not() && !m.refuted(other, given, chain-1) })
	})
}

func (m *machines) indexReasons() {
	m.reasons, m.rows = map[flat.Lit][]*flat.Clause{}, map[flat.Lit]*flat.Row{}
	for i, c := range m.Clauses {
		m.Poll()
		for _, l := range c.Lits {
			if len(c.Lits) <= 3 && len(m.reasons[l]) < mostReasons {
				m.reasons[l] = append(m.reasons[l], &m.Clauses[i])
			}
		}
	}
	for i, r := range m.Rows {
		if r.Relation != flat.Equal && len(r.Terms) == 2 && m.places[r.Terms[0].Var] == nil {
			m.rows[r.When] = &m.Rows[i]
		}
	}
}
