package learn

// Activity.
const (
	// activityDecay is what each conflict multiplies earlier activity by.
	activityDecay = 0.95
	// smallSpan is the widest domain that is branched on by value, and whose literals
	// are bumped even when no clause keeps them.
	smallSpan = 64
	// rephaseInterval is the conflicts before the first rephasing, and what each later one adds.
	rephaseInterval = 1000
)

// Clauses.
const (
	// Minimising a clause goes at most deepestMinimisation explanations deep, and takes at
	// most minimisationWork more than finding it did.
	deepestMinimisation, minimisationWork = 24, 2000
	// A reduction keeps firstKept clauses, and each later one keptStep more, until they
	// are mostKept or take mostKeptWords.
	firstKept, keptStep, mostKept, mostKeptWords = 2000, 150, 30000, 1 << 19
	// auditedKept stands for firstKept and keptStep in checking mode, so that even a short run
	// shortens and deletes clauses many times.
	auditedKept = 2
	// vivifiedGlue is the most glue of a clause that is worth shortening.
	vivifiedGlue = 8
	// vivifyingPart keeps that to one part in so many of the work.
	vivifyingPart = 10
	// MostClauseBytes is the memory at which a search starts afresh. Long clauses, and those that are never deleted, may take so much.
	MostClauseBytes = 1 << 30
	// Above deferringVars variables, events are recorded only from the first conflict on.
	deferringVars = 100_000
)

// Restarts.
const (
	// stretchWork is the work between two looks at the board.
	stretchWork = 200_000
	// A focused run ends once it has had leastRun conflicts, and the glue of the recent
	// clauses is glueMargin times that of the past ones.
	leastRun                   = 20
	glueMargin                 = 1.1
	recentClauses, pastClauses = 32, 4096
	// longestFocusedRun is in units of the Luby sequence.
	longestFocusedRun = 10
	// modeConflicts is the length of the first two modes, and what each later pair adds.
	modeConflicts = 2000
	// firstColdRestart is in conflicts without a better solution.
	firstColdRestart = 5000
	// coldGrowth makes each wait longer than the last, so that a long proof is seldom disturbed.
	coldGrowth = 1.5
)

// Branching policies.
const (
	// Shares of the work, where the primary policy has 1.
	optimisticShare, greedyShare, annotatedShare = 0.4, 0.3, 0.3
	// The least part of its share that a secondary policy keeps, before and after the first
	// solution. It loses the rest as its own latest one grows old, since the primary policy
	// finds the proofs.
	leastUnsolvedPart, leastSolvedPart = 0.2, 0.1
	// A run under a secondary policy ends after all work so far over secondaryRunDivisor,
	// but not before leastSecondaryRun.
	secondaryRunDivisor, leastSecondaryRun = 8, 1 << 20
)

// probedValues is the largest domain whose every value is probed.
const probedValues = 32
