package structure

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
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
	// choiceRounds is how many items away from its tasks an activity's choices may lie.
	choiceRounds = 4
)

// nobody is the owner of a variable that belongs to no activity.
const nobody = -1

// scheduleReader makes the Scheduling of a model.
type scheduleReader struct {
	*Scheduling
	*incidence
	structure   *Structure
	m           *flat.Model
	definitions *Definitions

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
func (s *Structure) Scheduling() *Scheduling {
	return once(s, func() *Scheduling {
		scheduling := &Scheduling{Makespan: -1}
		for kind, n := range s.model.Lengths() {
			scheduling.covered[kind] = make([]bool, n)
		}
		if len(s.Stated()) == 0 {
			return scheduling
		}
		n := len(s.model.Domains)
		r := &scheduleReader{
			Scheduling: scheduling, incidence: newIncidence(s.model), structure: s, m: s.model, definitions: s.Definitions(),
			isTime: make([]bool, n), isGuard: make([]bool, n), tied: make([]bool, n),
			owner: slices.Repeat([]int32{nobody}, n), column: make([]int32, n), values: make([]int64, n),
			pausing: map[flat.Var]*calendar{}, fitting: map[workAmong]ir.Domain{},
		}
		for x := range r.values {
			r.values[x] = r.m.Min(flat.Var(x))
		}
		r.readPauses()
		r.readArcs()
		r.readResources()
		r.markTimes()
		r.readModes()
		r.readMilestones()
		r.restrictStarts()
		r.readLags()
		r.sortActivities()
		r.readBudgets()
		r.readTies()
		r.readCost()
		r.readNeighbourCosts()
		return scheduling
	})
}

func (r *scheduleReader) cover(item flat.Item, covered bool) {
	r.covered[item.Kind][item.Index] = covered
}

// readResources makes an activity of the tasks that have one start, or are alternatives for one.
func (r *scheduleReader) readResources() {
	m, masters, numbers := r.m, r.masters(), map[flat.Var]int{}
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
				own.Neighbours.Activities = append(own.Neighbours.Activities, add(placedTask{t, nobody, 0}))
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

// readModes gives the tasks their modes.
func (r *scheduleReader) readModes() {
	r.chooser = newChooser(r)
	seeds := collect.Map(r.tasks, func(tasks []placedTask) (seeds []flat.Var) {
		for _, t := range tasks {
			seeds = append(seeds, r.attributes(t)...)
		}
		return seeds
	})
	for a, choices := range r.chooser.gather(seeds) {
		r.addModes(a, seeds[a], choices)
	}
}

// addModes lists the ways in which an activity's choices can be made. If it finds none that
// can be scheduled, the activity is given one in which its tasks are as small as they may be.
func (r *scheduleReader) addModes(a int, seeds, choices []flat.Var) {
	activity := &r.Activities[a]
	choices, assignments := r.chooser.enumerate(choices)
	r.own(a, activity.Start)
	for _, x := range choices {
		r.own(a, x)
	}
	starts := r.m.Domains[activity.Start].Intersect(ir.Range(-farthestTime, farthestTime))
	for _, assignment := range assignments {
		mode := Mode{Starts: starts, values: append(make([]value, 0, 1+len(choices)), value{moves: true})}
		for _, v := range assignment {
			mode.values = append(mode.values, value{offset: v})
		}
		activity.Modes = append(activity.Modes, mode)
	}
	r.addPausingLengths(a, seeds)
	r.addMovingTimes(a)
	var possible []Mode
	for k := range activity.Modes {
		if r.addUses(a, &activity.Modes[k]) {
			possible = append(possible, activity.Modes[k])
		}
	}
	if len(possible) > 0 {
		activity.Modes = possible
		return
	}
	for _, t := range r.tasks[a] {
		if t.resource != nobody {
			r.cover(r.sources[t.resource], false)
		}
	}
	for _, x := range activity.vars[1:] {
		if r.owner[x] == int32(a) {
			r.owner[x] = nobody
		}
	}
	activity.vars, activity.Modes = activity.vars[:1], []Mode{{Starts: starts, values: []value{{moves: true}}}}
}

// own adds a variable to those of an activity.
func (r *scheduleReader) own(a int, x flat.Var) {
	activity := &r.Activities[a]
	if r.owner[x] != nobody && r.owner[x] != int32(a) {
		r.tied[x] = true
	} else if !r.m.Fixed(x) {
		r.owner[x], r.column[x] = int32(a), int32(len(activity.vars))
	}
	activity.vars = append(activity.vars, x)
}

// valueOf returns that of a variable in a mode of an activity, if it has one there.
func (r *scheduleReader) valueOf(a int, mode *Mode, x flat.Var) (v value, known bool) {
	column := -1
	switch {
	case r.m.Fixed(x):
		return value{offset: r.m.Min(x)}, true
	case r.owner[x] == int32(a):
		column = int(r.column[x])
	case r.tied[x]:
		column = slices.Index(r.Activities[a].vars, x)
	}
	if column < 0 {
		return v, false
	}
	return mode.values[column], true
}

// constantOf is valueOf for a variable that the mode alone decides.
func (r *scheduleReader) constantOf(a int, mode *Mode, x flat.Var) (constant int64, known bool) {
	v, known := r.valueOf(a, mode, x)
	return v.offset, known && v.chosen()
}

// addMovingTimes gives an activity the times that equations tie to its start, such as its end.
func (r *scheduleReader) addMovingTimes(a int) {
	activity := &r.Activities[a]
	for k := range activity.Modes {
		mode := &activity.Modes[k]
		for queue := []flat.Var{activity.Start}; len(queue) > 0; queue = queue[1:] {
			for _, i := range r.arcsOf(queue[0]) {
				p := &r.arcs[i]
				if !p.Tight || p.Before != queue[0] || !r.isTime[p.After] {
					continue
				}
				v, follows := r.follow(a, mode, p)
				if follows && r.owner[p.After] == nobody {
					r.own(a, p.After)
					for other := range activity.Modes {
						activity.Modes[other].values = append(activity.Modes[other].values, value{offset: r.m.Min(p.After), parked: true})
					}
				}
				if follows && r.owner[p.After] == int32(a) && mode.values[r.column[p.After]].parked {
					mode.values[r.column[p.After]], queue = v, append(queue, p.After)
				}
			}
		}
	}
}

// follow returns the later time of an equation, if that holds in a mode and the mode decides its terms.
func (r *scheduleReader) follow(a int, mode *Mode, p *Precedence) (v value, follows bool) {
	condition, known := r.constantOf(a, mode, p.When.Var)
	if !known || !p.When.Accepts(condition) {
		return v, false
	}
	in := inMode{scheduleReader: r, a: a, mode: mode}
	later := in.total(flat.Sum{Terms: p.Terms, Offset: p.Lag}).plus(1, in.line(p.Before))
	v = value{offset: later.offset, moves: true, pauses: later.pauses == 1}
	return v, !in.unknown && !in.parked && v.line() == later && max(v.offset, -v.offset) <= farthestTime
}

// addUses reports whether the mode can be scheduled.
func (r *scheduleReader) addUses(a int, mode *Mode) bool {
	possible := true
	for _, t := range r.tasks[a] {
		use, takes := t.use(func(x flat.Var) int64 {
			v, known := r.valueOf(a, mode, x)
			possible = possible && known && (v.chosen() || x == t.Length && v.line() == line{pauses: 1, offset: v.offset})
			return v.offset
		})
		if !takes || use.Length == 0 && r.Renewables[use.Resource].Neighbours == nil {
			continue
		}
		length, _ := r.valueOf(a, mode, t.Length)
		use.Pauses = length.pauses
		start, _ := r.valueOf(a, mode, t.Start)
		possible = possible && (t.Start == r.Activities[a].Start || start == value{moves: true}) && use.Length <= longestSpan
		mode.Length = max(mode.Length, use.Length)
		if use.Amount == 0 {
			continue
		}
		if last := len(mode.Uses) - 1; last >= 0 && mode.Uses[last].Resource == use.Resource {
			// Two tasks that start together are taken for one that is as long as either.
			use.Amount, use.Length = use.Amount+mode.Uses[last].Amount, max(use.Length, mode.Uses[last].Length)
			use.Pauses, mode.Uses = use.Pauses || mode.Uses[last].Pauses, mode.Uses[:last]
		}
		possible = possible && use.Amount <= r.Renewables[use.Resource].Capacity
		mode.Uses = append(mode.Uses, use)
	}
	return possible
}
