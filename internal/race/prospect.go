package race

import "math"

const (
	// leastProspect is what a strategy for bounding keeps of its share.
	leastProspect = 0.15
	// hopefulClosing is the part of the gap that a bound with full prospect has lately closed.
	hopefulClosing = 0.3
	// closingMemory is the part of the race so far that counts as lately.
	closingMemory = 0.5
	// narrowGap, in units of the cost, always has a full prospect: one step may close it.
	narrowGap = 2
	// reachShare goes to a search at the bound while the gap is narrow, where a tight
	// cost often leads to the optimum sooner than a descent does.
	reachShare = 6
)

// bookClosing takes note of the part of the gap that a turn's bounds closed.
func (h *heat) bookClosing(seconds, part float64) {
	h.closed *= math.Exp(-seconds / (leastMemory + closingMemory*h.age))
	h.closed += min(part, 1)
}

// nearness is 1 for a narrow gap, and falls as the gap widens.
func (h *heat) nearness() float64 {
	if h.best == nil {
		return 0
	}
	return narrowGap / max(float64(h.best.Cost)-float64(h.bound), narrowGap)
}

// prospect is the chance, roughly, that the bound will climb to the cost. A young race
// has the benefit of the doubt.
func (h *heat) prospect() float64 {
	if h.best == nil {
		return 1
	}
	chance := h.closed/hopefulClosing + h.nearness()
	return min(max(chance, 1/max(h.age, 1), leastProspect), 1)
}
