package structure

const (
	// costDepth is how many sums deep the cost is opened. Copies do not count.
	costDepth = 6
	// While the cost has only fewCostTerms, a term is opened even if that loses its own bound.
	fewCostTerms = 4
	// mostGateItems is the largest model that is searched for gates.
	mostGateItems = 100_000
	// longestPrecedence is the most terms of a row that is read as one: two times, and a length for each machine.
	longestPrecedence = 256
	// mostCopies is how many scaled or shifted copies of the cost may be its makespan.
	mostCopies = 8
	// The modes of all activities together may take mostScanned cells of tables that are larger than smallTable.
	mostScanned, smallTable = 1 << 23, 1 << 10
	// mostLeaves bounds a function of one variable as a tree. Shared parts could double it at each step.
	mostLeaves = 1 << 10
	// outcomeDepth is how many definitions may lie between a successor and a number that it decides.
	outcomeDepth = 3
	// mostPathNodes is the largest circuit whose quantities are listed arc by arc.
	mostPathNodes = 1024
	// largestLevel keeps the sum of all gaps far from overflow.
	largestLevel = 1 << 40
)
