// Package local is local search on the lifted model: that of sls, fac and jump, and the
// judge of the searches that propose lists and orders.
//
// The model becomes an acyclic graph. Its leaves are the variables that nothing
// defines; other nodes are expressions, defined variables and degrees of
// violation, which are 0 exactly when their constraint holds. A move sets leaves
// and updates only what depends on them, level by level. A journal takes it back.
package local

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

type nodeID int32

const noNode nodeID = -1

// maxDegree caps a violation, so that sums of them cannot overflow.
const maxDegree = 1 << 36

type kind uint8

const (
	// These keep in acc a weighted sum of their operands.
	kindSum      kind = iota // acc
	kindExcess               // max(acc, 0)
	kindDistance             // |acc|
	kindZero                 // acc = 0
	kindNonZero              // acc != 0
	kindAtMost               // acc <= 0
	kindLookup               // tables[aux][acc]
	kindMapped               // maps[aux](acc)

	kindMin // acc is the result, or stale
	kindMax
	kindRouter // adds each operand's weight to the load that its value names
	kindGlobal // globals[aux] keeps acc
	kindLoad   // acc, which a router keeps, for the value in constant
	kindElement
	kindHub      // its operands are a list, whose readers are in the cells from aux on
	kindGather   // the entry acc of a hub
	kindFollower // sets one of followed[aux]
	kindProduct
	kindFunction // functions[aux] of the operands
	kindLeaf     // the model's variable aux
	kindConstant
)

const stale = math.MinInt64

type node struct {
	value, acc         int64
	firstEdge, endEdge int32
	level, aux         int32
	watch              int32 // the requirement that it measures, or -1
	kind               kind
	queued             bool
}

// shape is the part of a node that moves do not read.
type shape struct {
	operands []term
	ir.Interval
	constant int64
	grain    float64 // about how much one move changes it
	movable  bool    // it depends on a leaf that moves may change
	clamps   bool    // it only keeps its one operand within a domain
	rising   bool    // a mapped node never falls as its sum rises
}

type term struct {
	coef int64
	node nodeID
}

type edge struct {
	coef int64
	to   nodeID
	slot int32
}

// global is a constraint with a state of its own, kept in the graph's cells.
type global interface {
	// changed returns what the node's value gains when an operand goes from old to now.
	changed(g *graph, slot int, old, now int64) int64
	// blames reports whether an operand takes part in a violation.
	blames(g *graph, slot int) bool
}

type savedNode struct {
	value, acc int64
	node       nodeID
}

type savedCell struct {
	old int64
	at  int
}

// raised is a run of cells to which one number was added. Nothing else changes those cells.
type raised struct {
	from, to int
	by       int64
}

type graph struct {
	nodes   []node
	shapes  []shape
	edges   []edge
	cells   []int64
	domains []ir.Domain // by variable

	tables    [][]int64
	maps      []func(int64) int64
	functions []func(operands []int64) int64
	globals   []global
	routers   []router

	followed  [][]nodeID
	followers int
	due       []nodeID // the followers whose operands have changed
	still     bool     // they do not act

	weights []float64 // by requirement
	delta   float64   // of the weighted violation, since the journal began
	broken  int64     // how many more requirements are violated, since then
	work    int64

	waiting    [][]nodeID // by level
	pending    int
	lowest     int32
	savedNodes []savedNode
	savedCells []savedCell
	savedRises []raised
	scratch    []int64
}

func (g *graph) value(n nodeID) int64 { return g.nodes[n].value }

func (g *graph) size() int64 { return int64(len(g.nodes) + len(g.edges)) }

func (g *graph) newCells(n int) int {
	g.cells = append(g.cells, make([]int64, n)...)
	return len(g.cells) - n
}

func (g *graph) put(at int, v int64) {
	g.savedCells = append(g.savedCells, savedCell{g.cells[at], at})
	g.cells[at] = v
}

func (g *graph) raise(r raised) {
	g.savedRises = append(g.savedRises, r)
	g.add(r.from, r.to, r.by)
}

func (g *graph) add(from, to int, by int64) {
	cells := g.cells[from:to]
	for at := range cells {
		cells[at] += by
	}
	g.work += int64(to-from) / 2
}

// link lists, for each node, the nodes that read it. One that no requirement, follower or
// wanted node depends on is left out, and is never updated.
func (g *graph) link(wanted []nodeID) {
	live := make([]bool, len(g.nodes))
	for _, id := range wanted {
		live[id] = true
	}
	for id, n := range slices.Backward(g.nodes) {
		live[id] = live[id] || n.watch >= 0 || n.kind == kindRouter || n.kind == kindFollower
		for i := 0; live[id] && n.kind != kindLoad && i < len(g.shapes[id].operands); i++ {
			live[g.shapes[id].operands[i].node] = true
		}
	}
	each := func(visit func(from *node, e edge)) {
		for to, s := range g.shapes {
			if !live[to] || g.nodes[to].kind == kindLoad {
				continue
			}
			for slot, t := range s.operands {
				if g.nodes[t.node].kind != kindConstant {
					visit(&g.nodes[t.node], edge{t.coef, nodeID(to), int32(slot)})
				}
			}
		}
	}
	each(func(from *node, _ edge) { from.endEdge++ })
	var total, height int32
	for i := range g.nodes {
		n := &g.nodes[i]
		n.firstEdge, n.endEdge, total = total, total, total+n.endEdge
		height = max(height, n.level)
	}
	g.edges, g.waiting, g.lowest = make([]edge, total), make([][]nodeID, height+1), height
	each(func(from *node, e edge) {
		g.edges[from.endEdge] = e
		from.endEdge++
	})
}

// assign sets a leaf. What depends on it waits for settle.
func (g *graph) assign(leaf nodeID, v int64) {
	if n := &g.nodes[leaf]; n.value != v {
		g.savedNodes = append(g.savedNodes, savedNode{n.value, 0, leaf})
		g.announce(n, v)
	}
}

func (g *graph) enqueue(id nodeID, n *node) {
	n.queued = true
	g.savedNodes = append(g.savedNodes, savedNode{n.value, n.acc, id})
	g.waiting[n.level] = append(g.waiting[n.level], id)
	g.pending++
	g.lowest = min(g.lowest, n.level)
}

func (g *graph) announce(from *node, now int64) {
	old := from.value
	from.value = now
	if from.watch >= 0 {
		g.delta += g.weights[from.watch] * float64(now-old)
		if from.watch != objective {
			g.broken += oneIf(now > 0) - oneIf(old > 0)
		}
	}
	edges := g.edges[from.firstEdge:from.endEdge]
	g.work += 2 * int64(len(edges))
	for _, e := range edges {
		n := &g.nodes[e.to]
		if n.kind == kindRouter {
			g.route(&g.routers[n.aux], old, -e.coef)
			g.route(&g.routers[n.aux], now, e.coef)
			continue
		}
		if n.kind == kindHub {
			g.wake(n, e.slot)
			continue
		}
		if !n.queued {
			g.enqueue(e.to, n)
		}
		switch {
		case n.kind <= kindMapped:
			n.acc += e.coef * (now - old)
		case n.kind == kindGlobal:
			n.acc += g.globals[n.aux].changed(g, int(e.slot), old, now)
		case n.kind > kindMax || n.acc == stale:
		case now == n.acc || now < n.acc == (n.kind == kindMin):
			n.acc = now
		case old == n.acc:
			n.acc = stale
		}
	}
}

// settle brings every node up to date.
func (g *graph) settle() {
	g.propagate()
	if len(g.due) > 0 {
		g.follow()
	}
}

func (g *graph) propagate() {
	for level := g.lowest; g.pending > 0; level++ {
		ids := g.waiting[level]
		for _, id := range ids {
			n := &g.nodes[id]
			n.queued = false
			if v := g.compute(id, n); v != n.value {
				g.announce(n, v)
			}
		}
		g.waiting[level] = ids[:0]
		g.pending -= len(ids)
		g.work += 1 + 5*int64(len(ids))
	}
	g.lowest = math.MaxInt32
}

// undo takes back everything since the last commit or undo.
func (g *graph) undo() {
	for i := len(g.savedNodes) - 1; i >= 0; i-- {
		s := g.savedNodes[i]
		g.nodes[s.node].value, g.nodes[s.node].acc = s.value, s.acc
	}
	for i := len(g.savedCells) - 1; i >= 0; i-- {
		g.cells[g.savedCells[i].at] = g.savedCells[i].old
	}
	for _, r := range g.savedRises {
		g.add(r.from, r.to, -r.by)
	}
	g.commit()
}

func (g *graph) commit() {
	g.work += 12 + 2*int64(len(g.savedCells))
	g.savedRises = g.savedRises[:0]
	g.savedNodes, g.savedCells, g.delta, g.broken = g.savedNodes[:0], g.savedCells[:0], 0, 0
}
