package knapsack

const (
	// maxChanges bounds the memory of the solver, at 8 bytes each, and maxStates that of one step.
	maxChanges = 1 << 22
	maxStates  = 1 << 19
	// stateWork is the work of looking at one state.
	stateWork = 3
)
