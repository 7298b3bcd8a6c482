package race

import "time"

// Turns.
const (
	// A turn's work starts at firstTurnWork. In lockstep it doubles up to lockstepTurnWork.
	// Otherwise it is adjusted, between the least and the most, to last about turnTime.
	firstTurnWork, lockstepTurnWork = 1 << 20, 1 << 22
	leastTurnWork, mostTurnWork     = 1 << 14, 1 << 28
	turnTime                        = 15 * time.Millisecond
	// shortestTurn, in seconds, is what even an empty turn is charged.
	shortestTurn = 1e-5
	// nanosPerWork converts work to time where the clock may not be used.
	nanosPerWork = 5
	// leastConflictWork is about the least that a conflict takes.
	leastConflictWork = 32
	// startingWork, for each variable and constraint and each subsolver that has started, is
	// done before another starts. It is about what setting one up takes.
	startingWork = 40
	// The opening follows a hint for hintWork, and hintWorkPerItem for each variable and constraint.
	hintWork, hintWorkPerItem = 1 << 23, 500
	// A strategy is retired once it has broken mostBreaks times, within fewer than
	// conflictsPerBreak conflicts for each.
	mostBreaks, conflictsPerBreak = 3, 1000
	// progressPeriod is the time between two reports of progress.
	progressPeriod = 100 * time.Millisecond
	// maxBacklog is how many events may wait for the callbacks before a strategy that finds
	// a solution waits too.
	maxBacklog = 64
)

// Sizes of a problem, in variables and constraints.
const (
	// quickToPresolve is the most that needs no opening.
	quickToPresolve = 500
	// Above leanProblem, each strategy takes so much memory and so long to set up that
	// those with less than leanShare wait for more workers.
	leanProblem, leanShare = 100_000, 1.5
	// largeProblem is the most that is worth compiling twice.
	largeProblem = 500_000
	// hugeProblem is the most whose flat model is kept beside its network.
	hugeProblem = 2_000_000
	// flatteningBytes, for each, is allocated in a few pieces as soon as flattening begins.
	flatteningBytes = 96
)

// Shares of the default mix, beside those in its tables.
const (
	// relaxationShare is nearly as much as all the others have together.
	relaxationShare = 20
	// specialistShare is large because a specialist goes idle where it does not suit the
	// problem, or has stopped improving.
	specialistShare = 12
	// componentsShare is large because that strategy is idle unless the model falls apart, and no other then closes it.
	componentsShare = 40
	// projectShare is less, because a population takes long to show that it has stopped.
	projectShare = 6
	// usualShare is the most that a self-rating strategy or a specialist counts for when
	// workers are shared out.
	usualShare = 3
)

// The lead of the specialists.
const (
	// Complete searches seldom close routes of more than provableNodes, or schedules of more than provableTasks.
	provableNodes, provableTasks = 100, 250
	// So many tasks that a machine may have or not count as one more.
	choicesPerTask = 2
	// mostDominance leaves the other strategies about a twentieth of the time.
	mostDominance = 16
	// Further copies of a specialist start at reserveDominance, and keep leastStanding of a share without any.
	reserveDominance, leastStanding = 1, 0.05
	// trialTime, in seconds, is how long a specialist keeps its whole share without a solution.
	trialTime = 0.04
	// From fullDominance on, other strategies are held back.
	fullDominance = 4
	// constructionWork, and that of a network, is what the specialists get for a first solution.
	constructionWork = 1 << 26
	// The first start once the specialists have done networkPatience times the work of a network.
	networkPatience = 4
	// That is networkWorkPerItem for each variable, each constraint, and every arcsPerItem arcs of a circuit.
	networkWorkPerItem, arcsPerItem = 2000, 16
)

// Rewards, in units of one ordinary improvement of the cost.
const (
	// boost is the share that the subsolvers divide by their rewards.
	boost = 24
	// gapReward is for a bound that closes the whole gap. A turn earns its part of that, and at most 1.
	gapReward = 8
	// latestWeight is an improvement's part in the mean gain, and in the specialists' lead.
	latestWeight = 0.3
	// mostMeanGain, times the latest gain, caps that mean, so that one large early gain
	// does not hide all later ones.
	mostMeanGain = 20
	// Rewards decay over one part in rewardMemory of the race so far.
	rewardMemory = 8
	// briefTime, in seconds, is added to that, and to a subsolver's time, so that one lucky turn is not a high rate.
	briefTime = 0.05
	// With fewer than fewRewards in the whole race so far, the boost is scaled down.
	fewRewards = 4
)

// Eviction.
const (
	// heavyProblem is in terms of the presolved model.
	heavyProblem = 20_000
	// minorShare is the least share in the default mix with which a strategy is never evicted.
	minorShare = 1
	// leastResidents is how many minor strategies may hold an engine, however few the workers.
	leastResidents = 2
	// One is evicted after residencyTurns times its first turn, which includes setting up,
	// and once the race is residencyGrowth times as old as when it started.
	residencyTurns, residencyGrowth = 5, 1.5
)

// Enumeration.
const (
	// cubesPerSubsolver is many, so that none is left with much when the others finish.
	cubesPerSubsolver = 128
	// splittingWork bounds the work of making the cubes.
	splittingWork = 1 << 24
	// fullSearchValues bounds the values of all listed solutions, each of which costs the
	// full search a literal in a clause. Past it the full search retires.
	fullSearchValues = 1 << 21
	// The full search's share beside the 1 of each other subsolver, and its share while
	// they find solutions faster than it does.
	fullSearchShare, outpacedFullSearchShare = 1, 0.125
)
