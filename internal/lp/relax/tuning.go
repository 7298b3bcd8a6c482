package relax

const (
	// longestAliasChain keeps the resolution of a variable to constant time.
	longestAliasChain = 12
	// mostSecants is how many rows bound a square from below.
	mostSecants = 48
	// mostParityArity is the longest xor that is relaxed. Its hull has 2^(n-1) facets.
	mostParityArity = 4
	// mostTerms ends the building. A larger program could not be solved in useful time.
	mostTerms = 3_000_000
	// mostExpansion is how many terms all the globals together may turn into.
	mostExpansion = 1_000_000
	// mostValues is the largest domain that gets a column for every value.
	mostValues = 4096
	// fewestConvexValues is the smallest index of a convex lookup that gets no column for each value.
	fewestConvexValues = 16
	// fewestOutcomes is how many values the operands of a maximum need, for a cut to say more than its rows.
	fewestOutcomes = 4
	// guardPasses is how often guarding rows may free further columns.
	guardPasses = 3
	// mostUnrolled bounds the positions times the transitions of an automaton that is relaxed.
	mostUnrolled = 4_000_000
	// mostTuples is the largest table that is relaxed.
	mostTuples = 20_000
)
