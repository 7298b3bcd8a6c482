package project

// The timelines.
const (
	// A grid serves if tasks are on average at most longestOnGrid long, and all fit in largestGrid times.
	// It has room for gridMargin times before the earliest start, which a backward pass may want.
	longestOnGrid, largestGrid, gridMargin = 24, 1 << 21, 64
	// A timeline with more than a crowd of uses has a frontier. That moves after frontierBookings,
	// if a search for a place took more than longScan on average.
	crowd, frontierBookings, longScan = 6000, 256, 64
	// It passes one more of those bookings for every longScansPerBooking long scans that a search took.
	longScansPerBooking = 4
	// The work of placing an activity, of booking a need, and of finding a time among steps or runs.
	placeWork, bookWork, lookUpWork = 4, 3, 6
	// retriesPerActivity bounds how many activities a pass places again for the sake of maximal lags.
	retriesPerActivity = 20
)

// The search as a whole.
const (
	// It rests after leastPatience populations or rounds without a record, and one more for every activitiesPerPatience.
	leastPatience, activitiesPerPatience = 3, 8
	// The judge sees one in judgedOneIn of the schedules that seem too dear, and is left alone once it has agreed trustAfter times.
	judgedOneIn, trustAfter = 16, 200
	// ownViolation is the weight, on the judge's scale, of breaking a rule that the search knows.
	ownViolation = 1 << 16
	// The work that the judge gets for each round of a repair.
	leastRepair, repairPerActivity = 2000, 20
	// vainWork is the work for each activity that it spends, unasked, on schedules which only the judge finds fault with.
	vainWork = 1 << 18
	// offerPause is how many times as long as an offer took the next one waits.
	offerPause = 10
)

// Modes.
const (
	// lengthBurden is the load that a mode is taken to have beside that of its resources.
	lengthBurden = 0.6
	// To mend a budget, balanceChoices changes are compared, within balanceTries draws for each choice and activity.
	balanceChoices = 4
	balanceTries   = 2
	// A first choice of all modes compares carefulChoices.
	carefulChoices = 30
	// A pass weighs how long a mode holds its resources by leastEnergy to mostEnergy, and its changeovers by setupWeight times that.
	leastEnergy = 1.5
	mostEnergy  = 4.0
	setupWeight = 0.3
	// urgency is the harm of a delay, and priceHarm, in mean lengths, that of a price.
	urgency   = 1.0
	priceHarm = 0.05
)

// The genetic search.
const (
	// The population starts at firstSize, or at what has firstTasks in all. It is dropped for one twice as
	// large once each member has had patience children without a better schedule among them.
	firstSize           = 48
	firstTasks          = 24000
	patience            = 100
	leastSize, mostSize = 4, 1024
	// Where there are budgets, it starts budgetedSize times as large.
	budgetedSize = 2
	// A founder's latest starts are blurred by up to foundBlur times their range, and one in foundMutations of its modes change.
	foundBlur      = 2.0
	foundMutations = 6
	// The pickedPart of the founders choose their modes afresh instead, with burdens up to foundNoise off.
	pickedPart = 0.9
	foundNoise = 1.0
	// mutations is how many tasks of a child move, each by up to one part in mutationReach of the schedule.
	mutations     = 2
	mutationReach = 4
	// Up to modeMutations of a child's modes change, and its passes choose up to freePart of them.
	modeMutations = 2
	// A change is the best of up to modeDraws.
	modeDraws = 3
	freePart  = 0.5
	// windowTries is how many windows are compared for how full the resources are in them.
	windowTries = 3
	// Two schedules are unlike if their starts differ, on average, by one part in unlikePart of the whole.
	unlikePart = 80.0
	// poorTries is how many further members are drawn to find a poor one.
	poorTries = 4
)

// Annealing.
const (
	// It starts from the best of dispatchRules, which have so many blends of due date and weight, at a temperature of one part in firstCoolness of the cost.
	dispatchRules, blends, firstCoolness = 24, 8, 300
	// Where machines only append, a job's tasks lie up to mostStretch times their lengths apart in a rule's order.
	mostStretch = 256.0
	// Whole jobs move in the coarsePart of a round, where the part of the uphill moves that is kept falls from firstCoarse to lastCoarse.
	coarsePart  = 0.4
	firstCoarse = 0.1
	lastCoarse  = 0.01
	// A pass is looked at after every lookEvery activities. Once it has seen leastSeen costs, it is given up
	// if the rest would have to gain more than hope standard deviations.
	lookEvery, leastSeen = 12, 3
	hope                 = 0.8
	// A round has firstSteps moves for each activity, and each later one stepGrowth times as many, up to mostSteps.
	firstSteps      = 60
	stepGrowth      = 2.0
	mostSteps       = 1 << 12
	leastActivities = 40 // a smaller model has the rounds of one of this size
	// In the rest of it, that part falls from firstUphill to lastUphill. cooling is how fast the temperature follows.
	firstUphill = 0.03
	lastUphill  = 0.003
	cooling     = 0.002
	// The penalty for a violation changes by these factors after each sweep's worth of moves.
	penaltyRise, penaltyFall, mostPenalty = 1.5, 1.1, 1e15
	// sweepStride is about how many activities lie between two moves.
	sweepStride = 2
	// A task moves by up to the length of the order to the reachPower, and a job jobReach times as far.
	reachPower = 0.6
	jobReach   = 8
	// The parts of the moves that change a mode, that change a wait, that take a whole job, and that also free a mode.
	modeMoves = 0.2
	waitMoves = 0.2
	jobMoves  = 0.1
	freeMoves = 0.3
	// A milestone that follows more than mostJoined activities is no part of a job.
	mostJoined = 16
)
