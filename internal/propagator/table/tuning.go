package table

// The choice of an algorithm for a table.
const (
	// A binary table gets bit matrices of up to smallMatrixWords, or matrixWordsPerTuple
	// if that is more. One that lists conflicts gets them up to conflictMatrixWords.
	smallMatrixWords, matrixWordsPerTuple, conflictMatrixWords = 1 << 15, 4, 1 << 19
	// Compact-Table gets masks of up to smallMaskWords or, at maskWordsPerCell, up to mostMaskWords.
	smallMaskWords, maskWordsPerCell, mostMaskWords = 1 << 21, 8, 1 << 25
	// A table is packed up to so many words of rows, and so many values. Beyond them,
	// residues beat scanning the live words. A packed state has 10 bits for the words.
	tablePackedWords, tablePackedValues = 512, 256
)

// When a propagator runs.
const (
	// tableImmediateArity is the longest scope that is read again at each change
	// faster than it is queued.
	tableImmediateArity = 12
	// Above so many rows or arcs, a table or an automaton waits for the cheap propagators.
	tableCostlyRows, regularCostlyArcs = 4096, 512
	// smallPairLimit is the most pairs of values that are searched for supports.
	smallPairLimit = 1 << 12
)

// When a scan of everything beats a search for each value's support.
const (
	// matrixWordsPerValue is the most words of a matrix that are scanned for each value.
	matrixWordsPerValue = 4
	// tableRowsPerValue is the most live rows that are scanned for each value.
	tableRowsPerValue = 4
	// All the words of a table are scanned while one in tableDenseDivisor has a live row.
	tableDenseDivisor = 4
	// regularSweepFactor is the most arcs of a layer that are scanned for each node or letter.
	regularSweepFactor = 3
)

// When a domain is filtered on its bounds only.
const (
	// tableFewValues is how many values of a wide domain are worth visiting one by one.
	tableFewValues = 256
	// elementManyHoles is the most holes worth making in a wide index, which lists them.
	elementManyHoles = 4096
	// elementLongRun is the most values for which a monotone list is still filtered on values.
	// Above that, each move of a bound would remove hundreds of them one by one.
	elementLongRun = 512
)
