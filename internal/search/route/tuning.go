package route

// Matrices and neighbours.
const (
	mostCells    = 24 << 20 // in all stored matrices
	barredFactor = 16       // a barred arc costs at least so many of the dearest
	neighbours   = 64
	mostCompared = 2500 // visits, of which each two are compared
	randomSplits = 5    // of more visits than that
	splitLeaf    = 320
)

// Moves.
const (
	meanRemoved     = 10.0
	longestString   = 10.0
	longShare       = 0.5 // of ruins, whose strings are up to half as long as a route, and at most
	longestOfAll    = 30.0
	splitShare      = 0.5 // of strings, which keep some visits in their middle
	mostKept        = 30
	visitsPerString = 40 // a route may lose one more string for so many
	mostAbsent      = 10 // missing visits that one move tries to insert
	reorderShare    = 0.2
	transferShare   = 0.005

	blinkOneIn    = 100  // positions, which an insertion overlooks
	boldShare     = 0.3  // of moves, which insert optional visits even at a loss
	openShare     = 0.03 // of moves, which put their first visit on an empty route
	wideShare     = 0.1  // of moves, which try every route of the region
	nearRoutes    = 16   // the others try the routes of so many neighbours
	sparesTried   = 1
	longRoute     = 100 // on a longer route, a visit is tried only beside its nearest
	nearPositions = 12
)

// Reviews and prices.
const (
	mostPositions = 6 // that a guided insertion reviews
	leastGuided   = 0.01
	mostGuided    = 0.9
	repairWork    = 300
	rarestRepair  = 63
	submitPause   = 20 // times the work of the last submission

	hardShare     = 0.5 // of episodes, in which it is never worth it to break a rule
	hardening     = 1e7
	brokenShare   = 0.2 // of the time, for which a rule should be broken
	lastStretch   = 0.9 // of an episode, after which it should not
	overtimeShare = 0.2 // of an episode, by which it goes on while one is
	leastOvertime = 30  // advances
	firstPrice    = 30.0
	priceStep     = 0.1
	priceRange    = 1e9
	judgedFloor   = 1e3
)

// Episodes. Temperatures are multiples of the cost of a typical arc.
const (
	regionSize        = 300
	regionSpread      = 0.5 // of its logarithm
	shortRoute        = 9   // a shorter route counts as so many visits
	leastCohesion     = 0.75
	fewestRoutes      = 8
	growth            = 0.25 // the work of a pass over all visits, as a share of all before
	leastWorkPerVisit = 5000
	movesPerAdvance   = 32
	workPerAdvance    = 1 << 22 // after which it makes no further move

	hottest     = 1.3
	coldest     = 0.06
	fullDepth   = 500_000.0 // the work for each visit from which on an episode starts hottest
	heatGrowth  = 0.12
	meltGrowth  = 0.8
	heatSpread  = 0.5
	mildShare   = 0.4 // of episodes, which are shorter and keep the outline of the routes
	mildHeat    = 0.3
	squeezeHeat = 3.0

	calibrationShare = 0.4
	probes           = 15
	surrogateRange   = 10.0 // the cost weighs up to so much more than a surrogate
	surrogateHeat    = 0.3
	rarestClosing    = 4

	// The search rests after staleWork*(n*(n+staleVisits))^2 without a record, for n visits.
	staleWork   = 400
	staleVisits = 10
)

// Tours.
const (
	shortestTour   = 60
	tourNeighbours = 8
	tourDepth      = 6
	tourHeat       = 0.4
	kickStretch    = 100
	rarestTouring  = 255
)

// What things cost, in units of work.
const (
	changeWork   = 1
	computedWork = 3 // for each unit, if the costs are not stored
	moveWork     = 30
)
