package race

import "math"

// recordClosing takes note of the part of the gap that a turn's bounds closed.
func (a *attempt) recordClosing(seconds, part float64) {
	a.closed *= math.Exp(-seconds / (leastMemory + closingMemory*a.age))
	a.closed += min(part, 1)
}

// narrowness is 1 for a narrow gap, and falls as the gap widens.
func (a *attempt) narrowness() float64 {
	if a.best == nil {
		return 0
	}
	return narrowGap / max(float64(a.best.Cost)-float64(a.bound), narrowGap)
}

// closingChance estimates the chance that the bound will reach the cost. It is high early
// in a race, when there is little to judge by.
func (a *attempt) closingChance() float64 {
	if a.best == nil {
		return 1
	}
	chance := a.closed/steadyClosing + a.narrowness()
	return min(max(chance, 1/max(a.age, 1), leastClosingChance), 1)
}
