package lift

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// Neighbours finds machines whose set-ups are written as a circuit of their tasks, with a row for each
// arc. It states them with the task before each, from which the successors then follow. A model with
// one machine is left as it is, for that is a route. It is for local search.
func Neighbours(p *edit.Editor) {
	r := &neighbours{cycles: findCycles(p), machinesOf: map[flat.Var][]*flat.Disjunctive{}, orders: map[int]*order{}, slotOf: map[flat.Var]stop{}}
	machines := 0
	for _, g := range p.Globals {
		if b, isMachine := g.Body.(*flat.Disjunctive); isMachine && b.Changeovers == nil && !g.Implied {
			machines++
			for _, t := range b.Tasks {
				r.machinesOf[t.Start] = append(r.machinesOf[t.Start], b)
			}
		}
	}
	if machines < 2 || len(r.all) == 0 {
		return
	}
	r.findTimes()
	r.findNegations()
	implied, idle := findImplications(p), make([]bool, len(p.Rows))
	for k, c := range r.all {
		if c.nodes <= mostChanging {
			r.readCycle(k, r.findSetups(findLinks(implied, c.successors)), idle)
		}
	}
	p.DropRows(idle)
	r.rewrite(r.restate)
	r.dropImplied()
	r.dropGone()
}

type neighbours struct {
	*cycles
	machinesOf map[flat.Var][]*flat.Disjunctive // by start
	negated    map[flat.Var]flat.Var            // by a Boolean that only globals mention: the one that is its negation
	times      map[flat.Var]moment
	orders     map[int]*order    // by cycle
	slotOf     map[flat.Var]stop // by predecessor
}

// moment is a start plus an offset and a length, which may be Zero.
type moment struct {
	start, length flat.Var
	offset        int64
}

// order is the predecessors on a cycle, by slot. The last slot is the idle machine.
type order struct {
	slots    []int // by node
	previous []flat.Var
	present  []flat.Lit // on one of its machines
}

// setup says that under an arc, a task starts no sooner than a moment.
type setup struct {
	arc
	after moment
	start flat.Var
	row   int32
}

// findTimes reads the equations that make a variable a start plus something, such as an end.
func (r *neighbours) findTimes() {
	r.times = map[flat.Var]moment{}
	for x := range r.machinesOf {
		r.times[x] = moment{start: x}
	}
	isStart := func(x flat.Var) bool { return r.machinesOf[x] != nil }
	for end, row := range newMachines(r.Editor).findEnds(isStart) {
		sum := row.SolvedFor(flat.Term{Coef: 1, Var: end})
		at := slices.IndexFunc(sum.Terms, func(t flat.Term) bool { return isStart(t.Var) })
		if len(sum.Terms) > 2 || slices.ContainsFunc(sum.Terms, func(t flat.Term) bool { return t.Coef != 1 }) {
			continue
		}
		m := moment{start: sum.Terms[at].Var, offset: sum.Offset}
		if len(sum.Terms) == 2 {
			m.length = sum.Terms[1-at].Var
		}
		r.times[end] = m
	}
}

// findSetups takes the links that keep a start after another time.
func (r *neighbours) findSetups(links []link) (setups []setup) {
	for _, l := range links {
		for side := 0; side < 2 && l.within.Hi < constraint.Unbounded; side++ {
			before, knowsBefore := r.times[l.plus]
			after, knowsAfter := r.times[l.minus]
			if knowsBefore && knowsAfter && after.length == flat.Zero {
				before.offset -= l.within.Hi + after.offset
				setups = append(setups, setup{l.arc, before, after.start, l.row})
				if l.within.Lo > -constraint.Unbounded {
					setups[len(setups)-1].row = noRow
				}
			}
			l.plus, l.minus, l.within = l.minus, l.plus, l.within.Negated()
		}
	}
	return setups
}

// readCycle states each machine whose tasks are the nodes of a cycle, but for one.
func (r *neighbours) readCycle(k int, setups []setup, idle []bool) {
	byMachine := map[*flat.Disjunctive][]setup{}
	var machines []*flat.Disjunctive
	for _, s := range setups {
		for _, b := range r.machinesOf[s.start] {
			if len(b.Tasks) != r.all[k].nodes-1 || !slices.Contains(r.machinesOf[s.after.start], b) {
				continue
			}
			if byMachine[b] == nil {
				machines = append(machines, b)
			}
			byMachine[b] = append(byMachine[b], s)
		}
	}
	for _, b := range machines {
		if tasks := r.tasksByNode(k, b, byMachine[b]); tasks != nil && !r.gone[b] {
			r.stateMachine(k, b, tasks, byMachine[b], idle)
		}
	}
}

// tasksByNode returns the task that the set-ups put at each node, or nil if they disagree or if a
// task is not absent just where its node is left out. The idle machine has the start NoVar.
func (r *neighbours) tasksByNode(k int, b *flat.Disjunctive, setups []setup) []flat.Task {
	c, byStart := r.all[k], map[flat.Var]flat.Task{}
	for _, t := range b.Tasks {
		byStart[t.Start] = t
	}
	if len(byStart) < len(b.Tasks) {
		return nil
	}
	tasks := slices.Repeat([]flat.Task{{Start: flat.NoVar}}, c.nodes)
	for _, s := range r.forward(byStart, setups) {
		tasks[s.from], tasks[s.to] = byStart[s.after.start], byStart[s.start]
	}
	for node, t := range tasks {
		if t.Start != flat.NoVar && r.Min(t.Length) >= 0 && r.isPresence(t, flat.NE(c.next[node], c.loop(node))) {
			delete(byStart, t.Start)
		}
	}
	if len(byStart) > 0 || !slices.ContainsFunc(tasks, func(t flat.Task) bool { return t.Start == flat.NoVar }) {
		return nil
	}
	return tasks
}

// forward returns the set-ups that leave time for the earlier task. An equation gives others too.
func (r *neighbours) forward(byStart map[flat.Var]flat.Task, setups []setup) []setup {
	return slices.DeleteFunc(slices.Clone(setups), func(s setup) bool { return r.timeOf(byStart[s.after.start], s) < 0 })
}

// timeOf returns the least time that a set-up leaves after the end of a task.
func (r *neighbours) timeOf(t flat.Task, s setup) int64 {
	if s.after.length == t.Length {
		return s.after.offset
	}
	return s.after.offset + r.Min(s.after.length) - r.Max(t.Length)
}

func (r *neighbours) isPresence(t flat.Task, visited flat.Lit) bool {
	visited, _ = r.AsValue(visited)
	if !t.Optional || r.Fixed(t.Present) {
		return r.Entails(visited) && (!t.Optional || r.Min(t.Present) == 1)
	}
	present := r.presence(t)
	if !present.Accepts(1) {
		visited = visited.Not()
	}
	return slices.Contains(r.meanings[present.Var], visited)
}

// presence returns the literal by which other items speak of a task's presence.
func (r *neighbours) presence(t flat.Task) flat.Lit {
	if !t.Optional {
		return flat.True()
	}
	if other, isNegation := r.negated[t.Present]; isNegation {
		return r.Normal(flat.LE(other, 0))
	}
	return r.Normal(flat.GE(t.Present, 1))
}

func (r *neighbours) findNegations() {
	r.negated = map[flat.Var]flat.Var{}
	for i := range r.Rows {
		row := &r.Rows[i]
		for k := 0; len(row.Terms) == 2 && k < 2; k++ {
			if x := row.Terms[k].Var; r.Substituted[x] && r.ExactlyOne(row) {
				r.negated[x] = row.Terms[1-k].Var
			}
		}
	}
}

func (r *neighbours) stateMachine(k int, b *flat.Disjunctive, tasks []flat.Task, setups []setup, idle []bool) {
	home := slices.IndexFunc(tasks, func(t flat.Task) bool { return t.Start == flat.NoVar })
	if r.orders[k] == nil {
		r.orders[k] = r.newOrder(k, home, tasks)
	}
	o, nodes := r.orders[k], len(tasks)
	if o.slots[home] != nodes-1 {
		return
	}
	machine := &constraint.Setups[flat.Var]{
		Tasks: slices.Delete(slices.Clone(tasks), home, home+1), Previous: slices.Clone(o.previous),
		Times: &ir.Tuples{Arity: nodes, Cells: make([]int64, nodes*nodes)},
	}
	machine.From = slices.Min(collect.Map(machine.Tasks, func(t flat.Task) int64 { return r.Min(t.Start) }))
	for _, s := range setups {
		t := tasks[s.from]
		time := r.timeOf(t, s)
		if t.Start != s.after.start || tasks[s.to].Start != s.start || time < 0 {
			continue
		}
		cell := &machine.Times.Row(o.slots[s.from])[o.slots[s.to]]
		*cell = max(*cell, time)
		if s.row != noRow && (s.after.length == t.Length || r.Fixed(s.after.length) && r.Fixed(t.Length)) {
			idle[s.row] = true
		}
	}
	r.readFirstSetups(r.all[k], home, tasks, o, machine)
	if slices.Max(machine.Times.Cells) == 0 {
		machine.Times = nil
	}
	r.gone[b] = true
	r.AddGlobal(flat.NoOrigin, machine)
}

// readFirstSetups takes the least start of a task that comes first.
func (r *neighbours) readFirstSetups(c *cycle, home int, tasks []flat.Task, o *order, machine *constraint.Setups[flat.Var]) {
	for _, clause := range r.Clauses {
		for side := 0; len(clause.Lits) == 2 && side < 2; side++ {
			if clause.Lits[side].Var != c.next[home] {
				continue
			}
			first, isValue := r.AsValue(clause.Lits[side].Not())
			bound := clause.Lits[1-side]
			if node := first.Value - c.base; isValue && first.Op == flat.OpEQ && tasks[node].Start == bound.Var && (bound.Op == flat.OpGE || bound.Op == flat.OpEQ) {
				cell := &machine.Times.Row(len(tasks) - 1)[o.slots[node]]
				*cell = max(*cell, bound.Value-machine.From)
			}
		}
	}
}
