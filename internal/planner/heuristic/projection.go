package heuristic

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/space"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

const (
	// deadEnd is the distance of an abstract state that cannot reach the goal. Others
	// are cut down to farthest, which keeps them admissible.
	deadEnd  = math.MaxInt32
	farthest = deadEnd - 1
	// maxUnseen is the most effects of one action whose conditions a projection may fail to see.
	maxUnseen = 4
)

// projection is the task as seen through a pattern, a set of variables (Edelkamp, ECP 2001).
// It has only the states that are reachable without passing one that h² rules out.
type projection struct {
	pattern []int32
	strides []int32 // a state's rank is the sum of its values times these
	numbers []int32 // by rank: the state's number plus 1, or 0
	goals   []int32

	labels [][]int32 // the actions that look alike here, and change something
	first  []int32   // by state: its first arc
	arcs   []arc     // by the state that they lead to
}

type arc struct{ from, label int32 }

func (p *projection) states() int { return len(p.first) - 1 }

func (p *projection) bytes() int64 { return int64(4*len(p.numbers) + 8*p.states() + 8*len(p.arcs)) }

// find returns the number of the abstract state of a reachable state.
func (p *projection) find(values []int32) int32 {
	rank := int32(0)
	for i, v := range p.pattern {
		rank += values[v] * p.strides[i]
	}
	return p.numbers[rank] - 1
}

// projector builds one projection. Its atoms are those of the pattern, renumbered.
type projector struct {
	*Patterns
	*projection
	atom    task.Numbering
	weights []int32    // by atom: its part of a rank
	allowed []task.Set // by atom: those that may hold with it
	actions []task.Action
}

// project returns nil if there would be more than so many arcs.
func (h *Patterns) project(pattern []int32, maxArcs int) *projection {
	b := &projector{Patterns: h, projection: &projection{pattern: pattern}}
	kept, ranks := task.NewSet(h.task.Atoms), int32(1)
	for _, v := range pattern {
		kept.AddAll(h.variables[v])
		b.strides = append(b.strides, ranks)
		ranks *= int32(len(h.variables[v]) + 1)
	}
	b.atom, b.numbers = task.Renumber(kept, h.task.Atoms, 0), make([]int32, ranks)
	atoms := slices.Collect(kept.All())
	for _, p := range atoms {
		b.weights = append(b.weights, h.value[p]*b.strides[slices.Index(pattern, h.variable[p])])
		partners := slices.DeleteFunc(slices.Clone(atoms), func(q int32) bool { return h.task.Together != nil && !h.task.Together[p].Has(q) })
		b.allowed = append(b.allowed, task.NewSet(len(atoms), b.atom.All(partners)...))
	}
	h.meter.Charge(int64(len(atoms)*len(atoms) + h.task.Atoms + int(ranks)/4))
	if !b.addLabels() || !b.explore(maxArcs) {
		return nil
	}
	return b.projection
}

func (b *projector) addLabels() bool {
	changers := task.NewSet(len(b.task.Actions))
	for _, v := range b.pattern {
		changers.AddAll(b.changers[v])
	}
	known := map[string]int{}
	var key []byte
	for a := range changers.All() {
		variants := b.variants(&b.task.Actions[a])
		if variants == nil {
			return false
		}
		for _, v := range variants {
			key = appendLists(key[:0], v.Pre, v.Add, v.Del)
			for _, e := range v.Effects {
				key = appendLists(key, e.Pre, e.Add, e.Del)
			}
			label := collect.Number(known, string(key))
			if label == len(b.labels) {
				b.labels, b.actions = append(b.labels, nil), append(b.actions, v)
			}
			b.labels[label] = append(b.labels[label], a)
			b.meter.Charge(100)
		}
	}
	return true
}

func appendLists(key []byte, lists ...[]int32) []byte {
	for _, list := range lists {
		for _, p := range list {
			key = binary.AppendUvarint(key, uint64(p)+1)
		}
		key = append(key, 0)
	}
	return key
}

// variants returns an action's projection with and without each effect whose condition
// lies partly outside the pattern, or nil if those are too many.
func (b *projector) variants(a *task.Action) []task.Action {
	variants := []task.Action{{Pre: b.atom.All(a.Pre), Add: b.atom.All(a.Add), Del: b.atom.All(a.Del)}}
	for _, e := range a.Effects {
		seen := task.Effect{Pre: b.atom.All(e.Pre), Add: b.atom.All(e.Add), Del: b.atom.All(e.Del)}
		if len(seen.Add)+len(seen.Del) == 0 {
			continue
		}
		for i, without := range variants {
			variants[i].Effects = append(slices.Clip(without.Effects), seen)
			if len(seen.Pre) < len(e.Pre) {
				variants = append(variants, without)
			}
		}
		if len(variants) > 1<<maxUnseen {
			return nil
		}
	}
	return variants
}

// explore numbers the states breadth first.
func (b *projector) explore(maxArcs int) bool {
	successors, goal := space.NewSuccessors(b.atom.Count, b.actions), b.atom.All(b.task.Goal)
	next := task.NewSet(b.atom.Count, b.atom.All(b.task.Init)...)
	states, count := slices.Clone(next), int32(1)
	b.numbers[b.rank(next)] = count
	var labels, targets []int32
	var arcs []arc
	for from := int32(0); from < count; from++ {
		state := states[int(from)*len(next):][:len(next)]
		if state.HasAll(goal) {
			b.goals = append(b.goals, from)
		}
		var work int64
		labels, work = successors.Applicable(labels, state)
		for _, label := range labels {
			copy(next, state)
			b.actions[label].Apply(next)
			rank := b.rank(next)
			if rank < 0 || b.numbers[rank] == from+1 {
				continue
			}
			if b.numbers[rank] == 0 {
				count++
				states, b.numbers[rank] = append(states, next...), count
			}
			arcs, targets = append(arcs, arc{from, label}), append(targets, b.numbers[rank]-1)
		}
		goOn := b.meter.Charge(work + 20*int64(len(labels)))
		if !goOn || len(arcs)+len(states)/4 > maxArcs {
			return false
		}
	}
	b.first, b.arcs = collect.Group(int(count), func(add func(int32, arc)) {
		for i, to := range targets {
			add(to, arcs[i])
		}
	})
	return true
}

// rank returns -1 for a state with two atoms that cannot hold together.
func (b *projector) rank(state task.Set) (rank int32) {
	for p := range state.All() {
		for w, word := range b.allowed[p] {
			if state[w]&^word != 0 {
				return -1
			}
		}
		rank += b.weights[p]
	}
	return rank
}

// distances returns the cost from each state to the goal. If onward is not nil, it gets
// the first arc of a cheapest path from each, with the state that it leads to as from.
func (h *Patterns) distances(p *projection, costs []int64, onward []arc) []int32 {
	h.prices = h.prices[:0]
	for _, actions := range p.labels {
		least := int64(farthest)
		for _, a := range actions {
			least = min(least, costs[a])
		}
		h.prices = append(h.prices, least)
		h.meter.Charge(int64(len(actions)))
	}
	distances := slices.Repeat([]int32{deadEnd}, p.states())
	var level []int32 // the states at the distance now, which need no heap
	for _, s := range p.goals {
		distances[s], level = 0, append(level, s)
	}
	var queue collect.Heap[int32]
	for now := int64(0); len(level) > 0; {
		for i := 0; i < len(level); i++ {
			to := level[i]
			for _, in := range p.arcs[p.first[to]:p.first[to+1]] {
				through := min(now+h.prices[in.label], farthest)
				if through >= int64(distances[in.from]) {
					continue
				}
				distances[in.from] = int32(through)
				if onward != nil {
					onward[in.from] = arc{to, in.label}
				}
				if through == now {
					level = append(level, in.from)
				} else {
					queue.Push(through, in.from)
				}
			}
		}
		for level = level[:0]; len(level) == 0 && len(queue) > 0; {
			var s int32
			now, s = queue.Pop()
			if now == int64(distances[s]) {
				level = append(level, s)
			}
		}
	}
	h.meter.Charge(int64(len(p.arcs) + 20*p.states()))
	return distances
}

// saturate returns, for each action, the least cost that keeps the distances.
func (h *Patterns) saturate(p *projection, distances []int32) []charge {
	needs := make([]int32, len(p.labels))
	for to, there := range distances {
		if there == deadEnd {
			continue
		}
		for _, in := range p.arcs[p.first[to]:p.first[to+1]] {
			needs[in.label] = max(needs[in.label], distances[in.from]-there)
		}
	}
	var charges []charge
	for label, need := range needs {
		for i := 0; need > 0 && i < len(p.labels[label]); i++ {
			a := p.labels[label][i]
			if h.needs[a] == 0 {
				charges = append(charges, charge{action: a})
			}
			h.needs[a] = max(h.needs[a], need)
		}
	}
	for i, c := range charges {
		charges[i].cost, h.needs[c.action] = h.needs[c.action], 0
	}
	h.meter.Charge(int64(len(p.arcs) + 4*len(charges)))
	return charges
}

// charge is a part of an action's cost.
type charge struct{ action, cost int32 }
