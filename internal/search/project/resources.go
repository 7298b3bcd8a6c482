package project

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat/structure"
)

// timeline is what is booked of a machine, or of some cumulative resources. Its methods return their work too.
type timeline interface {
	// fit returns the first start from t on at which a need fits, and fitBack the last up to t.
	fit(n *need, t, length int64) (start, work int64)
	fitBack(n *need, t, length int64) (start, work int64)
	book(n *need, start, length int64)
	cancel(n *need, start, length int64)
	// become makes it equal to one that it is a clone of, or shares an original with.
	become(other timeline) (work int64)
	clone() timeline
}

// need is what a mode takes of one timeline.
type need struct {
	line    int
	length  int64
	amounts uint64 // of cumulative resources, packed
	slot    int    // on a machine
	pauses  bool
}

// packing gives each cumulative resource a field of a word, with a guard bit above it.
// Subtracting a need from what is free then tests several resources at once: a field that
// has too little borrows its guard.
type packing struct {
	whole  uint64 // the capacities, and their guards
	guards uint64
}

func (p packing) lacks(free, amounts uint64) bool { return (free-amounts)&p.guards != p.guards }

// addResources makes the timelines, and gives the modes their needs.
func (p *project) addResources() {
	shifts, users := p.addTimelines()
	for i, r := range p.Renewables {
		for _, b := range r.Booked {
			if line := p.lineOf[i]; line != none {
				p.empty[line].book(&need{amounts: uint64(b.Amount) << shifts[i], slot: b.Slot}, b.Start, b.Length)
			}
		}
	}
	for line, n := range users {
		if n > crowd {
			p.empty[line] = &frontier{timeline: p.empty[line]}
		}
	}
	for _, a := range p.activities {
		for k := range a.modes {
			m := &a.modes[k]
			for _, use := range m.Uses {
				if line := p.lineOf[use.Resource]; line != none {
					m.add(need{line, use.Length, uint64(use.Amount) << shifts[use.Resource], use.Slot, use.Pauses})
					m.load += float64(use.Amount) / float64(p.Renewables[use.Resource].Capacity)
				}
			}
			// A machine is quicker to ask, and more often the cause of a delay.
			slices.SortStableFunc(m.needs, func(a, b need) int { return cmp.Compare(rankOf(p.empty[a.line]), rankOf(p.empty[b.line])) })
			m.simple = len(m.needs) == 1 && len(m.Starts) == 1 && m.Pauses == nil && !p.setupTasks
		}
	}
}

func rankOf(line timeline) int {
	if machineIn(line) != nil {
		return 0
	}
	return 1
}

func (m *mode) add(n need) {
	same := slices.IndexFunc(m.needs, func(o need) bool { return o.line == n.line && o.length == n.length && o.pauses == n.pauses })
	if same < 0 {
		m.needs = append(m.needs, n)
	} else {
		m.needs[same].amounts += n.amounts
	}
}

// addTimelines returns where each renewable lies in its word, and how many uses each timeline has.
func (p *project) addTimelines() (shifts, users []int) {
	const wordBits = 64
	uses := p.countUses()
	shifts, p.lineOf = make([]int, len(p.Renewables)), slices.Repeat([]int{none}, len(p.Renewables))
	var word *packing
	line, used := none, wordBits
	for i, r := range p.Renewables {
		width := bits.Len64(uint64(r.Capacity))
		switch {
		case uses[i] == 0:
			continue
		case r.Capacity == 1:
			p.lineOf[i], p.empty, users = len(p.empty), append(p.empty, newMachine(r)), append(users, uses[i])
			continue
		case used+width+1 <= wordBits:
		case p.meanLength <= longestOnGrid && p.horizon-p.origin <= largestGrid:
			g := &grid{origin: p.origin - gridMargin}
			word, line, used, p.empty, users = &g.packing, len(p.empty), 0, append(p.empty, g), append(users, 0)
		default:
			s := &profile{}
			word, line, used, p.empty, users = &s.packing, len(p.empty), 0, append(p.empty, s), append(users, 0)
		}
		p.lineOf[i], shifts[i], users[line] = line, used, max(users[line], uses[i])
		word.guards |= 1 << (used + width)
		word.whole |= 1<<(used+width) | uint64(r.Capacity)<<used
		used += width + 1
	}
	return shifts, users
}

// countUses returns how many modes use each renewable, or 0 if it adds nothing to the others.
func (p *project) countUses() (uses []int) {
	uses = make([]int, len(p.Renewables))
	// A machine is implied by a resource of which each of its tasks takes more than half.
	implying := make([][]structure.Use, len(p.Renewables))
	for _, a := range p.Activities {
		for _, m := range a.Modes {
			for _, use := range m.Uses {
				if uses[use.Resource] == 0 && p.isPlainMachine(use.Resource) {
					implying[use.Resource] = slices.Clone(m.Uses)
				}
				uses[use.Resource]++
				implying[use.Resource] = slices.DeleteFunc(implying[use.Resource], func(other structure.Use) bool {
					capacity := p.Renewables[other.Resource].Capacity
					return capacity == 1 || !slices.ContainsFunc(m.Uses, func(u structure.Use) bool {
						return u.Resource == other.Resource && 2*u.Amount > capacity && u.Length == use.Length && u.Pauses == use.Pauses
					})
				})
			}
		}
	}
	for i := range uses {
		if len(implying[i]) > 0 {
			uses[i] = 0
		}
	}
	return uses
}

func (p *project) isPlainMachine(resource int) bool {
	r := p.Renewables[resource]
	return r.Capacity == 1 && r.Changeovers == nil && r.Neighbours == nil && len(r.Booked) == 0
}
