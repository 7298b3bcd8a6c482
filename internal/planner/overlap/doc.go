// Package overlap finds plans in which actions may overlap in any way that PDDL 2.1
// allows, among timed initial literals. It proves nothing.
//
// It searches forward over the starts and ends of actions, as POPF does (Coles, Coles,
// Fox and Long, ICAPS 2010). Each is ordered only after those that it depends on, and a
// simple temporal network gives the times, so a step that is in the plan already can
// still be delayed. Relaxed plans guide the search, and show when a deadline is lost.
package overlap
