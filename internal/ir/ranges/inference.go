package ranges

import (
	"context"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// Work is counted in expressions narrowed. The budget is the first number,
	// and the second for each constraint.
	baseWork          = 2_000_000
	workPerConstraint = 100
	// probeWork keeps one probe near where it starts.
	probeWork = 5000
	// wakesPerVariable stops bounds that creep: the aim is finite bounds, not tight ones.
	wakesPerVariable = 8
)

// inference finds bounds that hold in every solution.
type inference struct {
	hulls
	ctx    context.Context
	failed bool  // there is no solution
	work   int64 // what is left of the budget

	bodies    []ir.Body // those that are watched
	stated    int       // how many of them the problem states
	unwatched []ir.Body
	users     [][]int32 // by variable, into bodies
	queue     []int32
	queued    []bool  // by body
	wakes     []uint8 // by variable, in this propagation
	trail     []change

	implied []flat.Row // by elimination
}

// change is a variable's hull before it was narrowed.
type change struct {
	variable int
	before   ir.Interval
}

// newInference starts from the constraints on unbounded variables, which
// settle most problems.
func newInference(ctx context.Context, p *ir.Problem) *inference {
	in := &inference{
		hulls: Stated(p), ctx: ctx, work: baseWork + workPerConstraint*int64(len(p.Constraints)),
		users: make([][]int32, len(p.Vars)), wakes: make([]uint8, len(p.Vars)),
	}
	for _, c := range p.Constraints {
		if ctx.Err() == nil && in.touchesOpen(c.Body) {
			in.watch(c.Body)
		} else {
			in.unwatched = append(in.unwatched, c.Body)
		}
	}
	in.settle()
	return in
}

// derive applies every means until all variables are bounded.
func derive(ctx context.Context, p *ir.Problem) *inference {
	in := newInference(ctx, p)
	for _, means := range []func(){in.watchAll, in.eliminate, in.splitCases, in.eliminate} {
		if !in.failed && in.mayGoOn() && slices.ContainsFunc(in.hulls, ir.Interval.Open) {
			means()
		}
	}
	return in
}

func (in *inference) mayGoOn() bool { return in.work > 0 && in.ctx.Err() == nil }

func eachVariable(body ir.Body, visit func(x int)) {
	for _, e := range ir.Operands(body) {
		e.EachVar(visit)
	}
}

func (h hulls) touchesOpen(body ir.Body) bool {
	found := false
	eachVariable(body, func(x int) { found = found || h[x].Open() })
	return found
}

func (in *inference) watch(body ir.Body) {
	k := int32(len(in.bodies))
	in.bodies, in.queued, in.queue = append(in.bodies, body), append(in.queued, true), append(in.queue, k)
	eachVariable(body, func(x int) {
		if users := in.users[x]; len(users) == 0 || users[len(users)-1] != k {
			in.users[x] = append(users, k)
		}
	})
}

func (in *inference) watchAll() {
	for _, body := range in.unwatched {
		in.watch(body)
	}
	in.unwatched, in.stated = nil, len(in.bodies)
	in.settle()
}

// settle propagates, and keeps what it finds.
func (in *inference) settle() {
	in.propagate(func() bool { return true })
	in.trail = in.trail[:0]
}

func (in *inference) propagate(wanted func() bool) {
	for ; len(in.queue) > 0; in.queue = in.queue[1:] {
		k := in.queue[0]
		in.queued[k] = false
		if !in.failed && wanted() && in.ctx.Err() == nil {
			in.enforce(in.bodies[k])
		}
	}
	for _, c := range in.trail {
		in.wakes[c.variable] = 0
	}
}

// probe returns the hull that x would have under a supposition, which is empty
// if no solution meets it.
func (in *inference) probe(x int, suppose func()) ir.Interval {
	end := in.work - probeWork
	suppose()
	in.propagate(func() bool { return in.work > end })
	hull := in.hulls[x]
	if in.failed {
		hull = ir.Nothing()
	}
	for _, c := range slices.Backward(in.trail) {
		in.hulls[c.variable] = c.before
	}
	in.trail, in.failed = in.trail[:0], false
	return hull
}

// excludes reports whether a probe shows that x is not within the interval.
func (in *inference) excludes(x int, within ir.Interval) bool {
	return in.probe(x, func() { in.narrowVariable(x, within) }).Empty()
}

func (in *inference) narrowVariable(x int, to ir.Interval) {
	before := in.hulls[x]
	now := before.Meet(to)
	if now.Empty() {
		in.failed = true
	}
	if in.failed || now == before {
		return
	}
	in.trail = append(in.trail, change{x, before})
	in.hulls[x] = now
	gainedBound := before.Lo == -ir.Infinity && now.Lo != -ir.Infinity || before.Hi == ir.Infinity && now.Hi != ir.Infinity
	if !gainedBound {
		if in.wakes[x] >= wakesPerVariable || in.work <= 0 {
			return
		}
		in.wakes[x]++
	}
	in.work -= int64(len(in.users[x]))
	for _, k := range in.users[x] {
		if !in.queued[k] {
			in.queued[k], in.queue = true, append(in.queue, k)
		}
	}
}
