package schedule

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Disjunctive lets no two present tasks of positive length overlap. No length may be negative.
// Of the changeovers it enforces only the least that follows each task of fixed length.
func Disjunctive(net *engine.Network, machine *flat.Disjunctive) {
	tasks := slices.Clone(machine.Tasks)
	c := &disjunctive{optional: slices.ContainsFunc(tasks, func(t flat.Task) bool { return t.Optional })}
	for i, t := range tasks {
		if t.Optional {
			tasks[i].Height = t.Present
		} else if c.optional {
			tasks[i].Height = net.NewVar(ir.DomainOf(1))
		}
		length, least := net.Domain(t.Length), leastChangeover(machine, i)
		if least > 0 && length.Size() == 1 && length.Min() > 0 && length.Min()+least <= ir.Limit {
			tasks[i].Length = net.NewVar(ir.DomainOf(length.Min() + least))
		}
	}
	c.add(net, tasks)
}

func leastChangeover(machine *flat.Disjunctive, from int) int64 {
	least := ir.Limit
	for to := 0; to < len(machine.Tasks) && least > 0; to++ {
		if to != from {
			least = min(least, machine.Changeover(from, to))
		}
	}
	return least
}

func (c *disjunctive) add(net *engine.Network, tasks []flat.Task) {
	for _, t := range tasks {
		if length := net.Domain(t.Length); length.Max() > 0 {
			c.tasks = append(c.tasks, t)
			c.stretchy = c.stretchy || length.Size() > 1
		}
	}
	if len(c.tasks) > 1 {
		net.Add(c)
	}
}

type disjunctive struct {
	tasks    []flat.Task
	stretchy bool // some length is variable
	optional bool // a task takes part only if its height is positive
	implied  bool // a cumulative enforces the same
}

func (c *disjunctive) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Costly)
	s.Cost(1)
	for _, t := range c.tasks {
		s.Wake(engine.BoundsMoved, t.Start, t.Length)
		if c.optional {
			s.Wake(engine.MinRaised, t.Height)
		}
	}
}

func (c *disjunctive) Instance(*engine.Store) engine.Propagator {
	n := len(c.tasks)
	return &machine{
		disjunctive: c, jobs: make([]machineJob, n), tree: newThetaTree(n), leaves: make([]*machineJob, 0, n),
		whole: propagator.Ration{PerConflict: optionalRation},
		edges: propagator.Ration{PerConflict: edgeRation * int64(n)},
		lasts: propagator.Ration{PerConflict: notLastRation * int64(n)},
		byEST: propagator.NewKeyOrder(n), byECT: propagator.NewKeyOrder(n), byLST: propagator.NewKeyOrder(n), byLCT: propagator.NewKeyOrder(n),
	}
}

// machine runs detectable precedences, overload checking with edge finding, and
// not-first and not-last, each in O(n log n), after Vilím, "Global Constraints in
// Scheduling". Each rule moves one bound; the other comes from mirroring time.
type machine struct {
	*disjunctive
	jobs []machineJob
	// Earliest and latest start and completion times.
	byEST, byECT, byLST, byLCT propagator.KeyOrder

	tree                thetaTree
	leaves              []*machineJob
	chain               []*machineJob
	mirrored            bool
	pruned              bool
	whole, edges, lasts propagator.Ration
}

// machineJob is a task as a run found it, cut to its least positive length.
type machineJob struct {
	est, lct, size int64
	start, length  engine.Var
	height         engine.Var
	leaf           int32 // -1 if it is absent or meets no other
	optional       bool  // its length or its height may be 0
}

func (j *machineJob) end() int64 { return j.est + j.size }
func (j *machineJob) lst() int64 { return j.lct - j.size }

func (p *machine) Propagate(e *engine.Store) bool {
	if !p.implied {
		return p.filter(e)
	}
	if !p.whole.Allows(e) {
		return true
	}
	defer p.whole.Ran(e, e.Work())
	return p.filter(e)
}

func (p *machine) filter(e *engine.Store) bool {
	e.Charge(12 * len(p.tasks))
	if !p.load(e) || p.stretchy && !p.shorten(e) {
		return false
	}
	if !p.bothWays(e, (*machine).detectPrecedences) {
		return false
	}
	return p.rationed(e, &p.edges, (*machine).findEdges) && p.rationed(e, &p.lasts, (*machine).ruleOutLast)
}

// rationed runs a rule unless an earlier one has pruned. That brings another run,
// with fresh bounds.
func (p *machine) rationed(e *engine.Store, ration *propagator.Ration, rule func(*machine, *engine.Store) bool) bool {
	if p.pruned || !ration.Allows(e) {
		return true
	}
	defer ration.Ran(e, e.Work())
	return p.bothWays(e, rule)
}

func (p *machine) bothWays(e *engine.Store, rule func(*machine, *engine.Store) bool) bool {
	if p.numberLeaves(); len(p.leaves) == 0 {
		return true
	}
	if !rule(p, e) {
		return false
	}
	p.mirror()
	p.numberLeaves()
	e.Charge(6 * len(p.jobs))
	return rule(p, e)
}

func (p *machine) mirror() {
	p.mirrored = !p.mirrored
	for i := range p.jobs {
		j := &p.jobs[i]
		j.est, j.lct = -j.lct, -j.est
	}
	p.mirrorOrders()
}

func (p *machine) mirrorOrders() {
	p.byEST, p.byECT, p.byLST, p.byLCT = p.byLCT, p.byLST, p.byECT, p.byEST
	for _, order := range [...]propagator.KeyOrder{p.byEST, p.byECT, p.byLST, p.byLCT} {
		slices.Reverse(order)
		for k := range order {
			order[k].Key = -order[k].Key
		}
	}
}

func (p *machine) load(e *engine.Store) bool {
	if p.mirrored {
		p.mirrorOrders()
	}
	p.mirrored, p.pruned = false, false
	first, last, total := int64(math.MaxInt64), int64(math.MinInt64), int64(0)
	for i, t := range p.tasks {
		j := &p.jobs[i]
		*j = machineJob{est: e.Min(t.Start), size: leastPositive(e, t.Length), start: t.Start, length: t.Length, height: t.Height}
		j.optional = e.Min(t.Length) == 0
		if p.optional && e.Min(t.Height) == 0 {
			// With two ways to be absent, or one taken, there is nothing to conclude.
			if j.optional || e.Fixed(t.Height) {
				j.size = 0
			}
			j.optional = true
		}
		if !j.optional {
			total += j.size
		}
		j.lct = e.Max(t.Start) + j.size
		// Failing here keeps every sum in the tree from overflowing.
		if first, last = min(first, j.est), max(last, j.lct); total > ir.Limit && total > last-first {
			return p.failWithin(e, p.jobs[:i+1], first, last)
		}
	}
	for k := range p.jobs {
		p.byEST[k].Key = p.jobs[p.byEST[k].Index].est
		p.byECT[k].Key = p.jobs[p.byECT[k].Index].end()
		p.byLST[k].Key = p.jobs[p.byLST[k].Index].lst()
		p.byLCT[k].Key = p.jobs[p.byLCT[k].Index].lct
	}
	for _, order := range [...]propagator.KeyOrder{p.byEST, p.byECT, p.byLST, p.byLCT} {
		e.Charge(order.Sort())
	}
	return true
}

// numberLeaves gives a leaf to each job whose window meets another's.
func (p *machine) numberLeaves() {
	p.leaves = p.leaves[:0]
	var alone *machineJob
	reach := int64(math.MinInt64)
	for _, at := range p.byEST {
		j := &p.jobs[at.Index]
		j.leaf = -1
		switch {
		case j.size == 0:
			continue
		case j.est >= reach:
			alone = j
		case alone != nil:
			p.leaves, alone = append(p.leaves, alone, j), nil
		default:
			p.leaves = append(p.leaves, j)
		}
		reach = max(reach, j.lct)
	}
	for leaf, j := range p.leaves {
		j.leaf = int32(leaf)
	}
}

// detectPrecedences starts each job after all those that must start before it can end.
func (p *machine) detectPrecedences(e *engine.Store) bool {
	p.tree.reset(len(p.leaves))
	e.Charge(3 * len(p.leaves) * p.tree.depth())
	waiting := p.byLST
	for _, at := range p.byECT {
		j := &p.jobs[at.Index]
		if j.leaf < 0 {
			continue
		}
		for ; len(waiting) > 0 && waiting[0].Key < at.Key; waiting = waiting[1:] {
			if before := &p.jobs[waiting[0].Index]; before.leaf >= 0 && !before.optional {
				p.tree.setWhite(before.leaf, thetaWhite(before.est, before.size))
			}
		}
		if p.tree.end() <= j.est {
			continue
		}
		inTree := !j.optional && j.lst() < j.end()
		if inTree {
			p.tree.setWhite(j.leaf, thetaAbsent())
		}
		if start, useful := p.target(e, j); useful && !p.push(e, j, start, p.whyPreceded(e, j, start)) {
			return false
		}
		if inTree {
			p.tree.setWhite(j.leaf, thetaWhite(j.est, j.size))
		}
		if e.Stopped() {
			break
		}
	}
	return true
}

// findEdges starts a job after a set of others if together they cannot be done
// by the set's deadline.
func (p *machine) findEdges(e *engine.Store) bool {
	p.tree.reset(len(p.leaves))
	e.Charge(5 * len(p.leaves) * p.tree.depth())
	for _, j := range p.leaves {
		if j.optional {
			p.tree.place(j.leaf, thetaGrey(j.est, j.size))
		} else {
			p.tree.place(j.leaf, thetaWhite(j.est, j.size))
		}
	}
	p.tree.rebuild()
	for k := len(p.byLCT) - 1; k >= 0 && !e.Stopped(); k-- {
		last := &p.jobs[p.byLCT[k].Index]
		if last.leaf < 0 || last.optional {
			continue
		}
		if p.tree.end() > last.lct {
			return e.Fail(p.whyOverloaded(e, last.lct))
		}
		for p.tree.greyEnd() > last.lct {
			j := p.leaves[p.tree.culprit()]
			if start, useful := p.target(e, j); useful && !p.push(e, j, start, p.whyLast(e, j, start, last.lct)) {
				return false
			}
			p.tree.set(j.leaf, thetaAbsent())
		}
		p.tree.set(last.leaf, thetaGrey(last.est, last.size))
	}
	return true
}

// target returns the start of a job that follows the white ones, or the first
// impossible one if that is sooner, and whether it prunes anything.
func (p *machine) target(e *engine.Store, j *machineJob) (start int64, useful bool) {
	start = min(p.tree.end(), j.lst()+1)
	if j.optional {
		return start, start > j.lst() && !e.IsTrue(p.absence(e, j))
	}
	return start, start > j.est && !e.IsTrue(p.startsFrom(j, start))
}

func (p *machine) push(e *engine.Store, j *machineJob, start int64, why engine.Reason) bool {
	p.pruned = true
	if j.optional {
		return e.Set(p.absence(e, j), why)
	}
	return e.Set(p.startsFrom(j, start), why)
}

// absence returns the literal that takes an optional job off the machine.
func (p *machine) absence(e *engine.Store, j *machineJob) engine.Lit {
	if p.optional && e.Min(j.height) == 0 {
		return engine.LE(j.height, 0)
	}
	return engine.LE(j.length, j.size-1)
}

// shorten ends each task before the latest start of those that cannot precede it.
func (p *machine) shorten(e *engine.Store) bool {
	var soonest, second *machineJob // by latest start, of those that end too late
	pending := len(p.byECT)
	for k := len(p.byLST) - 1; k >= 0; k-- {
		j := &p.jobs[p.byLST[k].Index]
		for ; pending > 0 && p.byECT[pending-1].Key > j.lst(); pending-- {
			switch after := &p.jobs[p.byECT[pending-1].Index]; {
			case after.optional:
			case soonest == nil || after.lst() < soonest.lst():
				soonest, second = after, soonest
			case second == nil || after.lst() < second.lst():
				second = after
			}
		}
		after := soonest
		if after == j {
			after = second
		}
		if after == nil || p.optional && e.Min(j.height) == 0 {
			continue
		}
		if room := max(0, after.lst()-j.est); room < e.Max(j.length) && !e.Fixed(j.length) {
			p.pruned = true
			if !e.SetMax(j.length, room, p.whyShort(e, j, after, room)) {
				return false
			}
		}
	}
	return true
}
