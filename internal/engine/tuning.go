package engine

// Domains and queues.
const (
	// denseSpan is the widest domain whose atoms are found by indexing.
	denseSpan = 256
	// shortChain is the widest domain whose earlier bounds are found step by step.
	shortChain = 64
	// arcRows is the most values of a domain whose supports the engine unites itself.
	arcRows = 8
	// promotionReach is how far down the queue a pick looks for a smaller domain.
	promotionReach = 16
	// compactAfter is how many served entries a queue keeps before it may drop them.
	compactAfter = 4096
	// mostTracedPicks bounds the record of one propagation.
	mostTracedPicks = 1 << 20
)

// Learned clauses.
const (
	// Reduce ranks a clause by (conflicts since its last use + ageOffset) * glue^2, where
	// a glue above worstGlue counts as that.
	ageOffset, worstGlue = 200, 12
	// subsumingPasses is the work that subsume may take, in passes over the learned clauses.
	subsumingPasses = 8
	// mostIdleAtoms is how many atoms of forgotten clauses are kept.
	mostIdleAtoms = 1 << 14
)

// Creep.
const (
	// creepAfter is how many picks one propagation makes before it is suspected of creeping.
	creepAfter = 256
	// creepVisits is how often a variable moves between two checks to be a suspect. An
	// ordinary propagation through a schedule moves many variables a few times each.
	creepVisits = 12
	// An impatient engine gives up after so many picks, and so many more for each variable.
	patientPicks, patientPicksPerVar = 1 << 15, 64
	// mostLinkedTerms is the most moving terms of an inequality that is followed. Each pair makes a push.
	mostLinkedTerms = 16
	// simulatedStepsPerPick sets how long the pushes are simulated, in search of a cycle.
	simulatedStepsPerPick = 8
	// A cycle is tried from cycleStarts bounds and for cycleLaps laps, since how rounding adds
	// up depends on both. It is left once its scale has cycleBits bits.
	cycleStarts, cycleLaps, cycleBits = 4, 4, 512
)

// Loops of links.
const (
	// longestLoop is the most links that a walk back from a bound follows.
	longestLoop = 48
	// A loop that is found pays for paidSteps of the walks. Beyond mostDebt unpaid ones,
	// the engine affords one for every workPerStep units of other work.
	paidSteps, mostDebt, workPerStep = 256, 1 << 14, 512
)

// Memory.
const (
	// A propagation that creeps along a huge domain is interrupted at so many events, and
	// so many more for each variable, before its record fills the memory.
	maxEvents, maxEventsPerVar = 1 << 23, 16
	// auditWork is the work between two looks at the room that is left.
	auditWork = 1 << 14
	// smallCopy is the most bytes that a slice grows by without asking for room.
	smallCopy = 1 << 20
)
