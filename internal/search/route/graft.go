package route

import "github.com/regatta-solver/regatta/internal/collect"

// score is how good a plan is.
type score struct {
	feasible   bool
	cost, arcs int64 // the arcs break ties if they are a surrogate
}

func (p *plan) score() score { return score{p.isFeasible(), p.cost(), p.arcs} }

// beats is false of any two plans that are not feasible.
func (s score) beats(other score) bool {
	return s.feasible && (!other.feasible || s.cost < other.cost || s.cost == other.cost && s.arcs < other.arcs)
}

// differences returns the routes in which the plan differs from the links of another, in groups
// that have the same visits in both, or visits that one of them leaves out.
func (p *plan) differences(links []node) (groups [][]int64) {
	sets, differs := collect.NewPartition(int(p.routes)), make([]bool, p.routes)
	for r := range p.routes {
		for n := p.start(r); n != p.end(r); n = links[n] {
			differs[r] = differs[r] || links[n] != p.stops[n].next
			if own := p.stops[n].route; own != none {
				sets.Join(int32(r), int32(own))
			}
		}
	}
	numbers := map[int32]int{}
	for r := range p.routes {
		if !differs[r] {
			continue
		}
		group := collect.Number(numbers, sets.Find(int32(r)))
		if group == len(groups) {
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], r)
	}
	p.work += 2 * p.nodes()
	return groups
}

// copyRoutes makes a group of routes as they are in the links.
func (m *mover) copyRoutes(group []int64, links []node) {
	for _, r := range group {
		m.clear(r)
	}
	for _, r := range group {
		m.left = m.left[:0]
		for v := links[m.start(r)]; v < m.visits; v = links[v] {
			m.left = append(m.left, v)
		}
		m.fill(r, m.left)
	}
	m.propagate()
}

// become makes the plan that of the links.
func (m *mover) become(links []node) {
	for _, group := range m.differences(links) {
		m.copyRoutes(group, links)
	}
	m.reviewAndRepair()
}

// graft takes each group of routes from the links that leaves the plan, which is feasible, no worse.
func (m *mover) graft(links []node) {
	for _, group := range m.differences(links) {
		before, from := m.score(), m.checkpoint()
		m.copyRoutes(group, links)
		m.reviewAndRepair()
		if before.beats(m.score()) {
			m.reject(from)
		} else {
			m.accept()
		}
	}
}

func (m *mover) reviewAndRepair() {
	m.review()
	m.repairIn = 0
	m.repair()
}

// merge makes the plan at least as good as it is, and as the one of the links if that is feasible.
func (m *mover) merge(links []node) {
	own, before, from := m.links(nil), m.score(), m.checkpoint()
	m.become(links)
	if m.score().beats(before) {
		m.accept()
		m.graft(own)
		return
	}
	m.reject(from)
	if before.feasible {
		m.graft(links)
	}
}
