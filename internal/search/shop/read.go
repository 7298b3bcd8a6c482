package shop

import (
	"cmp"
	"maps"
	"slices"

	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/shape"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// reader makes a shop of a model's machines and precedences. It learns what follows from
// a mode by propagating it, so it does not matter how the choice of modes is written.
type reader struct {
	*shop
	graph     *structure.Schedule
	choices   *engine.Engine
	variables map[flat.Var]int // the problem's
	numbers   map[flat.Var]int // the operation of each start
	ending    []*mode          // those that lead to the makespan
}

// use is a place of an operation on a machine.
type use struct {
	*structure.Resource
	machine, slot int
}

// read returns nil unless some operation leads to the makespan.
func read(env *strategy.Env, p *compile.Program) *shop {
	all := p.Structure.Stated()
	machines := slices.DeleteFunc(slices.Clone(all), func(r *structure.Resource) bool { return !r.Unary })
	slices.SortStableFunc(machines, func(a, b *structure.Resource) int { return cmp.Compare(len(b.Tasks), len(a.Tasks)) })
	r := &reader{shop: &shop{}, graph: p.Structure.Schedule(), variables: shape.Variables(p), numbers: map[flat.Var]int{}}
	r.partial = r.graph.Cyclic || len(machines) < len(all)
	uses := map[flat.Var][]use{}
	for k, m := range machines {
		r.changeovers = append(r.changeovers, m.Changeovers)
		for slot, t := range m.Tasks {
			uses[t.Start] = append(uses[t.Start], use{m, k, slot})
		}
	}
	starts := structure.Starts(machines)
	if len(starts) == 0 || env.Optional && 2*len(starts) < len(p.Starts) { // it would see little of the problem
		return nil
	}
	r.choices = choicesOf(env, p, r.graph)
	if r.choices == nil {
		return nil
	}
	for _, x := range starts {
		r.addOperation(x, uses[x])
	}
	for _, x := range starts {
		if o, isOperation := r.numbers[x]; isOperation {
			r.follow(o, x, machines)
		}
	}
	// A constant in the cost may have shortened all tails alike.
	var shift int64
	for _, m := range r.ending {
		shift = max(shift, m.length-m.tail)
	}
	for _, m := range r.ending {
		m.tail += shift
	}
	if len(r.ending) == 0 || r.choices.Stopped() {
		return nil
	}
	return r.shop
}

// choicesOf returns an engine for the items that mention no time, or nil if it fails.
func choicesOf(env *strategy.Env, p *compile.Program, graph *structure.Schedule) *engine.Engine {
	isTime := make([]bool, len(p.Flat.Domains))
	for _, x := range graph.Times {
		isTime[x] = !p.Flat.Fixed(x)
	}
	untimed := (&compile.Plan{Problem: p.Problem, Model: p.Flat.Ignoring(isTime)}).Compile(compile.ForMAC, env.Stop)
	if untimed == nil {
		return nil
	}
	e := env.NewSymmetricEngine(untimed)
	if !e.Propagate() {
		return nil
	}
	return e
}

// addOperation gives an operation the first machine that it is sure to take, or else a mode for each that it may.
func (r *reader) addOperation(start flat.Var, uses []use) {
	e := r.choices
	sure := slices.IndexFunc(uses, func(u use) bool { return u.Demand(u.Tasks[u.slot], e.Min) > 0 })
	if sure >= 0 {
		r.partial = r.partial || len(uses) > 1
		uses = uses[sure : sure+1]
	}
	variable, named := r.variables[start]
	op := operation{start: variable, release: e.Min(start)}
	for _, u := range uses {
		t := u.Tasks[u.slot]
		if r.choose(u.Resource, t) && e.Min(t.Length) <= longestPeriod {
			op.modes = append(op.modes, mode{machine: u.machine, slot: u.slot, length: e.Min(t.Length), choice: r.chosen()})
		}
		e.Backtrack(0)
	}
	if !named || len(op.modes) == 0 || max(op.release, -op.release) > longestPeriod {
		r.partial = true
		return
	}
	r.numbers[start], r.operations = len(r.operations), append(r.operations, op)
}

// choose puts a task on its machine, as short as it can be, on a new level.
func (r *reader) choose(machine *structure.Resource, t flat.Task) bool {
	e := r.choices
	e.Push()
	ok := e.SetMin(t.Length, 1, engine.Given())
	if ok && t.Optional {
		ok = e.SetMin(t.Present, 1, engine.Given())
	}
	if ok && machine.Capacity != flat.NoVar {
		ok = e.SetMin(t.Height, 1, engine.Given())
	}
	return ok && e.Propagate() && e.SetMax(t.Length, e.Min(t.Length), engine.Given()) && e.Propagate()
}

// chosen returns the variables of the problem that choose has fixed.
func (r *reader) chosen() (choice []ir.Assignment) {
	for _, changed := range r.choices.ChangedAbove(0) {
		if variable, named := r.variables[changed.Var]; named && r.choices.Fixed(changed.Var) {
			choice = append(choice, ir.Assignment{Var: variable, Value: r.choices.Min(changed.Var)})
		}
	}
	return choice
}

// follow gives an operation its tails, and its precedences to other operations.
func (r *reader) follow(o int, start flat.Var, machines []*structure.Resource) {
	op, lags := &r.operations[o], map[int][]int64{}
	for k := range op.modes {
		m := &op.modes[k]
		r.choose(machines[m.machine], machines[m.machine].Tasks[m.slot])
		distances := map[flat.Var]int64{start: 0}
		r.walk(start, distances)
		r.choices.Backtrack(0)
		for x, distance := range distances {
			if x == r.graph.Makespan {
				m.tail, r.ending = distance, append(r.ending, m)
			}
			if next, isOperation := r.numbers[x]; isOperation && next != o && distance >= 0 {
				if lags[next] == nil {
					lags[next] = slices.Repeat([]int64{1}, len(op.modes))
				}
				lags[next][k] = max(distance, 1)
			}
		}
	}
	for _, next := range slices.Sorted(maps.Keys(lags)) {
		op.after = append(op.after, precedence{next, lags[next]})
		r.operations[next].before = append(r.operations[next].before, precedence{o, lags[next]})
	}
}

// walk extends the longest paths from a time, as far as the next operations.
func (r *reader) walk(from flat.Var, distances map[flat.Var]int64) {
	for _, p := range r.graph.Leaving[from] {
		distance := distances[from] + p.Least(r.choices)
		if known, reached := distances[p.After]; reached && known >= distance || max(distance, -distance) > longestPeriod {
			continue
		}
		distances[p.After] = distance
		if _, isOperation := r.numbers[p.After]; !isOperation && !r.choices.Stopped() {
			r.walk(p.After, distances)
		}
	}
}
