package local

import (
	"slices"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/flat/structure/derive"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// maxSize, in operands, is where a search of values costs more memory than it can be worth.
	maxSize = 1 << 23
	// nodeSize is what a node counts for beside its operands.
	nodeSize = 4
)

// options say which graph to make of a model.
type options struct {
	problem *ir.Problem
	spare   derive.Spare
	aided   bool
	// A judge has a value for every variable, and all followers: a search has only those of elements and routes.
	judging bool
	decided []flat.Var
	ensured func(flat.Item) bool // may be nil
	limit   int                  // of the size
	stop    *atomic.Bool
}

// requirement is a degree of violation that has a weight of its own.
type requirement struct {
	degree nodeID
	origin flat.Origin
}

// newModel returns nil if it is stopped, or the graph is too large.
func newModel(s *structure.Structure, r options) *model {
	lifted := s.Model()
	size := len(lifted.Domains)
	for _, items := range lifted.Lengths() {
		size += items
	}
	if size > r.limit/nodeSize {
		return nil // at once, before most of that memory is spent on finding out
	}
	m := &model{graph: graph{domains: lifted.Domains}, lifted: lifted, owners: slices.Repeat([]int32{-1}, len(lifted.Domains))}
	room := len(lifted.Domains) + len(lifted.Domains)/16 // a judge often has little more than its leaves
	m.nodes, m.shapes = make([]node, 0, room), make([]shape, 0, room)
	for i, x := range slices.Backward(lifted.Vars) {
		m.owners[x] = int32(i)
	}
	b, d := newBuilder(m, r.stop.Load), derive.From(s, r.decided, r.spare, r.stop)
	if d == nil {
		return nil
	}
	requirements, built := b.requirements(d, r)
	if !built {
		return nil
	}
	m.watch(b, b.varNodes[max(lifted.Cost, flat.Zero)], noOrigin)
	for _, required := range requirements {
		m.watch(b, required.degree, required.origin)
		if order := b.orders[required.degree]; order != nil && r.aided {
			m.postpone(order)
		}
	}
	if r.aided {
		m.addCeiling(b)
	}
	if !r.judging {
		d.Followers = slices.DeleteFunc(d.Followers, func(f derive.Follower) bool { return len(f.List) == 1 })
	}
	b.addFollowers(d.Followers)
	m.varNodes = b.varNodes[:len(m.domains)]
	wanted := m.varNodes
	if !r.judging {
		wanted = b.nodesOf(lifted.Vars)
	}
	b.routeEqualities()
	m.link(wanted)
	m.commit()
	m.keep()
	m.findGroups()
	m.findChains(d)
	m.findBinPeers(r.problem)
	return m
}

func newBuilder(m *model, stopped func() bool) *builder {
	return &builder{
		graph: &m.graph, lifted: m.lifted, owners: m.owners, stopped: stopped,
		varNodes: slices.Repeat([]nodeID{noNode}, len(m.domains)), tests: make([]*derive.Definition, len(m.domains)),
		constants: map[int64]nodeID{}, truths: map[flat.Lit]nodeID{}, degrees: map[flat.Lit]nodeID{},
		hubs: map[uint64]nodeID{}, stored: map[*int64]storedTable{}, relations: map[relationKey][]int64{},
		columns: map[*ir.Tuples]*columns{}, readers: map[*ir.Automaton]*reader{},
		entries: map[int32]ir.Domain{}, counts: map[flat.Item]*countTests{}, orders: map[nodeID]*constraint.Lex[flat.Var]{},
	}
}

// requirements builds the variables and the items, and returns the degrees that may be positive.
func (b *builder) requirements(d *derive.Derivation, r options) (all []requirement, built bool) {
	require := func(origin flat.Origin, degrees ...nodeID) bool {
		for _, degree := range degrees {
			if b.bounds(degree).Hi > 0 {
				all = append(all, requirement{degree, origin})
			}
		}
		return !b.stopped() && b.size+len(b.cells)/4 <= r.limit
	}
	b.addLeaves(d, r.decided)
	for i := range d.Definitions {
		def, origin := &d.Definitions[i], flat.NoOrigin
		if len(def.Items) > 0 {
			origin = d.Origin(def.Items[0])
		}
		if !require(origin, b.define(def)) {
			return nil, false
		}
	}
	isFree := func(x flat.Var) bool { return b.shapes[b.varNodes[x]].movable }
	for item, scope := range d.Items() {
		if item.Kind == flat.InGlobal {
			b.lead(item)
		}
		// No proposer can ensure an item on a variable that it does not know the value of.
		if d.Keeps(item) || r.ensured != nil && !slices.ContainsFunc(scope, isFree) && r.ensured(item) {
			continue
		}
		if !require(d.Origin(item), b.violations(item)...) {
			return nil, false
		}
	}
	return all, true
}

func (b *builder) addLeaves(d *derive.Derivation, decided []flat.Var) {
	isDefined := make([]bool, len(b.domains))
	for _, def := range d.Definitions {
		isDefined[def.Var] = true
	}
	b.varNodes[flat.Zero] = b.constant(0)
	for _, x := range decided {
		if b.varNodes[x] == noNode {
			b.varNodes[x] = b.leaf(x, false)
		}
	}
	for x := range flat.Var(len(b.domains)) {
		if b.varNodes[x] == noNode && !isDefined[x] {
			b.varNodes[x] = b.leaf(x, true)
		}
	}
}

func (b *builder) violations(item flat.Item) guards {
	switch {
	case item.Kind != flat.InGlobal:
		return guards{b.itemViolation(item, true)}
	case b.global(item).Implied:
		return nil
	case b.counts[item] != nil:
		return b.expression(nil, b.counts[item].tests...)
	}
	return b.globalViolations(b.global(item).Body)
}
