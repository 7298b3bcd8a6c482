package shop

// Rounds and runs.
const (
	// The work of a round for each operation grows from firstRound, by roundGrowth, up to lastRound.
	firstRound  = 1000.0
	roundGrowth = 2.2
	lastRound   = 4e6
	// A run starts at a heat from leastHeat to 1, or at stuckHeat half the time once its method has long failed.
	leastHeat = 0.75
	stuckHeat = 1.3
	// A run is cooler if it cannot try so many moves for each thing that can move.
	enoughTries = 1000.0
	// A method's credit falls by creditDecay with each run that gains nothing, down to leastCredit.
	creditDecay = 0.5
	leastCredit = 0.125
	// Beyond tabuSize operations, the tabu search's share falls in proportion.
	tabuSize = 600.0
	// The walk's share, beside 1 for each other method: as a rule, without a tabu search, and where only it sees all.
	walkShare          = 0.1
	polishingWalkShare = 0.25
	neededWalkShare    = 2.0
	// The search rests after barrenWork × (operations + smallShop)³ without a better plan.
	// It is doubtfulPatience times as patient where tasks may have to wait.
	barrenWork, smallShop, doubtfulPatience = 600, 10, 6
)

// The incumbent.
const (
	// The search rests after so many plans in a row that overload a cumulative resource.
	mostRefusals = 12
	// mostPatience bounds how often the judge must agree before timetables are trusted again.
	mostPatience = 1 << 10
	// The search goes on for so many times the work of an offer or a submission before the next.
	offerPause, submitPause = 8, 16
	// unjudged is what a timetable's violation weighs beside the judge's.
	unjudged = 1e9
	// The judge may spend so much on free variables in each round, for a move and for a best plan.
	repairWork, reviewWork = 500, 20000
)

// Timetables and rules.
const (
	// For loose lags, a timetable places the list up to retries more times, and follows pullDepth in a row.
	retries, pullDepth = 32, 256
	// priorityScale keeps some fractions of a priority.
	priorityScale = 16
)

// The sweep.
const (
	// Its temperature falls from hottest to coldest, in mean lengths. Modes or competing costs need less heat.
	hottest      = 0.17
	hottestFluid = 0.1
	coldest      = 0.015
	// Below this heat it falls on to 0.
	quench = 0.05
	// A threshold is the temperature times an exponential variate to this power. Rare large steps help.
	noiseTail = 1.5
	// Each run draws what a unit of a mode's length counts for, beside the longest path.
	leastLengthPrice = 0.25
	mostLengthPrice  = 1.0
	// A target is ahead of the recent starts by leadBase + leadFactor × log(slope / mean slope)
	// temperatures, and at most dueMargin of them before the due date.
	leadBase   = 30.0
	leadFactor = 20.0
	dueMargin  = 12.0
	// Each lead is shaken by a normal variate times leadNoise and the heat, so that jobs can change places.
	leadNoise  = 20.0
	leastSlope = 0.05
	// recentRate is the weight of the last start in the moving average.
	recentRate = 0.06
	// The pressure on a deadline grows by pressureStep temperatures in each pass that misses it.
	pressureStep, pressureDecay = 0.5, 0.995
	// After so many passes it reads the slopes, chooses its open machines, and lays out its nodes anew.
	weighPasses, relinkPasses, reloadPasses = 32, 8, 256
)

// The tabu search.
const (
	// Each start draws a tenure. A move stays for once to twice that many steps,
	// and a mode for up to modeTenure lengths of the critical path more.
	leastTenure = 3.0
	mostTenure  = 9.0
	modeTenure  = 1.0
	// After so many steps for each operation without a record, it returns to the best.
	tabuPatience = 30
	// longestJump is the most neighbours that a move passes.
	longestJump = 32
	tabuBits    = 14
	jumpWork    = 4
)

// The parts of the worsening moves that are taken, at the start and the end of a run.
const (
	walkHot    = 0.15
	walkCold   = 0.005
	flowHot    = 0.1
	flowCold   = 0.002
	greedyHot  = 0.3
	greedyCold = 0.01
	// A thermostat takes its scale from firstMoves, and then cools by thermostatGain for each that is taken.
	firstMoves     = 32
	thermostatGain = 0.08
)

// The walk.
const (
	// refreshSteps is how often it sorts its list, and changes its penalty by penaltyStep.
	refreshSteps                           = 128
	penaltyStep, leastPenalty, mostPenalty = 1.2, 0.01, 1e12
	surpriseDecay                          = 0.99
	// The parts of the moves of each kind. Jobs move more often where loose lags hold them together.
	holdRate, promptRate, modeRate, jobRate, laggedJobRate = 0.15, 0.02, 0.4, 0.05, 0.3
	// The part of the moves that are off the critical paths, and that where those are not all that counts.
	blindRate, doubtfulBlindRate = 0.1, 0.6
	// holdReach is the most mean lengths by which a hold moves.
	holdReach = 8
)

// Flow shops.
const (
	// chargeDepth is how many arcs after a job its costs may lie.
	chargeDepth = 3
	// deadlinePrice is the cost of a unit of time past a deadline.
	deadlinePrice = 1 << 16
	// mostRemoved is the most jobs that a step takes out.
	mostRemoved = 4
	// nearJobs is how many cheap neighbours a job knows.
	nearJobs = 6
	// boundPeriod is after how many jobs a move's cost is estimated again.
	boundPeriod = 2
)

// The work of each step, most of them for each operation.
const (
	placeWork, visitWork, setupWork, reassignWork, calendarWork = 4, 10, 3, 6, 4
	loadWork, targetWork, moveWork, chargeWork, stagesPerWork   = 10, 2, 20, 2, 3
	eventWork, sortWork, assignWork, checkWork                  = 20, 10, 4, 60
)
