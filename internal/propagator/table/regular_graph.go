package table

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/ir"
)

// The roles that an arc gives to two nodes and a letter.
const (
	regularSource = iota
	regularLetter
	regularTarget
	regularRoles
)

// regularGraph is an automaton unrolled over a list, with one first and one last
// node, in which every arc lies on a path between them. Nodes and letters are
// bits of one vector, where each set of them starts a word.
type regularGraph struct {
	layers  []regularLayer
	all     []uint64
	members int // of all sets of all layers
	arcs    int
}

// regularLayer is the arcs of one variable. Its targets are the next one's sources.
type regularLayer struct {
	sets    [regularRoles]regularSet
	letters []int64 // sorted
}

// regularSet is the nodes or letters in one role, and the arcs of each.
type regularSet struct {
	first, end int // its words
	offset     int // of its members among the graph's
	starts     []int32
	arcs       []regularArc
}

// regularArc is the bits of an arc's other two members, in the order of their roles.
type regularArc [2]int32

func (s *regularSet) size() int { return len(s.starts) - 1 }

// member returns the number within the set of bit b of word i.
func (s *regularSet) member(i, b int) int { return (i-s.first)<<6 + b }

func (s *regularSet) arcsOf(member int) []regularArc {
	return s.arcs[s.starts[member]:s.starts[member+1]]
}

// regularUnroll returns the graph, or nil if no word over the domains is accepted.
func regularUnroll(a *ir.Automaton, domains []ir.Domain, poll func()) *regularGraph {
	layers, states := regularReach(a, domains, poll)
	final := make([]bool, a.States)
	for _, s := range a.Finals {
		final[s] = true
	}
	classes := make([]int32, len(states))
	for node, s := range states {
		if !final[s] {
			classes[node] = -1
		}
	}
	if !slices.Contains(classes, 0) {
		return nil
	}
	for i := len(layers) - 1; i >= 0; i-- {
		poll()
		layers[i], classes = regularMerge(layers[i], classes)
	}
	g := &regularGraph{}
	sources := g.newSet(1)
	for _, arcs := range layers {
		poll()
		sources = g.addLayer(arcs, sources)
	}
	return g
}

// regularReach returns each layer's reachable arcs, sorted by source and with
// nodes numbered within layers, and the states of the last nodes.
func regularReach(a *ir.Automaton, domains []ir.Domain, poll func()) (layers [][]ir.Transition, states []int32) {
	starts, leaving := tableGroup(a.States, len(a.Transitions), func(i int) int32 { return a.Transitions[i].From })
	nodes := make([]int32, a.States) // one more than a state's node in the next layer
	states = []int32{a.Start}
	for _, d := range domains {
		poll()
		var arcs []ir.Transition
		var next []int32
		for from, s := range states {
			for _, i := range leaving[starts[s]:starts[s+1]] {
				t := a.Transitions[i]
				if !d.Contains(t.Value) {
					continue
				}
				if nodes[t.To] == 0 {
					next = append(next, t.To)
					nodes[t.To] = int32(len(next))
				}
				arcs = append(arcs, ir.Transition{From: int32(from), To: nodes[t.To] - 1, Value: t.Value})
			}
		}
		for _, s := range next {
			nodes[s] = 0
		}
		layers, states = append(layers, arcs), next
	}
	return layers, states
}

// regularMerge gives one class to the sources whose arcs are equal up to the
// classes of their targets, and returns the arcs between classes. Class -1, or
// none, marks a dead end.
func regularMerge(arcs []ir.Transition, targets []int32) (merged []ir.Transition, sources []int32) {
	known := map[string]int32{}
	var key []byte
	for len(arcs) > 0 {
		from, start := arcs[0].From, len(merged)
		for ; len(arcs) > 0 && arcs[0].From == from; arcs = arcs[1:] {
			if t := arcs[0]; int(t.To) < len(targets) && targets[t.To] >= 0 {
				merged = append(merged, ir.Transition{From: int32(len(known)), To: targets[t.To], Value: t.Value})
			}
		}
		own := merged[start:]
		if len(own) == 0 {
			continue
		}
		slices.SortFunc(own, func(a, b ir.Transition) int { return cmp.Or(cmp.Compare(a.Value, b.Value), cmp.Compare(a.To, b.To)) })
		own, key = slices.Compact(own), key[:0]
		for _, t := range own {
			key = binary.AppendVarint(binary.AppendVarint(key, t.Value), int64(t.To))
		}
		class, seen := known[string(key)]
		if merged = merged[:start]; !seen {
			class = own[0].From
			known[string(key)] = class
			merged = merged[:start+len(own)]
		}
		for len(sources) < int(from) {
			sources = append(sources, -1)
		}
		sources = append(sources, class)
	}
	return merged, sources
}

func (g *regularGraph) newSet(size int) regularSet {
	s := regularSet{first: len(g.all), end: len(g.all) + bitset.Words(size), starts: make([]int32, size+1)}
	for i := range s.end - s.first {
		g.all = append(g.all, bitset.Interval(int64(i)<<6, 0, int64(size)-1))
	}
	return s
}

// addLayer indexes the arcs by each role, and returns their targets.
func (g *regularGraph) addLayer(arcs []ir.Transition, sources regularSet) regularSet {
	var l regularLayer
	targets := 0
	for _, t := range arcs {
		l.letters = append(l.letters, t.Value)
		targets = max(targets, int(t.To)+1)
	}
	slices.Sort(l.letters)
	l.letters = slices.Clone(slices.Compact(l.letters))
	l.sets = [regularRoles]regularSet{sources, g.newSet(len(l.letters)), g.newSet(targets)}
	members := make([][regularRoles]int32, len(arcs))
	for i, t := range arcs {
		letter, _ := slices.BinarySearch(l.letters, t.Value)
		members[i] = [regularRoles]int32{t.From, int32(letter), t.To}
	}
	for role, others := range [regularRoles][2]int{{1, 2}, {0, 2}, {0, 1}} {
		s := &l.sets[role]
		var order []int32
		s.starts, order = tableGroup(s.size(), len(arcs), func(i int) int32 { return members[i][role] })
		s.offset, s.arcs = g.members, make([]regularArc, len(arcs))
		g.members += s.size()
		for k, i := range order {
			for side, other := range others {
				s.arcs[k][side] = int32(l.sets[other].first<<6) + members[i][other]
			}
		}
	}
	g.layers, g.arcs = append(g.layers, l), g.arcs+len(arcs)
	return l.sets[regularTarget]
}
