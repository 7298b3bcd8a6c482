package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// maxSize, in operands, is where a graph costs more memory than it can be worth.
	maxSize = 1 << 23
	// nodeSize is what a node counts for beside its operands.
	nodeSize = 4
	// objective is the requirement that the cost be lower. Its node is the cost.
	objective = 0
	noOrigin  = -1
)

// model is a problem's graph, and which of its requirements are violated.
type model struct {
	graph
	problem   *ir.Problem
	domains   []ir.Domain
	varNodes  []nodeID
	leaves    []nodeID
	groups    []*tally            // by variable: the allDifferent that its moves keep satisfied
	slots     []int32             // its place there
	chains    map[nodeID]chain    // by leaf
	namesakes map[nodeID][]nodeID // by leaf
	ceiling   ceiling
	sorting   sorting
	logging   bool
	log       []assignment // while logging: the values that leaves had before each keep

	measures  []nodeID // by requirement
	origins   []int32  // by requirement, in order; noOrigin for those of the objective come last
	violated  []int32  // but for the objective
	places    []int32  // by requirement: where it is in violated, or -1
	postponed []bool   // by requirement: it has no weight, and is never in violated
}

// newModel returns nil if it is stopped, or the problem is too large.
func newModel(p *ir.Problem, domains []ir.Domain, aids Aids, stopped func() bool) *model {
	if nodeSize*(len(domains)+len(p.Constraints)) > maxSize {
		return nil // at once, before most of that memory is spent on finding out
	}
	return buildModel(p, domains, make([]bool, len(domains)), aids, maxSize, stopped)
}

func buildModel(p *ir.Problem, domains []ir.Domain, decided []bool, aids Aids, maxSize int, stopped func() bool) *model {
	m := &model{problem: p, domains: domains}
	b := &builder{
		graph: &m.graph, plan: newPlan(p, domains, decided, stopped), stopped: stopped,
		varNodes:  slices.Repeat([]nodeID{noNode}, len(domains)),
		constants: map[int64]nodeID{}, degrees: map[signedVar]nodeID{}, relations: map[relationKey]int32{},
		columns: map[*ir.Tuples]*columns{}, readers: map[*ir.Automaton]*reader{}, residues: map[int]nodeID{},
	}
	abandoned := func() bool { return stopped() || b.size+len(b.cells)/4 > maxSize }
	for x := range domains {
		if b.variable(nil, x); abandoned() {
			return nil
		}
	}
	var needs guards
	var cost form
	if len(p.Objectives) > 0 {
		cost = b.sum(&needs, p.Objectives[0].Expr).scaled(1-2*oneIf(p.Objectives[0].Maximize), 0)
		for _, later := range p.Objectives[1:] {
			b.sum(&needs, later.Expr)
		}
	}
	m.watch(b, b.linear(kindSum, cost), noOrigin)
	for i, r := range b.requirements {
		degree, defines := b.residues[i]
		if !defines {
			degree = b.body(r.body)
		}
		if abandoned() {
			return nil
		}
		if b.bounds(degree).Hi == 0 {
			continue
		}
		m.watch(b, degree, r.origin)
		if order, isOrder := r.body.(*constraint.Lex[*ir.Expr]); isOrder && aids == Aided {
			m.postpone(order)
		}
	}
	if len(needs) > 0 {
		m.watch(b, b.allOf(needs...), noOrigin)
	}
	if aids == Aided {
		m.addCeiling(b)
	}
	m.varNodes = b.varNodes
	b.routeEqualities()
	m.link()
	m.findGroups()
	m.findChains()
	m.findNamesakes()
	return m
}

// watch makes a node the measure of a new requirement.
func (m *model) watch(b *builder, n nodeID, origin int) {
	if m.nodes[n].watch >= 0 {
		shared := n
		n = b.push(b.summing(kindSum, form{terms: []term{{1, shared}}}))
		m.nodes[n].value = m.value(shared)
	}
	r := int32(len(m.measures))
	m.nodes[n].watch = r
	m.measures, m.origins, m.places = append(m.measures, n), append(m.origins, int32(origin)), append(m.places, -1)
	m.weights, m.postponed = append(m.weights, 0), append(m.postponed, false)
	m.reclassify(r)
}

func (m *model) reclassify(r int32) {
	switch at, violated := m.places[r], r != objective && !m.postponed[r] && m.value(m.measures[r]) > 0; {
	case violated && at < 0:
		m.places[r], m.violated = int32(len(m.violated)), append(m.violated, r)
	case !violated && at >= 0:
		last := m.violated[len(m.violated)-1]
		m.violated[at], m.places[last] = last, at
		m.violated, m.places[r] = m.violated[:len(m.violated)-1], -1
	}
}

// keep makes the assignments since the last keep or undo final.
func (m *model) keep() {
	m.settle()
	for _, s := range m.savedNodes {
		if r := m.nodes[s.node].watch; r >= 0 {
			m.reclassify(r)
		}
		if m.logging && m.nodes[s.node].kind == kindLeaf {
			m.log = append(m.log, assignment{s.value, s.node})
		}
	}
	m.work += int64(len(m.savedNodes))
	m.commit()
}

func (m *model) cost() int64 { return m.value(m.measures[objective]) }

func (m *model) appendValues(values []int64) []int64 {
	for _, n := range m.varNodes {
		values = append(values, m.value(n))
	}
	m.work += int64(len(m.varNodes))
	return values
}

// leafOf returns the leaf that is the variable x itself, or noNode.
func (m *model) leafOf(x int) nodeID {
	if n := m.varNodes[x]; m.nodes[n].kind == kindLeaf && int(m.nodes[n].aux) == x {
		return n
	}
	return noNode
}

// findGroups gives each leaf a circuit or else the tightest allDifferent on it.
func (m *model) findGroups() {
	m.groups, m.slots = make([]*tally, len(m.domains)), make([]int32, len(m.domains))
	for x := range m.domains {
		if leaf := m.leafOf(x); leaf != noNode && m.shapes[leaf].movable {
			m.leaves = append(m.leaves, leaf)
		}
	}
	slack := func(t *tally) int64 { return (t.span - int64(len(t.operands)) + 1) * oneIf(!t.tour) }
	for _, n := range m.nodes {
		if n.kind != kindGlobal {
			continue
		}
		t, ok := m.globals[n.aux].(*tally)
		if !ok || !t.surplus || t.span == 0 || n.watch < 0 && !t.tour {
			continue
		}
		for slot, operand := range t.operands {
			if leaf := m.nodes[operand]; leaf.kind == kindLeaf && (m.groups[leaf.aux] == nil || slack(t) < slack(m.groups[leaf.aux])) {
				m.groups[leaf.aux], m.slots[leaf.aux] = t, int32(slot)
			}
		}
	}
}
