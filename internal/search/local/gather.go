package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Many elements of one long list would each hear of every change in it. So the list has one
// hub, which knows the gathers that read each of its entries now, as doubly linked lists in cells.

// shortestHub is the shortest list that gets one.
const shortestHub = 12

// The cells of a gather name its neighbours in such a list.
const earlier, later = 0, 1

// hub returns the one node for all lists with these entries.
func (b *builder) hub(list []nodeID) nodeID {
	digest, within := uint64(len(list)), ir.Nothing()
	for _, n := range list {
		digest, within = flat.Mix(digest, uint64(n)), within.Join(b.bounds(n))
	}
	hub, known := b.hubs[digest]
	if known && slices.EqualFunc(b.shapes[hub].operands, list, func(t term, n nodeID) bool { return t.node == n }) {
		return hub
	}
	hub = b.push(node{kind: kindHub, aux: int32(len(b.cells))}, b.over(list, within))
	b.cells, b.hubs[digest] = append(b.cells, slices.Repeat([]int64{int64(noNode)}, len(list))...), hub
	return hub
}

// gather returns the entry of a hub's list that is nearest to an index.
func (b *builder) gather(index, hub nodeID) nodeID {
	s := b.over([]nodeID{index, hub}, b.bounds(hub))
	id := b.push(node{kind: kindGather, aux: int32(b.newCells(2)), acc: -1}, s)
	b.nodes[id].value = b.compute(id, &b.nodes[id])
	return id
}

// gathered moves a gather to the readers of the entry that its index names, and returns that entry.
func (g *graph) gathered(id nodeID, n *node, index, hub nodeID) int64 {
	list, readers, own := g.shapes[hub].operands, int(g.nodes[hub].aux), int(n.aux)
	at := min(max(g.value(index), 0), int64(len(list)-1))
	if at == n.acc {
		return g.value(list[at].node)
	}
	if before, after := g.cells[own+earlier], g.cells[own+later]; n.acc >= 0 {
		g.relink(after, earlier, before)
		g.relink(before, later, after)
		if nodeID(before) == noNode {
			g.put(readers+int(n.acc), after)
		}
	}
	first := g.cells[readers+int(at)]
	g.relink(first, earlier, int64(id))
	g.put(own+earlier, int64(noNode))
	g.put(own+later, first)
	g.put(readers+int(at), int64(id))
	n.acc = at
	return g.value(list[at].node)
}

func (g *graph) relink(reader int64, side int, neighbour int64) {
	if nodeID(reader) != noNode {
		g.put(int(g.nodes[reader].aux)+side, neighbour)
	}
}

// wake queues the readers of one entry of a hub.
func (g *graph) wake(hub *node, slot int32) {
	for id := nodeID(g.cells[hub.aux+slot]); id != noNode; id = nodeID(g.cells[g.nodes[id].aux+later]) {
		if n := &g.nodes[id]; !n.queued {
			g.enqueue(id, n)
		}
	}
}

// operand returns that of a node in a slot. A gather has the entry that it reads in place of its hub.
func (g *graph) operand(id nodeID, slot int) nodeID {
	own := g.shapes[id].operands[slot].node
	if n := &g.nodes[id]; n.kind == kindGather && slot == 1 {
		return g.shapes[own].operands[n.acc].node
	}
	return own
}
