package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	// Renaming pays with at least fewestBins, which hold at most mostPerBin items on average.
	fewestBins, mostPerBin = 8, 8
	// renamingRate is below 1, so that two bins cannot change places for ever.
	renamingRate = 0.9
)

// findBinPeers groups the leaves whose values name bins, by their declared range.
func (m *model) findBinPeers(p *ir.Problem) {
	routed := func(e edge) bool { return m.nodes[e.to].kind == kindRouter }
	byRange := map[ir.Interval][]nodeID{}
	for _, leaf := range m.leaves {
		if n := &m.nodes[leaf]; m.groups[n.aux] == nil && m.owners[n.aux] >= 0 && slices.ContainsFunc(m.edges[n.firstEdge:n.endEdge], routed) {
			hull := p.Hull(int(m.owners[n.aux]))
			byRange[hull] = append(byRange[hull], leaf)
		}
	}
	m.binPeers = map[nodeID][]nodeID{}
	for hull, leaves := range byRange {
		bins := hull.Hi - hull.Lo + 1
		for i := 0; bins >= fewestBins && int64(len(leaves)/mostPerBin) <= bins && i < len(leaves); i++ {
			m.binPeers[leaves[i]] = leaves
		}
	}
}

// rename exchanges the whole contents of a suspect's bin with those of the next or the one
// before, if that repairs the focus and harms no other constraint than its own. Such steps
// sort the bins of a model that wants them in order, which weights would only hinder.
func (s *Search) rename() bool {
	if len(s.binPeers) == 0 || len(s.violated) == 0 || s.random.Float64() > renamingRate {
		return false
	}
	for range suspectsPerStep {
		leaf := s.suspect(s.focus)
		if s.binPeers[leaf] == nil {
			continue
		}
		if own := s.value(leaf); s.exchangeBins(leaf, own, own-1) || s.exchangeBins(leaf, own, own+1) {
			return true
		}
	}
	return false
}

func (s *Search) exchangeBins(leaf nodeID, a, b int64) bool {
	peers, allowed := s.binPeers[leaf], true
	for _, peer := range peers {
		if v := s.value(peer); v == a || v == b {
			allowed = allowed && s.allows(peer, a+b-v)
		}
	}
	s.work += 2 * int64(len(peers))
	for i := 0; allowed && i < len(peers); i++ {
		if v := s.value(peers[i]); v == a || v == b {
			s.assign(peers[i], a+b-v)
		}
	}
	s.settle()
	origin := s.origins[s.nodes[s.focus].watch]
	harms := func(saved savedNode) bool {
		n := &s.nodes[saved.node]
		return n.watch > objective && n.value > saved.value && s.origins[n.watch] != origin
	}
	if s.value(s.focus) > s.goal || slices.ContainsFunc(s.savedNodes, harms) {
		s.undo()
		return false
	}
	s.keep()
	return true
}
