package local

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure/derive"
)

const (
	// widestLink is the most variables of a constraint that links two neighbours.
	widestLink = 4
	// shortestChain is the fewest leaves for which a swap is not move enough.
	shortestChain = 4
	// surelyTried is the length of a stretch whose moves are tried half the time.
	surelyTried = 8
)

// chain is leaves of an allDifferent whose constraints link each with the next, such as
// the cities of a tour by position. Moving a whole stretch of it breaks few links.
type chain []nodeID

// findChains cuts each allDifferent where neighbours have no link. One that links more
// distant leaves as often, as the queens' does, has no chains.
func (m *model) findChains(d *derive.Derivation) {
	if !slices.ContainsFunc(m.groups, func(t *tally) bool { return t != nil && !t.tour }) {
		return
	}
	linked, surplus := make([]bool, len(m.domains)), map[*tally]int{} // linked is with the next
	m.eachPair(d, func(x, y flat.Var) {
		if m.slots[x] > m.slots[y] {
			x, y = y, x
		}
		if m.slots[y] == m.slots[x]+1 {
			linked[x] = true
			surplus[m.groups[x]]++
		} else {
			surplus[m.groups[x]]--
		}
	})
	m.chains = map[nodeID]chain{}
	for group, lead := range surplus {
		if lead > 0 && !group.tour {
			m.cutIntoChains(group, linked)
		}
	}
}

// eachPair visits the two leaves of one group that a small item has, and no third.
func (m *model) eachPair(d *derive.Derivation, visit func(x, y flat.Var)) {
	for _, scope := range d.Items() {
		if len(scope) > widestLink {
			continue
		}
		scope = slices.DeleteFunc(slices.Clone(scope), func(x flat.Var) bool { return m.groups[x] == nil })
		if len(scope) == 2 && m.groups[scope[0]] == m.groups[scope[1]] {
			visit(scope[0], scope[1])
		}
	}
}

func (m *model) cutIntoChains(group *tally, linked []bool) {
	start := 0
	for slot, operand := range group.operands {
		leaf := m.nodes[operand]
		member := leaf.kind == kindLeaf && m.groups[leaf.aux] == group && int(m.slots[leaf.aux]) == slot
		if member && linked[leaf.aux] {
			continue
		}
		links := chain(group.operands[start : slot+int(oneIf(member))])
		for i := 0; len(links) >= shortestChain && i < len(links); i++ {
			m.chains[links[i]] = links
		}
		start = slot + 1
	}
}

// placeIn returns the index of a leaf in its chain.
func (m *model) placeIn(c chain, leaf nodeID) int {
	return int(m.slots[m.nodes[leaf].aux] - m.slots[m.nodes[c[0]].aux])
}

// tryStretches brings the value of holder to leaf, by moves that keep the values between
// them next to each other. Unless the value is known to repair the focus, long stretches
// are mostly passed over.
func (s *Search) tryStretches(group *tally, leaf, holder nodeID, repairs bool) {
	own, other := s.chains[leaf], s.chains[holder]
	if own == nil || other == nil {
		return
	}
	i, j := s.placeIn(own, leaf), s.placeIn(other, holder)
	if own[0] != other[0] {
		s.tryTails(group, own[i:], other[j:])
		return
	}
	stretch := own[min(i, j) : max(i, j)+1]
	if len(stretch) <= 2 || !repairs && s.random.IntN(surelyTried+len(stretch)) >= surelyTried {
		return
	}
	s.stretch = s.appendValuesOf(s.stretch[:0], stretch)
	slices.Reverse(s.stretch)
	s.tryFilling(leaf, stretch, nil)

	turn := 1 // the values that go round to the other end
	if i < j {
		turn = len(stretch) - 1
	}
	s.stretch = s.appendValuesOf(s.appendValuesOf(s.stretch[:0], stretch[turn:]), stretch[:turn])
	s.tryFilling(leaf, stretch, nil)
}

// tryTails takes the ends of two chains. It moves the first value of one to the front
// of the other, and exchanges them whole. A value that may repeat fills what is unused.
func (s *Search) tryTails(group *tally, own, other chain) {
	filler := s.value(own[len(own)-1])
	if !group.except.Contains(filler) {
		return
	}
	s.stretch = append(s.stretch[:0], s.value(other[0]))
	s.stretch = s.appendValuesOf(s.stretch, own[:len(own)-1])
	s.stretch = append(s.appendValuesOf(s.stretch, other[1:]), filler)
	s.tryFilling(own[0], own, other)

	s.stretch = s.stretch[:0]
	if s.appendPadded(other, len(own), filler) && s.appendPadded(own, len(other), filler) {
		s.tryFilling(own[0], own, other)
	}
}

// appendPadded adds exactly length values to the stretch: those of the leaves, with
// fillers added or cut off. It reports false if others would have to go.
func (s *Search) appendPadded(leaves chain, length int, filler int64) bool {
	if len(leaves) > length && s.value(leaves[length]) != filler {
		return false
	}
	s.stretch = s.appendValuesOf(s.stretch, leaves[:min(length, len(leaves))])
	for range length - len(leaves) {
		s.stretch = append(s.stretch, filler)
	}
	return true
}

func (s *Search) appendValuesOf(values []int64, leaves chain) []int64 {
	for _, leaf := range leaves {
		values = append(values, s.value(leaf))
	}
	s.work += int64(len(leaves))
	return values
}

// tryFilling tries the stretch's values in the leaves of first and then second, for the
// sake of one of those.
func (s *Search) tryFilling(sake nodeID, first, second chain) {
	s.changes = append(s.changes[:0], assignment{s.value(sake), sake})
	values := s.stretch
	for _, leaves := range [...]chain{first, second} {
		for i, leaf := range leaves {
			if leaf == sake {
				s.changes[0].value = values[i]
			} else if values[i] != s.value(leaf) {
				s.changes = append(s.changes, assignment{values[i], leaf})
			}
		}
		values = values[len(leaves):]
	}
	s.try(s.changes...)
}
