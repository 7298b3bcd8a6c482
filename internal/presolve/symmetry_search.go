package presolve

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
)

// permutation is the image of every node, and the nodes that it moves.
type permutation struct {
	image []int32
	nodes []int32
}

// symmetrySearch guesses symmetries by colour refinement, without backtracking, and
// verifies each guess exactly.
type symmetrySearch struct {
	*modelGraph
	budget int
	hashes []uint64 // by edge
	sums   []uint64 // by node
	items  map[uint64][]int32
}

// eachSymmetry offers symmetries that take one node to a later one, until the nodes that
// look alike are linked by those that were accepted.
func (g *modelGraph) eachSymmetry(rank []int32, budget int, accept func(from, to int32, moves permutation) bool) {
	s := &symmetrySearch{modelGraph: g, budget: budget, hashes: make([]uint64, len(g.edges)), sums: make([]uint64, g.nodes())}
	base := make([]uint64, g.nodes())
	for n, colour := range g.colours {
		base[n] = flat.Mix(1, uint64(colour))
	}
	s.refine(base)
	orbits, failures := collect.NewPartition(g.nodes()), 0
	for _, cell := range cells(base, rank) {
		var first, latest *singled
		for _, n := range cell[1:] {
			if orbits.Find(n) == orbits.Find(cell[0]) {
				continue
			}
			if s.budget <= 0 || failures >= mostFailures || g.Stop.Load() {
				return
			}
			if first == nil {
				first = s.singleOut(base, cell[0])
				latest = first
			}
			to, from := s.singleOut(base, n), latest
			// In a matrix, the first of a row goes with the first of the row before.
			if len(differing(first, to)) < len(differing(latest, to)) {
				from = first
			}
			moves, matched := match(from, to)
			if !matched || !s.verify(moves) || moves.image[from.node] != n || !accept(from.node, n, moves) {
				failures++
				break
			}
			for _, moved := range moves.nodes {
				orbits.Join(moved, moves.image[moved])
			}
			latest = to
		}
	}
}

// cells returns the sets of two or more nodes of one colour, each and all in the order of rank.
func cells(colours []uint64, rank []int32) [][]int32 {
	nodes := []int32(collect.NewPartition(len(colours)))
	slices.SortFunc(nodes, func(a, b int32) int {
		return cmp.Or(cmp.Compare(colours[a], colours[b]), cmp.Compare(rank[a], rank[b]))
	})
	var found [][]int32
	for start, end := 0, 1; start < len(nodes); end++ {
		if end < len(nodes) && colours[nodes[end]] == colours[nodes[start]] {
			continue
		}
		if end-start > 1 {
			found = append(found, nodes[start:end])
		}
		start = end
	}
	slices.SortFunc(found, func(a, b []int32) int { return cmp.Compare(rank[a[0]], rank[b[0]]) })
	return found
}

func hashEdge(e edge, variable, value uint64) uint64 {
	return flat.Mix(flat.Mix(uint64(e.number)<<4+uint64(e.role)+1, variable), value)
}

// refine mixes into each node's colour those of the nodes that share an item with it.
func (s *symmetrySearch) refine(colours []uint64) {
	for range refinements {
		clear(s.sums)
		for item, label := range s.labels {
			edges, hashes := s.edgesOf(item), s.hashes[s.starts[item]:]
			whole := flat.Mix(1, uint64(label))
			for k, e := range edges {
				hashes[k] = hashEdge(e, colours[e.variable], colours[e.value])
				whole += hashes[k]
			}
			for k, e := range edges {
				seen := flat.Mix(whole, hashes[k])
				s.sums[e.variable] += seen
				s.sums[e.value] += seen
			}
		}
		for n, sum := range s.sums {
			// What cannot move must not pass a change on to all that mention it.
			if s.colours[n] >= 0 {
				colours[n] = flat.Mix(colours[n], sum)
			}
		}
		s.budget -= len(s.edges) + len(colours)
	}
}

// singled is the colours that result from giving one node a colour of its own.
type singled struct {
	node    int32
	colours []uint64
}

func (s *symmetrySearch) singleOut(base []uint64, n int32) *singled {
	colours := slices.Clone(base)
	colours[n] = flat.Mix(colours[n], 1)
	s.refine(colours)
	return &singled{n, colours}
}

func differing(a, b *singled) []int32 {
	var nodes []int32
	for n, colour := range a.colours {
		if colour != b.colours[n] {
			nodes = append(nodes, int32(n))
		}
	}
	return nodes
}

// match maps each node that has different colours in a and b to one that has its colour
// in b. Among several it goes by their numbers, since models are written in loops.
func match(a, b *singled) (permutation, bool) {
	sources := differing(a, b)
	targets := slices.Clone(sources)
	slices.SortStableFunc(sources, func(m, n int32) int { return cmp.Compare(a.colours[m], a.colours[n]) })
	slices.SortStableFunc(targets, func(m, n int32) int { return cmp.Compare(b.colours[m], b.colours[n]) })
	moves := permutation{image: collect.NewPartition(len(a.colours)), nodes: sources}
	for i, n := range sources {
		if a.colours[n] != b.colours[targets[i]] {
			return moves, false
		}
		moves.image[n] = targets[i]
	}
	return moves, true
}

func (s *symmetrySearch) hashItem(item int, image []int32) uint64 {
	whole := flat.Mix(1, uint64(s.labels[item]))
	for _, e := range s.edgesOf(item) {
		whole += hashEdge(e, flat.Mix(1, uint64(image[e.variable])), uint64(image[e.value]))
	}
	return whole
}

// verify reports whether the permutation keeps every colour, and maps each item to an item.
func (s *symmetrySearch) verify(moves permutation) bool {
	if slices.ContainsFunc(moves.nodes, func(n int32) bool { return s.colours[n] != s.colours[moves.image[n]] }) {
		return false
	}
	identity := collect.NewPartition(s.nodes())
	if s.items == nil {
		s.items = make(map[uint64][]int32, len(s.labels))
		for item := range s.labels {
			hash := s.hashItem(item, identity)
			s.items[hash] = append(s.items[hash], int32(item))
		}
	}
	s.budget -= len(s.edges)
	moved := func(e edge) bool { return moves.image[e.variable] != e.variable || moves.image[e.value] != e.value }
	for item, label := range s.labels {
		if !slices.ContainsFunc(s.edgesOf(item), moved) {
			continue
		}
		image := s.sortedEdges(item, moves.image)
		same := func(other int32) bool {
			return s.labels[other] == label && slices.Equal(s.sortedEdges(int(other), identity), image)
		}
		if !slices.ContainsFunc(s.items[s.hashItem(item, moves.image)], same) {
			return false
		}
	}
	return true
}

func (s *symmetrySearch) sortedEdges(item int, image []int32) []edge {
	const sortingWork = 4
	edges := slices.Clone(s.edgesOf(item))
	s.budget -= sortingWork * len(edges)
	for i, e := range edges {
		edges[i].variable, edges[i].value = image[e.variable], image[e.value]
	}
	slices.SortFunc(edges, func(a, b edge) int {
		if a.variable != b.variable {
			return cmp.Compare(a.variable, b.variable)
		}
		return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.role, b.role), cmp.Compare(a.number, b.number))
	})
	return edges
}
