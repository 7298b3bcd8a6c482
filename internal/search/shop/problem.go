package shop

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	none = -1
	// never is before every time. A few of it can be added up.
	never = -ir.Limit
	// far is beyond every time and cost.
	far = float64(ir.Limit)

	forward, backward = 0, 1
)

// shop is a model's scheduling, laid out for the search. It leaves out the cumulative resources.
type shop struct {
	*structure.Scheduling
	operations []operation // by activity
	machines   []machine   // by resource

	// order has all operations but set-ups, so that every arc leads forward. It begins with those
	// before which no machine is needed, and ends with those after which none is.
	order            []int32
	opening, closing int
	jobs             [][]int32 // the rest of the order, in the parts that arcs hold together

	charged   []int32 // the operations whose start has a cost
	unit      float64 // the mean length of a task in its shortest mode
	early     bool    // a cost may fall as a start gets later
	hasSetups bool
	oneOrder  bool // some machines must take their tasks in the same order
}

type operation struct {
	modes []mode
	// arcs is by direction: to those that follow in every plan, and to those that go before.
	arcs [2][]arc
	// loose is the other lags from here, which may lead either way in a plan.
	loose []*structure.Lag
	job   int32 // or none
	task  bool  // some mode takes a machine
}

type mode struct {
	uses              []structure.Use // of the machines that need an order
	length, cost      int64
	release, deadline int64 // for the start
	unhindered        int64 // no calendar bears on a start from the release up to this
	least             int64 // the activity's cost at the due date
	linear            bool  // from there on, that cost rises by the weight
	*structure.Mode
}

// arc says that the later operation starts at least a gap after the earlier ends.
type arc struct {
	other int32
	gap   int64
	// varying is nil, unless the gap depends on the modes or leaves out a pause.
	varying *structure.Lag
}

type machine struct {
	setups  *ir.Tuples // nil if all are 0
	longest int64      // of the set-ups
	// leader is the first machine that must have the same order.
	leader int
	*structure.Renewable
}

// setup returns the time between the tasks in two slots.
func (m *machine) setup(a, b int) int64 {
	if m.setups == nil {
		return 0
	}
	return m.setups.Cells[a*m.setups.Arity+b]
}

func newShop(scheduling *structure.Scheduling) *shop {
	s := &shop{Scheduling: scheduling, operations: make([]operation, len(scheduling.Activities))}
	s.addMachines()
	tasks, ordered := 0, s.orderedMachines()
	for o := range s.operations {
		s.addModes(o, ordered)
		if op := &s.operations[o]; op.task {
			s.unit += float64(op.modes[op.shortest()].length)
			tasks++
		}
	}
	s.unit = max(s.unit/float64(tasks), 1)
	for i := range s.Lags {
		if l := &s.Lags[i]; !s.Activities[l.From].IsSetup && !s.Activities[l.To].IsSetup {
			s.addLag(l)
		}
	}
	for _, o := range s.Order {
		a := &s.Activities[o]
		if a.IsSetup { // a timetable puts it just before its task
			continue
		}
		s.order = append(s.order, int32(o))
		if a.Cost != nil {
			s.charged, s.early = append(s.charged, int32(o)), s.early || a.Early
		}
	}
	s.findJobs()
	return s
}

func (s *shop) addMachines() {
	leaders := map[[2]int]int{} // by the number of nodes, and the variable of the first
	for r := range s.Renewables {
		m := machine{Renewable: &s.Renewables[r], setups: s.Renewables[r].Times(), leader: r}
		if n := m.Neighbours; n != nil {
			key := [2]int{len(n.Previous), int(n.Previous[0])}
			leader, known := leaders[key]
			if known && slices.Equal(n.Previous[:n.Idle()], s.Renewables[leader].Neighbours.Previous[:n.Idle()]) {
				m.leader, s.oneOrder = leader, true
			} else {
				leaders[key] = r
			}
		}
		if m.setups != nil {
			m.longest, s.hasSetups = slices.Max(m.setups.Cells), true
		}
		s.machines = append(s.machines, m)
	}
}

// orderedMachines marks the machines, less those whose tasks another keeps apart anyway. Only the bookings of those count.
func (s *shop) orderedMachines() []bool {
	ordered, covers := make([]bool, len(s.machines)), make([][]int, len(s.machines))
	for _, a := range s.Activities {
		for _, m := range a.Modes {
			for _, u := range m.Uses {
				if s.machines[u.Resource].Capacity != 1 {
					continue
				}
				if !ordered[u.Resource] {
					ordered[u.Resource], covers[u.Resource] = true, collect.Map(m.Uses, func(v structure.Use) int { return v.Resource })
				}
				covers[u.Resource] = slices.DeleteFunc(covers[u.Resource], func(r int) bool {
					return !slices.ContainsFunc(m.Uses, func(v structure.Use) bool { return v.Resource == r && v.Length >= u.Length && (v.Pauses || !u.Pauses) })
				})
			}
		}
	}
	for r, m := range s.machines {
		if m.setups == nil && m.Neighbours == nil && slices.ContainsFunc(covers[r], func(other int) bool { return other != r && ordered[other] }) {
			ordered[r] = false
		}
	}
	return ordered
}

func (s *shop) addModes(o int, ordered []bool) {
	a, op := &s.Activities[o], &s.operations[o]
	unordered := func(u structure.Use) bool { return !ordered[u.Resource] }
	op.modes = make([]mode, len(a.Modes))
	for k := range a.Modes {
		m, given := &op.modes[k], &a.Modes[k]
		*m = mode{Mode: given, uses: given.Uses, length: given.Length, cost: given.Cost, release: given.Starts.Min(), deadline: given.Starts.Max()}
		if slices.ContainsFunc(m.uses, unordered) {
			m.uses = slices.DeleteFunc(slices.Clone(m.uses), unordered)
		}
		m.unhindered = s.lastUnhindered(m)
		op.task = op.task || len(m.uses) > 0
		if a.Cost == nil {
			continue
		}
		m.least, m.linear = a.Cost(k, m.Due), true
		for late := m.deadline - m.Due; late > 0; late /= 2 {
			m.linear = m.linear && a.Cost(k, m.Due+late) == m.least+late*m.Weight
		}
	}
}

// shortest returns the number of the shortest mode.
func (op *operation) shortest() (k int) {
	for other := range op.modes {
		if op.modes[other].length < op.modes[k].length {
			k = other
		}
	}
	return k
}

func (s *shop) addLag(l *structure.Lag) {
	from, to := &s.operations[l.From], &s.operations[l.To]
	if l.Maximal || to.task && l.Longest() < 0 {
		from.loose = append(from.loose, l)
		return
	}
	a := arc{other: int32(l.To), gap: l.Out[0] - from.modes[0].length + l.In[0]}
	for k := range from.modes {
		if m := &from.modes[k]; l.Out[k]-m.length+slices.Min(l.In) != a.gap || m.Pauses != nil && !l.AfterPause {
			a.varying = l
		}
	}
	if slices.Min(l.In) != slices.Max(l.In) {
		a.varying = l
	}
	from.arcs[forward] = append(from.arcs[forward], a)
	a.other = int32(l.From)
	to.arcs[backward] = append(to.arcs[backward], a)
}
