package schedule

// cumulativeHops is the most pointwise pushes that take a task over one step of the
// profile. A task that needs more goes in one.
const cumulativeHops = 8

// The work that each rule gets for one conflict of the search.
const (
	// timetableEdgeRation is for edge finding on a cumulative. More raises bounds little
	// further, and slows the search for solutions.
	timetableEdgeRation = 500
	// These are for each task of a machine: edge finding, not-first and not-last, and known precedences.
	edgeRation, notLastRation, sequencerRation = 200, 100, 40
	// optionalRation is for all the rules of a machine that a cumulative also enforces.
	optionalRation = 12_000
)
