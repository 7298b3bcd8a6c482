package solve

// The conflicts allowed in the search for what a hint leaves out: if that is only hidden
// variables, and if it is also some that the user sees.
const hiddenConflicts, partialConflicts = 20_000, 500

// Staying near an earlier solution.
const (
	// firstConflicts is the budget of the first blended race. A race on the cost alone
	// gets a part of it. Budgets grow fast, so that restarts forget little of the whole.
	firstConflicts, costPart, budgetGrowth = 30_000, 3, 3
	// The first blended race ends by this part of the limits, and races on the cost alone by that.
	firstShare, costShare = 0.5, 0.75
)

// Assumed ranges.
const (
	// Without a limit of the user's, a race that looks past them gets this many conflicts,
	// and so many more for each that the first race took.
	leastFurtherConflicts, furtherPerFirst = 100_000, 10
	// The solutions within them are remembered up to mostListedBytes, each with an overhead.
	mostListedBytes, bytesPerEntry = 64 << 20, 48
)
