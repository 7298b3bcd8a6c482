package heuristic

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

const (
	// The heuristic improves itself while that has taken less than headStart, and then
	// for one unit of work in searchPerTune of the search's.
	headStart     = 20 * search.Stretch
	searchPerTune = 2
	// A new projection may have an arc for so many units of all work so far, halved at
	// random fewer than so many times, and within these limits.
	workPerArc, halvings = 500, 8
	leastArcs, mostArcs  = 1 << 10, 1 << 23
	bytesPerArc          = 64 // while it is built
	// A projection is dropped once maxIdle new partitions in a row had no use for it.
	maxPartitions, maxIdle = 8, 6
	// noise is the most by which a database's score is raised at random, as a fraction.
	noise = 0.5
)

// Patterns is the greatest of several sums of pattern databases. Each sum shares the
// costs by saturated cost partitioning (Seipp, Keller and Helmert, JAIR 67, 2020). It
// starts small, and adds patterns and sums for the states that the search expands.
type Patterns struct {
	task   *task.Task
	costs  []int64
	random *rand.Rand
	memory int64
	meter  *search.Meter

	// A variable is a mutex group. Its value is the place of its true atom, from 1, or 0.
	variables       [][]int32
	variable, value []int32   // by atom
	changers        [][]int32 // by variable: actions

	databases  []*database
	consulted  []*database // those that some partition has
	partitions []*partition

	growing, sharing int64 // the work for patterns, and for partitions

	values []int32 // of the state last decoded
	path   []int32 // the labels of the last abstract plan
	needs  []int32 // by action; all 0 between uses
	prices []int64 // by label
}

type database struct {
	*projection
	alone  []int32  // its distances at full cost
	wants  []charge // what those take
	idle   int
	score  float64
	number int32 // of the state being estimated
}

// partition is databases whose costs add up to no more than the real ones.
type partition struct {
	parts []part
	wins  int // recent states for which it was the first of the greatest
}

type part struct {
	*database
	distances []int32
}

// NewPatterns returns the heuristic for a cost of each action. It takes about so many
// bytes at most.
func NewPatterns(t *task.Task, costs []int64, random *rand.Rand, memory int64, meter *search.Meter) *Patterns {
	h := &Patterns{task: t, costs: costs, random: random, memory: memory, meter: meter, needs: make([]int32, len(costs))}
	h.addVariables()
	h.values = make([]int32, len(h.variables))
	for _, goal := range t.Goal {
		if !meter.Over && h.bytes() < memory {
			h.adopt(h.project([]int32{h.variable[goal]}, int(h.maxArcs())))
		}
	}
	return h
}

// Estimate returns the bound for a reachable state, and may improve the heuristic for it first.
func (h *Patterns) Estimate(state task.Set) int64 {
	before, tuned := h.meter.Total, h.growing+h.sharing
	switch {
	case tuned > headStart+(before-tuned)/searchPerTune:
	case h.growing < h.sharing && h.bytes() < h.memory && len(h.task.Goal) > 0:
		h.grow(state)
		h.growing += h.meter.Total - before
	default:
		h.share(state)
		h.sharing += h.meter.Total - before
	}
	return h.Successor(state, nil)
}

// Successor returns the bound for a reachable state.
func (h *Patterns) Successor(state task.Set, _ []int32) int64 {
	values := h.decode(state)
	for _, d := range h.consulted {
		d.number = d.find(values)
	}
	work := len(values) + 5*len(h.consulted)
	best, winner := int64(0), (*partition)(nil)
	for _, p := range h.partitions {
		sum := p.sum()
		if sum > best {
			best, winner = sum, p
		}
		work += len(p.parts)
	}
	h.meter.Charge(int64(work))
	if winner != nil {
		winner.wins++
	}
	return best
}

func (p *partition) sum() (sum int64) {
	for _, part := range p.parts {
		distance := part.distances[part.number]
		if distance == deadEnd {
			return task.Never
		}
		sum += int64(distance)
	}
	return sum
}

func (h *Patterns) decode(state task.Set) []int32 {
	clear(h.values)
	for p := range state.All() {
		h.values[h.variable[p]] = h.value[p]
	}
	return h.values
}

func (h *Patterns) bytes() (total int64) {
	for _, d := range h.databases {
		total += d.bytes() + 8*int64(len(d.wants)) + 4*int64(maxPartitions*d.states())
	}
	return total
}

func (h *Patterns) maxArcs() int64 { return min(mostArcs, h.memory/bytesPerArc) }

// grow adds a pattern of a random size.
func (h *Patterns) grow(state task.Set) {
	arcs := min(h.meter.Total/workPerArc, h.maxArcs()) >> h.random.IntN(halvings)
	h.adopt(h.refine(state, h.task.Goal[h.random.IntN(len(h.task.Goal))], int(max(arcs, leastArcs))))
}

func (h *Patterns) adopt(p *projection) {
	if p == nil || h.meter.Over || slices.ContainsFunc(h.databases, func(d *database) bool { return slices.Equal(d.pattern, p.pattern) }) {
		return
	}
	d := &database{projection: p, alone: h.distances(p, h.costs, nil)}
	d.wants = h.saturate(p, d.alone)
	h.databases = append(h.databases, d)
}

// share makes a partition for a state, and keeps it if it is the best there.
func (h *Patterns) share(state task.Set) {
	known := h.Successor(state, nil)
	h.order()
	fresh, left := &partition{}, slices.Clone(h.costs)
	for _, d := range h.databases {
		distances := h.distances(d.projection, left, nil)
		if h.meter.Over {
			return
		}
		d.idle++
		if distances[d.number] > 0 {
			d.idle = 0
		}
		if slices.Max(distances) > 0 {
			fresh.parts = append(fresh.parts, part{d, distances})
			for _, c := range h.saturate(d.projection, distances) {
				left[c.action] -= int64(c.cost)
			}
		}
	}
	if fresh.sum() > known {
		h.keep(fresh)
	}
	h.databases = slices.DeleteFunc(h.databases, func(d *database) bool {
		return d.idle > maxIdle && len(d.pattern) > 1 && !slices.Contains(h.consulted, d)
	})
}

// order puts first the databases that give most for the state last decoded, for the
// costs that they take from others.
func (h *Patterns) order() {
	surplus := slices.Clone(h.costs)
	for _, d := range h.databases {
		for _, c := range d.wants {
			surplus[c.action] -= int64(c.cost)
		}
	}
	for _, d := range h.databases {
		stolen := int64(1)
		for _, c := range d.wants {
			stolen += min(max(-surplus[c.action], 0), int64(c.cost))
		}
		d.number = d.find(h.values)
		d.score = float64(d.alone[d.number]) / float64(stolen) * (1 + h.random.Float64()*noise)
		h.meter.Charge(2 * int64(len(d.wants)))
	}
	h.meter.Charge(int64(len(surplus)))
	slices.SortStableFunc(h.databases, func(a, b *database) int { return cmp.Compare(b.score, a.score) })
}

// keep adds a partition, in place of the least useful if there are too many.
func (h *Patterns) keep(fresh *partition) {
	slices.SortStableFunc(h.partitions, func(a, b *partition) int { return cmp.Compare(b.wins, a.wins) })
	h.partitions = slices.Insert(h.partitions[:min(len(h.partitions), maxPartitions-1)], 0, fresh)
	h.consulted = h.consulted[:0]
	for _, p := range h.partitions {
		p.wins /= 2
		for _, part := range p.parts {
			if !slices.Contains(h.consulted, part.database) {
				h.consulted = append(h.consulted, part.database)
			}
		}
	}
}
