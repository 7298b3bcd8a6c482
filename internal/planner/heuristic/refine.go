package heuristic

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/space"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// A pattern may have this many ranks for each arc that it may have.
const ranksPerArc = 2

// addVariables covers the atoms with mutex groups, the largest first.
func (h *Patterns) addVariables() {
	t, groups := h.task, space.MutexGroups(h.task)
	h.variable, h.value = make([]int32, t.Atoms), make([]int32, t.Atoms)
	largest := 0
	for _, group := range groups {
		largest = max(largest, len(group))
	}
	for size := largest; size > 0; size-- {
		for i := range groups {
			if len(groups[i]) < size {
				continue
			}
			groups[i] = slices.DeleteFunc(groups[i], func(p int32) bool { return h.value[p] > 0 })
			if len(groups[i]) == size {
				for k, p := range groups[i] {
					h.variable[p], h.value[p] = int32(len(h.variables)), int32(k+1)
				}
				h.variables, groups[i] = append(h.variables, groups[i]), nil
			}
		}
	}
	h.changers = t.Invert(len(h.variables), func(a *task.Action) []int32 {
		changed := slices.Concat(a.Add, a.Del)
		for _, e := range a.Effects {
			changed = append(append(changed, e.Add...), e.Del...)
		}
		for i, p := range changed {
			changed[i] = h.variable[p]
		}
		return task.Union(changed)
	})
}

// refine grows a pattern from a goal's variable, by adding each time a variable on
// which the projection's plan from the state fails (Rovner, Sievers and Helmert,
// ICAPS 2019). It returns the last projection that was small enough, or nil.
func (h *Patterns) refine(state task.Set, goal int32, maxArcs int) (last *projection) {
	tried := task.NewSet(len(h.variables))
	var pattern []int32
	for v, ranks := h.variable[goal], 1; v >= 0; v = h.flaw(last, state, tried) {
		tried.Add(v)
		if size := len(h.variables[v]) + 1; last == nil || ranks*size <= ranksPerArc*maxArcs {
			p := h.project(task.Union(pattern, []int32{v}), maxArcs)
			if p == nil {
				break
			}
			last, pattern, ranks = p, p.pattern, ranks*size
			h.plan(p, state)
		}
	}
	return last
}

// plan finds the labels of a cheapest abstract path from a state.
func (h *Patterns) plan(p *projection, state task.Set) {
	onward := slices.Repeat([]arc{{from: -1}}, p.states())
	h.distances(p, h.costs, onward)
	h.path = h.path[:0]
	for step := onward[p.find(h.decode(state))]; step.from >= 0; step = onward[step.from] {
		h.path = append(h.path, step.label)
	}
}

// flaw follows the abstract path from the real state, and returns an untried variable
// of a precondition or a goal that fails, or -1.
func (h *Patterns) flaw(p *projection, state task.Set, tried task.Set) int32 {
	state = slices.Clone(state)
	for _, label := range h.path {
		var best []int32
		chosen, actions := int32(-1), p.labels[label]
		for i, offset := 0, h.random.IntN(len(actions)); i < len(actions); i++ {
			a := actions[(i+offset)%len(actions)]
			if chosen >= 0 && h.costs[a] > h.costs[chosen] {
				continue
			}
			failed := h.failing(h.task.Actions[a].Pre, state, tried)
			if chosen < 0 || h.costs[a] < h.costs[chosen] || len(failed) < len(best) {
				chosen, best = a, failed
			}
		}
		h.meter.Charge(10 * int64(len(actions)))
		if len(best) > 0 {
			return best[h.random.IntN(len(best))]
		}
		h.task.Actions[chosen].Apply(state)
	}
	if failed := h.failing(h.task.Goal, state, tried); len(failed) > 0 {
		return failed[h.random.IntN(len(failed))]
	}
	return -1
}

// failing returns the untried variables of the atoms that are false.
func (h *Patterns) failing(atoms []int32, state, tried task.Set) (variables []int32) {
	for _, p := range atoms {
		if !state.Has(p) && !tried.Has(h.variable[p]) {
			variables = append(variables, h.variable[p])
		}
	}
	return variables
}
