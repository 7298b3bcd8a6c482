package local

import "cmp"

// direction is the way that a node's value should go; 0 is either.
type direction int8

const (
	down direction = -1
	up   direction = 1
)

func signOf(v int64) direction { return direction(cmp.Compare(v, 0)) }

// involves reports whether an operand of a node could take it the wanted way, and
// which way the operand should go.
func (g *graph) involves(id nodeID, slot int, want direction) (direction, bool) {
	n, operands := &g.nodes[id], g.shapes[id].operands
	t := term{operands[slot].coef, g.operand(id, slot)}
	v := g.value(t.node)
	way, involved := direction(0), true
	switch n.kind {
	case kindSum, kindExcess:
		way = want * signOf(t.coef)
	case kindMapped:
		if g.shapes[id].rising {
			way = want * signOf(t.coef)
		}
	case kindAtMost:
		way = -want * signOf(t.coef)
	case kindDistance, kindNonZero:
		way = want * signOf(n.acc) * signOf(t.coef)
	case kindZero:
		way = -want * signOf(n.acc) * signOf(t.coef)
	case kindMin:
		way, involved = want, want != up || v == n.value
	case kindMax:
		way, involved = want, want != down || v == n.value
	case kindLoad:
		involved = want == 0 || (v == g.shapes[id].constant) == (want*signOf(t.coef) == down)
	case kindElement:
		if slot > 0 {
			way, involved = want, slot == g.selected(operands)
		}
	case kindGather:
		way = want * direction(slot)
	case kindGlobal:
		involved = want != down || g.globals[n.aux].blames(g, slot)
	}
	g.work += 4
	s := &g.shapes[t.node]
	return way, involved && s.movable && (way != up && v > s.Lo || way != down && v < s.Hi)
}

// suspect returns a random leaf that could lower the node, or noNode.
func (s *Search) suspect(id nodeID) nodeID {
	want := down
descent:
	for s.nodes[id].kind != kindLeaf {
		operands := s.shapes[id].operands
		if len(operands) == 0 {
			return noNode
		}
		slot := s.random.IntN(len(operands))
		for tries := range len(operands) + 3 {
			if way, involved := s.involves(id, slot, want); involved {
				id, want = s.operand(id, slot), way
				continue descent
			}
			// A scan alone would favour whatever follows a long innocent stretch.
			slot++
			if tries < 3 {
				slot = s.random.IntN(len(operands))
			}
			slot %= len(operands)
		}
		id, want = s.operand(id, slot), 0
	}
	if !s.shapes[id].movable {
		return noNode
	}
	return id
}

// relative returns a random leaf that shares a long sum or a global with this one, or noNode.
func (s *Search) relative(id nodeID) nodeID {
	for len(s.shapes[id].operands) < 3 {
		if n := &s.nodes[id]; n.kind == kindRouter && len(s.shapes[id].operands) == 1 {
			loads := s.routers[n.aux].loads
			id = loads[s.random.IntN(len(loads))]
		}
		n := &s.nodes[id]
		if n.firstEdge == n.endEdge {
			return noNode
		}
		id = s.edges[n.firstEdge+s.random.Int32N(n.endEdge-n.firstEdge)].to
		s.work += 6
	}
	for operands := s.shapes[id].operands; len(operands) > 0; operands = s.shapes[id].operands {
		id = operands[s.random.IntN(len(operands))].node
		s.work += 6
	}
	if s.nodes[id].kind != kindLeaf {
		return noNode
	}
	return id
}
