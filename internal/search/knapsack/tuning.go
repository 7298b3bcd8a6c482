package knapsack

const (
	// maxChanges bounds the memory of the solver, at 8 bytes each, and maxStates that of one step.
	maxChanges = 1 << 22
	maxStates  = 1 << 19
	// stateWork is the work of looking at one state.
	stateWork = 3
)

// Column generation.
const (
	// A master has up to mostLinks, mostBlocks and mostPatterns, and one solution of it takes up to mostMasterWork.
	mostLinks, mostBlocks, mostPatterns, mostMasterWork = 500, 1000, 20_000, 1 << 26
	// priceMargin, times the cost of the dearest block, limits the price of a link.
	priceMargin = 4
	// Prices are rounded to multiples of 1/finestScale, or more coarsely if sums would overflow.
	finestScale = 1 << 24
	// pricingTolerance is the part of its cost by which a new pattern must beat the known ones.
	pricingTolerance = 1e-5
	mostDives        = 30
)
