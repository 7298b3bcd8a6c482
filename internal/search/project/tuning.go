package project

const (
	// The population starts at firstSize. It is dropped for one twice as large once each member
	// has had patience children without a better schedule among them.
	firstSize, patience = 48, 100
	// After so many populations in a row without a record, it waits for another strategy to set one.
	barrenPopulations = 3
	mostSize          = 1024
	// mutations is how many tasks of a child move, each by up to one part in mutationReach of the schedule.
	mutations, mutationReach = 2, 4
	// windowTries is how many windows are compared for how full the resources are in them.
	windowTries = 3
	// Two schedules are unlike if their starts differ, on average, by one part in unlikePart of the whole.
	unlikePart = 80
	// poorTries is how many further members are drawn to find a poor one.
	poorTries = 4
)

// A project has at most mostEvents, and no time, length, lag or capacity beyond largestAmount.
// A rank then holds any time.
const mostEvents, largestAmount = 1 << 14, 1 << 32
