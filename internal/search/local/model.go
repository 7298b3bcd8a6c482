package local

import "github.com/regatta-solver/regatta/internal/flat"

const (
	// objective is the requirement that the cost be lower. Its node is the cost.
	objective = 0
	noOrigin  = -1
)

// model is the graph of a flat model, and which of its requirements are violated.
type model struct {
	graph
	lifted   *flat.Model
	owners   []int32 // by variable: one of the problem that it stands for, or -1
	varNodes []nodeID
	leaves   []nodeID
	groups   []*tally            // by variable: the allDifferent that its moves keep satisfied
	slots    []int32             // its place there
	chains   map[nodeID]chain    // by leaf
	binPeers map[nodeID][]nodeID // by leaf
	ceiling  ceiling
	sorting  sorting
	logging  bool
	log      []assignment // while logging: the values that leaves had before each keep

	measures  []nodeID // by requirement
	origins   []int32  // by requirement: the problem's constraint, or noOrigin
	violated  []int32  // but for the objective
	places    []int32  // by requirement: where it is in violated, or -1
	postponed []bool   // by requirement: it has no weight, and is never in violated
}

// watch makes a node the measure of a new requirement.
func (m *model) watch(b *builder, n nodeID, origin flat.Origin) {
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

func (m *model) leastCost() int64 {
	return max(m.shapes[m.measures[objective]].Lo, m.lifted.Min(max(m.lifted.Cost, flat.Zero)))
}

func (m *model) appendValues(values []int64) []int64 {
	for _, n := range m.varNodes {
		values = append(values, m.value(n))
	}
	m.work += int64(len(m.varNodes))
	return values
}

// leafOf returns the leaf that is the variable x itself, or noNode.
func (m *model) leafOf(x flat.Var) nodeID {
	if n := m.varNodes[x]; m.nodes[n].kind == kindLeaf && flat.Var(m.nodes[n].aux) == x {
		return n
	}
	return noNode
}

// findGroups gives each leaf a circuit or else the tightest allDifferent on it.
func (m *model) findGroups() {
	m.groups, m.slots = make([]*tally, len(m.domains)), make([]int32, len(m.domains))
	for x := range flat.Var(len(m.domains)) {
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

// set gives a variable, if it is a leaf, the nearest value that it has.
func (m *model) set(x flat.Var, v int64) {
	if leaf := m.leafOf(x); leaf != noNode {
		m.assign(leaf, nearest(m.domains[x], v))
	}
}

// load gives every leaf its value in an assignment, whatever the followers want, and keeps that.
func (m *model) load(values []int64) {
	for x, v := range values {
		m.set(flat.Var(x), v)
	}
	m.work += int64(len(values))
	m.keepStill()
}

// keepStill is keep, without a turn for the followers.
func (m *model) keepStill() {
	m.still = true
	m.keep()
	m.still = false
}
