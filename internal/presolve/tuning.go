package presolve

const (
	// A part of at most fewAssignments is tried in full.
	fewAssignments = 1 << 10
	// A larger one needs an equation of longEquation terms, on which search does badly.
	longEquation = 4
	// mostHalf is the most assignments of each half of its variables, and twice that is listed for all parts.
	mostHalf = 1 << 18
	// mostMatches is how many solutions of the equations are checked against the other items, and
	// largestMatched how many terms those may have.
	mostMatches, largestMatched = 1 << 13, 1 << 11
	// farthestFixing keeps a variable that is free to go anywhere from being sent to the
	// end of a huge range, which is a solution that nobody expects.
	farthestFixing = 1 << 20
	// mostLookedUp is the largest index whose values are gone through.
	mostLookedUp = 1 << 12
	// The mostRounds of cheap rules may together take roundPasses over the model,
	// and roundWork on a large one.
	mostRounds, roundPasses, roundWork = 8, 120, 1 << 23
	// A model up to largestProbed is probed, by each rule for probingWork. Trials that change
	// nothing may take idlePasses over it, or idleWork.
	largestProbed, probingWork, idlePasses, idleWork = 1 << 20, 1 << 23, 64, 1 << 20
	// trialWork ends one propagation, which may creep. A row of longRow terms waits for the others.
	trialWork, longRow = 1 << 14, 16
	// mostDifferentLists is how many allDifferents are remembered for one variable.
	mostDifferentLists = 4

	// Systems of up to largestSystem variables, in equations of up to longestSolved terms, are solved for
	// latticeWork in all. One is rewritten if bounds would take leastSparsity steps between its solutions.
	largestSystem, longestSolved, latticeWork, leastSparsity = 48, 16, 1 << 20, 1 << 10
	// deepestDefinition is how many layers of definitions are left out of those systems.
	deepestDefinition = 4

	// A model up to largestSeparated is taken apart, unless a component has more than largestComponent of its variables.
	largestSeparated, largestComponent = 1 << 21, 0.9

	// A model up to symmetrySize is searched for symmetry, for symmetryPasses or symmetryWork.
	symmetrySize, symmetryPasses, symmetryWork = 1 << 17, 1000, 1 << 23
	// longestLex is the most pairs of variables that break one symmetry.
	longestLex = 100
	// longestList is the most constants of a lookup that are compared with another's.
	longestList = 1024
	// A graph of up to mostLabelEdges is searched for relabellings, for labelWork.
	mostLabelEdges, labelWork = 1 << 18, 1 << 25
	refinements               = 4 // how far, in items, a colour spreads
	mostFailures              = 3 // candidates that turn out to be no symmetry, before the search ends
	// mostMutualCells, of all tables together, are looked through for mutuality.
	mostMutualCells = 1 << 19
	// mostClassValues is the largest domain whose values may be interchangeable.
	mostClassValues = 256
)
