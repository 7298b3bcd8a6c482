package core

const (
	// exhaustionConflicts is the effort of one attempt to raise a bound.
	exhaustionConflicts = 100
	// stratumWidth is the ratio of the weights that join the assumptions together.
	stratumWidth = 2
	// After stalledRuns without a core or a solution, every second run assumes
	// nothing, and so looks for any better solution of the rewritten objective.
	stalledRuns = 64
	// Minimisation and exhaustion may take initialCredit, and creditShare times the work of extraction.
	initialCredit = 1 << 22
	creditShare   = 2
	// suitableTerms is the least number of terms among which cores are worth looking for.
	suitableTerms = 3
	// trialConflicts is the effort of one attempt to drop a literal.
	trialConflicts = 20
	// A workspace starts with a spare variable for each term. When they run out it
	// is rebuilt with spareGrowth times as many, up to maxSpares.
	spareGrowth = 4
	maxSpares   = 1 << 16
	restartUnit = 100 // conflicts in the shortest run
)
