package race

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
)

// On large routes and schedules a proof is out of reach, and the specialists find the
// solutions. While they lead, they get most of the time and further copies. Only a few other
// strategies start beside them, late, since each needs a network and an engine.

// bulk is 1 where complete searches cease to close such models, and grows with the square of the size.
func bulk(e constraint.Extent) float64 {
	nodes, tasks := float64(e.Nodes)/provableNodes, float64(e.Tasks)/provableTasks
	return nodes*nodes + tasks*tasks
}

// dominance rises steeply with the bulk, as far as the specialists have found the latest solutions and earn the most.
func (a *attempt) dominance() float64 {
	active, others := false, 0.0
	for _, sub := range a.subsolvers {
		if sub.role != specialist {
			others += sub.rate()
		} else if sub.adaptive && !sub.reserve {
			active = active || a.hasWork(sub) && (sub.suits || sub.idleUntil == 0)
		}
	}
	if !active || a.best == nil && a.work > constructionWork+a.networkWork() {
		return 0
	}
	size := bulk(a.extent)
	return min(size*size, mostDominance) * a.lead * (1 - others/a.totalRate())
}

// recordLead moves the lead toward a subsolver if its turn found a solution.
func (a *attempt) recordLead(finder *subsolver) {
	if finder.turn.solutions == 0 {
		return
	}
	part := latestWeight
	if finder.turn.gain == 0 { // the first
		part = 1
	}
	a.lead *= 1 - part
	if finder.role == specialist {
		a.lead += part
	}
}

// networkWork is about what presolving and compiling take.
func (a *attempt) networkWork() int64 {
	nodes := int64(a.extent.Nodes)
	return networkWorkPerItem * (int64(a.solver.size()) + nodes*nodes/arcsPerItem)
}

// heldBack reports whether a subsolver may not start yet, at that dominance.
func (a *attempt) heldBack(sub *subsolver, dominance float64) bool {
	switch {
	case sub.reserve:
		suits := func(other *subsolver) bool {
			return other.suits && other.Kind.Name == sub.Kind.Name && a.hasWork(other)
		}
		return dominance < reserveDominance || !slices.ContainsFunc(a.subsolvers, suits)
	case sub.role == specialist: // it would only wait for the structure that another is reading
		return slices.ContainsFunc(a.subsolvers, func(other *subsolver) bool { return other.role == specialist && other.Busy && !other.suits })
	case !sub.adaptive:
		return false
	case a.best == nil: // they are constructing one
		return dominance >= 1
	case dominance < fullDominance:
		return false
	}
	wait := float64(networkPatience * a.networkWork())
	switch sub.Name {
	case "rotate", "lns:learn=false": // the bound, and neighbourhoods
	case "learn": // its literals grow with the pairs
		wait *= bulk(a.extent)
	case "lp": // so do its columns, and the pivots that a bound takes
		wait *= bulk(a.extent) * bulk(a.extent)
	default:
		return true
	}
	return float64(a.work) < wait
}

// standing multiplies a specialist's share. It falls while no copy has found a solution,
// since the model then has other decisions.
func (a *attempt) standing(sub *subsolver) float64 {
	trust := max(leastStanding, min(1, trialTime/sub.fruitless))
	for _, other := range a.subsolvers {
		if other.Kind.Name == sub.Kind.Name && other.account.Solutions > 0 {
			trust = 1
		}
	}
	lead := a.dominance() * math.Sqrt(trust)
	if sub.reserve {
		return lead + leastStanding
	}
	return lead + trust
}
