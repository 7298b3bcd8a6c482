// Package heuristic has admissible estimates of the cost from a state to the goal.
// They take the costs of the actions from the caller, and return task.Never only
// where the goal cannot be reached.
package heuristic

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/search"
	"github.com/regatta-solver/regatta/internal/planner/space"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// LMCut sums the costs of landmarks: sets of actions of which every plan has one
// (Helmert and Domshlak, ICAPS 2009). A successor starts from those of its parent that
// its action is not in (Pommerening and Helmert, ICAPS 2013). A cut is all that enters
// the goal zone, with no search from the state (Lauer and Fickert, HSDIP 2020).
type LMCut struct {
	*space.Relaxed
	meter *search.Meter
	work  int64 // not yet charged

	fresh, parent, now []progress // by operator: at full cost, as Estimate left them, and in use
	landmarks          []landmark // of the state last given to Estimate
	members            []int32
	total              int64     // their cost
	holding            [][]int32 // by action: the landmarks that it is in
	returned           []int32

	reach []int64 // by atom: its h-max
	queue collect.Heap[int32]
	zone  []int32
	zoned task.Set // atoms
	cut   []int32  // operators, and then actions
	inCut task.Set // actions
}

type progress struct {
	cost      int64
	missing   int32 // preconditions
	supporter int32 // the dearest of them, once none is missing
}

type landmark struct {
	actions []int32
	cost    int64
}

// NewLMCut returns the heuristic for a cost of each action.
func NewLMCut(t *task.Task, costs []int64, meter *search.Meter) *LMCut {
	r := space.Relax(t)
	h := &LMCut{
		Relaxed: r, meter: meter, holding: make([][]int32, len(costs)), reach: make([]int64, r.Atoms),
		zoned: task.NewSet(r.Atoms), inCut: task.NewSet(len(costs)),
	}
	for o, a := range r.Action {
		h.fresh = append(h.fresh, progress{missing: int32(len(r.Pre.From(int32(o)))), supporter: -1})
		if a >= 0 {
			h.fresh[o].cost = costs[a]
		}
	}
	h.parent, h.now = slices.Clone(h.fresh), slices.Clone(h.fresh)
	return h
}

// Estimate returns the bound for a state.
func (h *LMCut) Estimate(state task.Set) int64 {
	for _, a := range h.members {
		h.holding[a] = h.holding[a][:0]
	}
	h.landmarks, h.members = h.landmarks[:0], h.members[:0]
	copy(h.now, h.fresh)
	h.total = h.cutAll(state, true)
	for o := range h.parent {
		h.parent[o].cost = h.now[o].cost
	}
	return h.total
}

// Successor returns the bound for the state that the actions lead to from the one last given to Estimate.
func (h *LMCut) Successor(state task.Set, actions []int32) int64 {
	kept := h.total
	copy(h.now, h.parent)
	h.returned = h.returned[:0]
	for _, a := range actions {
		h.returned = append(h.returned, h.holding[a]...)
	}
	slices.Sort(h.returned)
	for _, l := range slices.Compact(h.returned) {
		kept -= h.landmarks[l].cost
		for _, a := range h.landmarks[l].actions {
			for o := h.First[a]; o < h.First[a+1]; o++ {
				h.now[o].cost += h.landmarks[l].cost
			}
		}
	}
	return min(kept+h.cutAll(state, false), task.Never)
}

// cutAll takes landmarks until the relaxed goal costs nothing, and returns their cost.
func (h *LMCut) cutAll(state task.Set, keep bool) (total int64) {
	h.explore(state)
	h.charge()
	if h.reach[h.Goal] == task.Never {
		return task.Never
	}
	for h.reach[h.Goal] > 0 && !h.meter.Over {
		cost := h.findCut()
		total += cost
		if keep {
			h.keepCut(cost)
		}
		h.discount(cost)
		h.charge()
	}
	return total
}

func (h *LMCut) charge() {
	h.meter.Charge(h.work)
	h.work = 0
}

// explore computes h-max, and each operator's supporter.
func (h *LMCut) explore(state task.Set) {
	for p := range h.reach {
		h.reach[p] = task.Never
	}
	h.lower(h.True, 0)
	for p := range state.All() {
		h.lower(p, 0)
	}
	now := h.now
	for p := h.next(); p >= 0; p = h.next() {
		for _, o := range h.Needers.From(p) {
			now[o].missing--
			if now[o].missing == 0 {
				now[o].supporter = p
				h.fire(o, h.reach[p]+now[o].cost)
			}
		}
	}
	h.work += int64(len(now))
}

// next returns the cheapest atom whose change has not been passed on, or -1.
func (h *LMCut) next() int32 {
	for len(h.queue) > 0 {
		cost, p := h.queue.Pop()
		if cost == h.reach[p] {
			h.work += int64(6 + len(h.Needers.From(p))/2)
			return p
		}
	}
	return -1
}

func (h *LMCut) fire(o int32, cost int64) {
	for _, p := range h.Add.From(o) {
		h.lower(p, cost)
	}
}

func (h *LMCut) lower(p int32, cost int64) {
	if cost < h.reach[p] {
		h.reach[p] = cost
		h.queue.Push(cost, p)
	}
}

// findCut leaves in cut the actions that enter the goal zone, and returns their least
// cost. The zone is the atoms from which free operators lead to the goal.
func (h *LMCut) findCut() int64 {
	clear(h.zoned)
	h.zone, h.cut = append(h.zone[:0], h.Goal), h.cut[:0]
	h.zoned.Add(h.Goal)
	for i := 0; i < len(h.zone); i++ {
		adders := h.Adders.From(h.zone[i])
		h.work += int64(2 + len(adders))
		for _, o := range adders {
			switch op := &h.now[o]; {
			case op.supporter < 0 || h.zoned.Has(op.supporter):
			case op.cost > 0:
				h.cut = append(h.cut, o)
			default:
				h.zoned.Add(op.supporter)
				h.zone = append(h.zone, op.supporter)
			}
		}
	}
	least, actions := task.Never, h.cut[:0]
	for _, o := range h.cut {
		if a := h.Action[o]; !h.zoned.Has(h.now[o].supporter) && !h.inCut.Has(a) {
			h.inCut.Add(a)
			least, actions = min(least, h.now[o].cost), append(actions, a)
		}
	}
	h.cut = actions
	return least
}

func (h *LMCut) keepCut(cost int64) {
	for _, a := range h.cut {
		h.holding[a] = append(h.holding[a], int32(len(h.landmarks)))
	}
	h.members = append(h.members, h.cut...)
	h.landmarks = append(h.landmarks, landmark{h.members[len(h.members)-len(h.cut):], cost})
}

// discount makes the cut's actions cheaper, and repairs h-max.
func (h *LMCut) discount(cost int64) {
	now := h.now
	for _, a := range h.cut {
		h.inCut.Remove(a)
		for o := h.First[a]; o < h.First[a+1]; o++ {
			now[o].cost -= cost
			if now[o].supporter >= 0 {
				h.support(o)
			}
		}
	}
	for p := h.next(); p >= 0; p = h.next() {
		for _, o := range h.Needers.From(p) {
			if now[o].supporter == p {
				h.support(o)
			}
		}
	}
}

// support finds an operator's dearest precondition again, and passes its cost on.
func (h *LMCut) support(o int32) {
	op := &h.now[o]
	dearest := h.reach[op.supporter]
	for _, p := range h.Pre.From(o) {
		if h.reach[p] > dearest {
			op.supporter, dearest = p, h.reach[p]
		}
	}
	h.work += 3
	h.fire(o, dearest+op.cost)
}
