package shop

const (
	// An operation that has moved stays for leastTenure steps, and up to some times the
	// critical path's length more. Shops whose machines are full need a long stay and
	// others a short one, so each return draws that factor anew.
	leastTenure, mostTenureFactor = 2, 4
	// After so many steps for each operation without a better schedule, it returns to the best.
	patience = 40
	// After so many returns in a row, it waits for another strategy to find a better one.
	barrenReturns = 100
	// estimateWeight is how much more a move's estimate counts than the work that it adds.
	estimateWeight = 4
	// longestPeriod bounds a length, a lag or a release time, so that no path overflows.
	longestPeriod = 1 << 40
)
