package shop

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/shape"
)

const (
	none          = -1
	widestChoice  = 1 << 10 // of a variable that selects a mode
	mostSlots     = 2000    // of a machine with changeovers
	longestPeriod = 1 << 40
)

// domains is what is known of the problem's variables.
type domains interface {
	Bounds(variable int) ir.Interval
	Has(variable int, value int64) bool
}

// reader makes a shop of a problem. It learns what a constraint on two operations
// means by evaluating it, so it does not matter how that is written.
type reader struct {
	shop    *shop
	model   *shape.Model
	domains domains
	owner   map[int]int // the operation of each start, and of each variable that selects a mode
	sink    int         // the objective, if that is a variable of its own
	values  []int64     // scratch
	far     int64       // longer than any lag
}

// use is a place of an operation on a machine.
type use struct {
	machine  int
	length   *ir.Expr
	selector int // the one variable in length, or none
}

// recognise returns nil unless each operation takes one machine, and the objective is their last end.
func recognise(p *ir.Problem, known domains, stop *atomic.Bool) *shop {
	if !statesMachines(p) {
		return nil
	}
	machines, starts := machinesOf(p), map[int64]bool{}
	for _, m := range machines {
		for _, box := range m.Boxes {
			if box.Origin[0].Op != ir.OpVar {
				return nil
			}
			starts[box.Origin[0].Value] = true
		}
	}
	r := &reader{
		shop: &shop{machines: make([]machine, len(machines))}, model: shape.Read(p, starts), domains: known,
		owner: map[int]int{}, sink: none, values: make([]int64, len(p.Vars)),
	}
	if !r.readMachines(machines) || !r.readObjective() {
		return nil
	}
	for _, test := range r.model.Tests {
		if stop.Load() {
			return nil
		}
		r.readTest(r.model.Expand(test))
	}
	hasTail := func(o operation) bool { return o.modes[0].tail > 0 }
	if !slices.ContainsFunc(r.shop.operations, hasTail) {
		return nil
	}
	return r.shop
}

func (r *reader) readMachines(machines []*constraint.NoOverlap[*ir.Expr]) bool {
	var uses [][]use // by operation
	for k, m := range machines {
		for _, box := range m.Boxes {
			u := use{machine: k, length: r.model.Expand(box.Length[0]), selector: none}
			scope := slices.DeleteFunc(ir.Scope(u.length), r.settle)
			if len(scope) > 1 {
				return false
			} else if len(scope) == 1 {
				u.selector = scope[0]
			}
			start := int(box.Origin[0].Value)
			if _, known := r.owner[start]; !known {
				bounds := r.domains.Bounds(start)
				r.owner[start], uses = len(uses), append(uses, nil)
				r.shop.operations = append(r.shop.operations, operation{start: start, release: bounds.Lo})
				r.far = max(r.far, bounds.Hi-bounds.Lo+1, bounds.Hi+1)
			}
			uses[r.owner[start]] = append(uses[r.owner[start]], u)
		}
	}
	for o := range uses {
		if !r.readModes(o, uses[o]) {
			return false
		}
	}
	r.far *= 2
	return r.far < longestPeriod
}

// readModes tries each value of each selector, with the others at a value that selects nothing.
func (r *reader) readModes(o int, uses []use) bool {
	var idle, choices []ir.Assignment
	for _, u := range uses {
		if u.selector == none {
			return len(uses) == 1 && r.addMode(o, uses, nil)
		}
		if owner, seen := r.owner[u.selector]; seen && owner != o {
			return false
		} else if seen {
			continue
		}
		r.owner[u.selector] = o
		bounds := r.domains.Bounds(u.selector)
		if bounds.Hi-bounds.Lo >= widestChoice {
			return false
		}
		unselected := ir.Assignment{Var: u.selector, Value: bounds.Lo}
		for v := bounds.Lo; v <= bounds.Hi; v++ {
			a := ir.Assignment{Var: u.selector, Value: v}
			r.values[a.Var] = v
			if !r.domains.Has(a.Var, v) {
				continue
			} else if slices.ContainsFunc(uses, func(other use) bool { return other.selector == a.Var && r.lengthOf(other) > 0 }) {
				choices = append(choices, a)
			} else {
				unselected = a
			}
		}
		idle = append(idle, unselected)
	}
	for _, a := range choices {
		choice := slices.Clone(idle)
		choice[slices.IndexFunc(idle, func(other ir.Assignment) bool { return other.Var == a.Var })] = a
		r.addMode(o, uses, choice)
	}
	return len(r.shop.operations[o].modes) > 0
}

// settle gives a variable its value if it has only one, and reports whether it has.
func (r *reader) settle(x int) bool {
	bounds := r.domains.Bounds(x)
	r.values[x] = bounds.Lo
	return bounds.Lo == bounds.Hi
}

func (r *reader) lengthOf(u use) int64 {
	length, _ := u.length.Eval(r.values)
	return length
}

func (r *reader) choose(choice []ir.Assignment) {
	for _, a := range choice {
		r.values[a.Var] = a.Value
	}
}

// addMode adds the choice as a mode, if it puts the operation on just one machine.
func (r *reader) addMode(o int, uses []use, choice []ir.Assignment) bool {
	r.choose(choice)
	taken := slices.DeleteFunc(slices.Clone(uses), func(u use) bool { return r.lengthOf(u) <= 0 })
	if len(taken) != 1 {
		return false
	}
	op, on := &r.shop.operations[o], &r.shop.machines[taken[0].machine]
	op.modes = append(op.modes, mode{machine: taken[0].machine, slot: on.slots, length: r.lengthOf(taken[0]), choice: choice})
	on.slots++
	r.far = max(r.far, r.lengthOf(taken[0]))
	return true
}

// operationsIn returns the operations of an expression, and whether it has the sink.
// It fails if there is any other variable that is not fixed.
func (r *reader) operationsIn(e *ir.Expr) (operations []int, hasSink, ok bool) {
	for _, x := range ir.Scope(e) {
		o, owned := r.owner[x]
		switch {
		case x == r.sink:
			hasSink = true
		case !owned && r.settle(x):
		case !owned:
			return nil, false, false
		case !slices.Contains(operations, o):
			operations = append(operations, o)
		}
		if len(operations) > 2 {
			return nil, false, false
		}
	}
	return operations, hasSink, true
}

func (r *reader) readObjective() bool {
	cost := r.model.Cost()
	if _, owned := r.owner[int(cost.Value)]; cost.Op == ir.OpVar && !owned {
		r.sink = int(cost.Value)
		return true
	}
	return cost.Op == ir.OpMax && !slices.ContainsFunc(cost.Args, func(end *ir.Expr) bool { return !r.readEnd(end) })
}

// readEnd takes an expression for the start of one operation plus a tail, if it is that.
func (r *reader) readEnd(end *ir.Expr) bool {
	operations, _, ok := r.operationsIn(end)
	if !ok || len(operations) != 1 {
		return false
	}
	op := &r.shop.operations[operations[0]]
	for k := range op.modes {
		r.choose(op.modes[k].choice)
		r.values[op.start] = r.far
		late, _ := end.Eval(r.values)
		r.values[op.start] = 0
		tail, _ := end.Eval(r.values)
		if late-tail != r.far {
			return false
		}
		op.modes[k].tail = max(op.modes[k].tail, tail)
	}
	return true
}

func (r *reader) readTest(test *ir.Expr) {
	switch operations, hasSink, ok := r.operationsIn(test); {
	case !ok:
	case hasSink && len(operations) == 1:
		op := &r.shop.operations[operations[0]]
		for k := range op.modes {
			r.choose(op.modes[k].choice)
			op.modes[k].tail = max(op.modes[k].tail, r.leastLag(test, op.start, r.sink))
		}
	case !hasSink && len(operations) == 2:
		r.readOrder(test, operations[0], operations[1])
		r.readOrder(test, operations[1], operations[0])
	}
}

func (r *reader) holdsAt(test *ir.Expr, earlier, later int, lag int64) bool {
	r.values[earlier], r.values[later] = 0, lag
	return test.Holds(r.values)
}

// leastLag returns how soon after one variable the test lets the other be. That
// is 0 if it lets them be equal, or wants the other order.
func (r *reader) leastLag(test *ir.Expr, earlier, later int) int64 {
	if r.holdsAt(test, earlier, later, 0) || !r.holdsAt(test, earlier, later, r.far) {
		return 0
	}
	fails, holds := int64(0), r.far
	for holds-fails > 1 {
		if middle := (fails + holds) / 2; r.holdsAt(test, earlier, later, middle) {
			holds = middle
		} else {
			fails = middle
		}
	}
	return holds
}

// readOrder records what the test asks where a comes before b: a precedence if it
// allows nothing else, and otherwise a changeover.
func (r *reader) readOrder(test *ir.Expr, a, b int) {
	first, second := &r.shop.operations[a], &r.shop.operations[b]
	lags := make([]int64, len(first.modes))
	for k := range first.modes {
		for l := range second.modes {
			r.choose(first.modes[k].choice)
			r.choose(second.modes[l].choice)
			lag := r.leastLag(test, first.start, second.start)
			switch {
			case lag == 0:
			case !r.holdsAt(test, first.start, second.start, -r.far):
				lags[k] = max(lags[k], lag)
			default:
				r.shop.separate(&first.modes[k], &second.modes[l], lag)
			}
		}
	}
	if slices.Min(lags) > 0 {
		first.after, second.before = append(first.after, precedence{b, lags}), append(second.before, precedence{a, lags})
	}
}

// separate keeps the start of b at least a lag after that of a, if it follows a on its machine.
func (s *shop) separate(a, b *mode, lag int64) {
	m := &s.machines[a.machine]
	if a.machine != b.machine || lag <= s.gap(a, b) || m.slots > mostSlots {
		return
	}
	if m.changeovers == nil {
		m.changeovers = make([]int64, m.slots*m.slots)
	}
	m.changeovers[a.slot*m.slots+b.slot] = lag - a.length
}
