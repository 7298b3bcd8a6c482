package packing

const (
	// noSumItems is the most undecided items for which a bin's subset sums are
	// searched for gaps. With more, gaps are rare and their explanations long.
	noSumItems = 32
	// The pairs of boxes that can meet are listed if there are at most mostNeighbours for each
	// box, and at most the number of boxes over neighbourDivisor.
	mostNeighbours, neighbourDivisor = 100, 4
)
