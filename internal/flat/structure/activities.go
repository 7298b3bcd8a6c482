package structure

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// farthestTime and longestSpan keep a sum of lengths and lags over all activities from overflow.
	farthestTime, longestSpan = 1 << 52, 1 << 38
	// mostModes is the most modes of an activity, and mostChoices the most variables that select one.
	mostModes, mostChoices = 256, 1024
	// mostUses is the most items of a variable that are looked through on behalf of one activity.
	mostUses = 1024
	// After mostCopied intervals, modes share those of a calendar if they keep at least leastShared.
	mostCopied, leastShared = 1 << 22, 16
	// usualUses is how many uses a mode has room for at first.
	usualUses = 4
	// choiceRounds is how many items away from its tasks an activity's choices may lie.
	choiceRounds = 4
)

// nobody is the owner of a variable that belongs to no activity.
const nobody = -1

// scheduleReader makes the Scheduling of a model.
type scheduleReader struct {
	stop *atomic.Bool
	*Scheduling
	*incidence
	structure   *Structure
	m           *flat.Model
	definitions *Definitions

	starts  []flat.Var     // of the tasks, sorted
	tasks   [][]placedTask // by activity
	sources []flat.Item    // by renewable
	// arcs is the precedences that may bind, and arcsAt numbers those at each variable.
	arcs     []Precedence
	arcsFrom []int32
	arcsAt   []int32

	// By variable:
	isTime  []bool
	isGuard []bool  // it is the condition of a row on times, or a Boolean in a clause on them
	owner   []int32 // an activity that has a value for it in each mode
	column  []int32 // its place among the variables of the owner
	tied    []bool  // several activities have it
	values  []int64 // room for an assignment

	pausing map[flat.Var]*calendar  // by the length that it stretches
	fitting map[workAmong]ir.Domain // the starts, which many activities share
	copied  int                     // how many intervals the starts of modes have taken
	chooser *chooser
}

// placedTask is a task and its place on a resource.
type placedTask struct {
	flat.Task
	resource, slot int // the resource is nobody for a set-up, which is listed for the sake of its length
}

// Scheduling returns that of the model. It has no activity if the model has no resource.
func (s *Structure) Scheduling() *Scheduling { return s.SchedulingUntil(nil) }

// SchedulingUntil is Scheduling for a caller that catches an interrupt once stop is set.
func (s *Structure) SchedulingUntil(stop *atomic.Bool) *Scheduling {
	return Once(s, func() *Scheduling {
		scheduling := &Scheduling{Makespan: -1}
		for kind, n := range s.model.Lengths() {
			scheduling.covered[kind] = make([]bool, n)
		}
		if len(s.Stated()) == 0 {
			return scheduling
		}
		n := len(s.model.Domains)
		r := &scheduleReader{
			Scheduling: scheduling, incidence: newIncidence(s), structure: s, m: s.model, stop: stop, definitions: s.Definitions(),
			starts: Starts(s.Stated()), isTime: make([]bool, n), isGuard: make([]bool, n), tied: make([]bool, n),
			owner: slices.Repeat([]int32{nobody}, n), column: make([]int32, n), values: make([]int64, n),
			pausing: map[flat.Var]*calendar{}, fitting: map[workAmong]ir.Domain{},
		}
		for x := range r.values {
			r.values[x] = r.m.Min(flat.Var(x))
		}
		for _, step := range []func(){
			r.readPauses, r.readArcs, r.readResources, r.markTimes, r.readModes, r.readMilestones, r.restrictStarts,
			r.readLags, r.sortActivities, r.readBudgets, r.readTies, r.readCost, r.readNeighbourCosts,
		} {
			interrupt.Poll(stop)
			step()
		}
		return scheduling
	})
}

func (r *scheduleReader) cover(item flat.Item, covered bool) {
	r.covered[item.Kind][item.Index] = covered
}

// readResources makes an activity of the tasks that have one start, or are alternatives for one.
func (r *scheduleReader) readResources() {
	m, masters, numbers := r.m, r.masters(), make(map[flat.Var]int, len(r.starts))
	r.Activities = make([]Activity, 0, len(r.starts)+1) // and a makespan
	add := func(task placedTask) int {
		start := cmp.Or(masters[task.Start], task.Start)
		a := collect.Number(numbers, start)
		if a == len(r.tasks) {
			r.addActivity(start)
		}
		r.tasks[a] = append(r.tasks[a], task)
		return a
	}
	for _, resource := range r.structure.Stated() {
		own := Renewable{Capacity: 1, Changeovers: resource.Changeovers}
		if resource.Capacity != flat.NoVar {
			own.Capacity = m.Max(resource.Capacity)
		}
		if !resource.fits(m) {
			continue
		}
		r.cover(resource.Item, resource.Capacity == flat.NoVar || m.Fixed(resource.Capacity))
		var owners []int
		for slot, t := range resource.Tasks {
			if resource.Capacity == flat.NoVar {
				t.Height = flat.NoVar
			}
			task := placedTask{t, len(r.Renewables), slot}
			if m.Fixed(t.Start) && len(r.attributes(task)) == 0 && resource.Setups == nil {
				if use, takes := task.use(m.Min); takes && use.Length > 0 && use.Amount > 0 {
					own.Booked = append(own.Booked, Booking{use, m.Min(t.Start)})
				}
				continue
			}
			owners = append(owners, add(task))
		}
		if resource.Setups != nil {
			own.Neighbours = &Neighbours{Setups: resource.Setups, Owners: owners}
			for _, t := range resource.Setups.Setups {
				t.Height = flat.NoVar
				setup := add(placedTask{t, nobody, 0})
				own.Neighbours.Activities, r.Activities[setup].IsSetup = append(own.Neighbours.Activities, setup), true
				r.cover(resource.Item, false)
			}
		}
		slices.SortFunc(own.Booked, func(a, b Booking) int { return cmp.Compare(a.Start, b.Start) })
		r.Renewables, r.sources = append(r.Renewables, own), append(r.sources, resource.Item)
	}
}

// fits reports whether the resource's numbers are small enough to be scheduled with.
func (r *Resource) fits(m *flat.Model) bool {
	large := func(t flat.Task) bool {
		return m.Min(t.Start) > farthestTime || m.Max(t.Start) < -farthestTime || m.Min(t.Length) > longestSpan
	}
	times := r.Changeovers
	if r.Setups != nil {
		times = r.Setups.Times
	}
	return !slices.ContainsFunc(r.Tasks, large) &&
		(r.Capacity == flat.NoVar || m.Max(r.Capacity) <= farthestTime) &&
		(times == nil || slices.Max(times.Cells) <= longestSpan)
}

func (r *scheduleReader) addActivity(start flat.Var) int {
	a := len(r.Activities)
	r.Activities, r.tasks = append(r.Activities, Activity{Start: start}), append(r.tasks, nil)
	if !r.m.Fixed(start) {
		r.isTime[start], r.owner[start] = true, int32(a)
	}
	return a
}

// masters returns, for each start of an optional task, the time that it equals if the task is present.
func (r *scheduleReader) masters() map[flat.Var]flat.Var {
	presence, sure := map[flat.Var]flat.Var{}, map[flat.Var]bool{}
	for _, resource := range r.structure.Stated() {
		for _, t := range resource.Tasks {
			if t.Optional {
				presence[t.Start] = t.Present
			} else {
				sure[t.Start] = true
			}
		}
	}
	masters := map[flat.Var]flat.Var{}
	for _, p := range r.arcs {
		present, optional := presence[p.After]
		_, chained := presence[p.Before]
		if !p.Tight || p.Lag != 0 || len(p.Terms) > 0 || !optional || sure[p.After] || chained && !sure[p.Before] {
			continue
		}
		if x := p.When.Var; x == present || slices.Contains(r.definitions.Inputs(present), x) || slices.Contains(r.definitions.Inputs(x), present) {
			masters[p.After] = p.Before
		}
	}
	return masters
}

// attributes returns the variables, other than the start, that are yet to be chosen for a task.
func (r *scheduleReader) attributes(t placedTask) (open []flat.Var) {
	if t.Optional && !r.m.Fixed(t.Present) {
		open = append(open, t.Present)
	}
	if !r.m.Fixed(t.Length) {
		open = append(open, t.Length)
	}
	if t.Height != flat.NoVar && !r.m.Fixed(t.Height) {
		open = append(open, t.Height)
	}
	return open
}

func (t placedTask) use(value func(flat.Var) int64) (use Use, takes bool) {
	use = Use{Resource: t.resource, Slot: t.slot, Length: value(t.Length), Amount: 1}
	if t.Height != flat.NoVar {
		use.Amount = value(t.Height)
	}
	return use, use.Length >= 0 && t.resource != nobody && (!t.Optional || value(t.Present) != 0)
}

// markTimes marks the starts, what follows them, and what is computed from those.
func (r *scheduleReader) markTimes() {
	var queue []flat.Var
	isAttribute := make([]bool, len(r.isTime))
	for x := range r.pausing {
		isAttribute[x] = true
	}
	for a, tasks := range r.tasks {
		queue = append(queue, r.Activities[a].Start)
		for _, t := range tasks {
			queue, r.isTime[t.Start] = append(queue, t.Start), !r.m.Fixed(t.Start)
			for _, x := range r.attributes(t) {
				isAttribute[x] = true
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, i := range r.arcsOf(queue[0]) {
			if x := r.arcs[i].After; !r.isTime[x] && !isAttribute[x] && r.mayBeTime(x) {
				r.isTime[x], queue = true, append(queue, x)
			}
		}
	}
	for _, x := range r.definitions.Order {
		r.isTime[x] = r.isTime[x] || !isAttribute[x] && r.anyTime(r.definitions.Inputs(x))
	}
	for _, row := range r.m.Rows {
		if row.When != flat.True() && slices.ContainsFunc(row.Terms, func(t flat.Term) bool { return r.isTime[t.Var] }) {
			r.isGuard[row.When.Var] = true
		}
	}
	for _, clause := range r.m.Clauses {
		if slices.ContainsFunc(clause.Lits, func(l flat.Lit) bool { return r.isTime[l.Var] }) {
			for _, l := range clause.Lits {
				r.isGuard[l.Var] = r.isGuard[l.Var] || r.m.Boolean(l.Var)
			}
		}
	}
}

func (r *scheduleReader) anyTime(vars []flat.Var) bool {
	return slices.ContainsFunc(vars, func(x flat.Var) bool { return r.isTime[x] })
}

func (r *scheduleReader) mayBeTime(x flat.Var) bool {
	return !r.m.Boolean(x) && r.definitions.Lookup(x) == nil
}
