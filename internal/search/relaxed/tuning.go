package relaxed

// Shares of the work among the phases.
const (
	cuttingShare, learningShare = 6, 1.5
	// Dives and neighbourhoods gain on the tree as a better solution grows more likely than a proof.
	leastFindingShare, mostFindingShare = 0.6, 24
	// pricingShare leaves little to the others, since the simplex says little of such schedules.
	pricingShare = 100
	// The tree has treeShare only where relaxed solutions are fractional. Learning gets the rest.
	treeShare, leastTreeShare = 6, 0.2
	// Plain learning gains up to mostPlainShare, by this power of the relaxation's discount.
	leastPlainShare, mostPlainShare, plainSharePower = 0.2, 8, 12
	// The dives' share starts to fall after freeAttempts for each success, down to leastYield.
	// A dive that takes longer than attemptWork counts as several attempts.
	freeAttempts, leastYield, attemptWork = 4.0, 0.1, 5_000_000
	// longestPhase is the work after which a phase is cut short, or half of all work so far.
	longestPhase = 30_000_000
	// lubyUnit is the conflicts in the shortest run of learning.
	lubyUnit = 50
)

// The estimate of the relaxation's usefulness.
const (
	// leastUsefulness keeps a little time for a relaxation that seems useless.
	leastUsefulness = 0.015
	// priorUsefulness is the estimate while there is nothing to judge by.
	priorUsefulness = 0.25
	// pricingUsefulness is the least estimate while the prices of a schedule move.
	pricingUsefulness = 0.5
	// trialWork, about a second, is how long a good relaxation has its full share before the gap must shrink.
	trialWork = 200_000_000
	// rootTrialWork is how long an unfinished root keeps the prior, however little it has closed.
	rootTrialWork = trialWork / 16
	// steadyShrink is the part of the gap that must go each time that the work doubles.
	steadyShrink = 0.25
	// stalledUsefulness is the part of the estimate that is left while the gap does not shrink.
	// It is more where hardly any gap is left: the part closed, to the power nearlyClosedPower.
	stalledUsefulness, nearlyClosedPower = 0.1, 32
	// closedPower is the power to which the part of the gap closed is raised. It is high
	// because the bound by propagation is often so weak that any relaxation closes half the gap.
	closedPower = 4
	// The chance of a better solution is between these, once the relaxation closes guidingClosed of the gap.
	leastFinding, mostFinding, guidingClosed = 0.1, 0.9, 0.7
	// On a linear model, the last solution that it led to counts as at least this recent.
	linearRecency = 0.7
)

// Cuts, and the root.
const (
	// Cutting stalls when the last stallRounds have gained less than stallGain of what all rounds have.
	stallRounds, stallGain = 4, 0.02
	// gapWeight is the share of the gap that counts as gained already, so that tiny gains are a stall too.
	gapWeight  = 0.2
	mostRounds = 150
	// Dives and neighbourhoods wait for firstRounds, before which the relaxation may say nothing.
	firstRounds = 2
	// Probing may take this much in a round, and this much more for each term.
	probeWork, probeWorkPerTerm = 200_000, 20
	// cutShare is the work that cuts below the root may take, beside that of solving nodes.
	cutShare = 0.15
	// subtourRounds is the rounds of subtour cuts at every node, besides.
	subtourRounds = 5
	// reloadBelow is the share of open columns at which the relaxation is rebuilt without the others.
	reloadBelow = 0.75
	// mostPublished is how many bounds are shared at once, so that the board's ring keeps them.
	mostPublished = 256
)

// Branching.
const (
	// reliableAfter is the records in each direction after which a pseudo-cost is trusted.
	reliableAfter = 3
	// A lookahead takes so many pivots. Trying columns ends after so many in a row were no better.
	lookaheadPivots, lookaheadPatience = 25, 6
	// lookaheadShare is the work that lookaheads may take, beside that of solving nodes and lookaheadCredit.
	lookaheadShare, lookaheadCredit = 0.5, 2_000_000
	// leastRise, of the typical one, keeps a product of rises from being 0.
	leastRise = 1e-3
	// A failure counts as at most failureFactor typical rises, and a branch as moving its
	// column at least leastDistance.
	failureFactor, leastDistance = 10, 0.01
	// fractionalDecay is the weight of the latest node in the share of fractional ones.
	fractionalDecay = 0.01
)

// The tree.
const (
	// A turn of the tree lasts this long, or that part of all work so far.
	leastTreeTurn, treeTurnDivisor = 2_000_000, 16
	// plungeDepth is how far into the gap the search stays in a subtree that is not the best.
	plungeDepth = 0.3
	// plungeNodes is how many nodes it may solve before it returns to the very best.
	plungeNodes = 100
	// mostNodes is the size at which the tree is dropped. Its bound and clauses stay.
	mostNodes = 1 << 21
	// mostBasisBytes is the memory that the leaves' bases may take.
	mostBasisBytes = 1 << 27
	// smallTree is the size below which a tree starts again after the root has been tightened.
	smallTree = 2000
)

// Dives and neighbourhoods.
const (
	diveConflicts = 20
	// diveNoise is by how much a column's score is scaled at random, so that dives differ.
	diveNoise = 0.2
	// widePenalty scales the score of a column with more than two values.
	widePenalty = 1e-3
	// leastMargin is the least share of the safe margin that rounding keeps. Each try draws its own.
	leastMargin = 0.1
	// A neighbourhood may take neighbourhoodEffort times the work of entering it, which counts as at
	// least leastEntryWork, and once more for every few that have failed in a row.
	neighbourhoodEffort, failuresPerEffort, leastEntryWork = 3, 16, 700_000
	// descentEffort multiplies that until it has found a solution, or has had descentConflicts.
	descentEffort, descentConflicts = 8, 3
	// A walk passes through the columns of least reduced cost: so many for each that the best solution has raised.
	likedPerRaised = 3
	// It takes its next row from so many of the nearest.
	walkWidth = 8
	// The share of columns left free starts here, and grows or shrinks by freeShareStep.
	firstFreeShare, freeShareStep = 0.15, 1.25
	// mostCopiedValues is the largest domain whose holes a neighbourhood takes from the root.
	mostCopiedValues = 256
)
