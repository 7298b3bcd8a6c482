package space

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/planner/task"
)

// Successors finds the applicable actions. It is a trie of their preconditions,
// laid out in preorder.
type Successors struct {
	nodes   []trieNode
	actions []int32
	free    int32 // how many actions, at the front, need nothing
}

type trieNode struct {
	atom       int32
	skip       int32 // the first node that is not below this one
	first, end int32 // the actions whose last precondition this is
}

// NewSuccessors returns the trie of actions over a number of atoms.
func NewSuccessors(atoms int, actions []task.Action) *Successors {
	needers := make([]int32, atoms)
	for a := range actions {
		for _, p := range actions[a].Pre {
			needers[p]++
		}
	}
	s, paths := &Successors{}, make([][]int32, len(actions))
	for a := range actions {
		paths[a] = slices.Clone(actions[a].Pre)
		slices.SortStableFunc(paths[a], func(p, q int32) int { return cmp.Compare(needers[q], needers[p]) })
		s.actions = append(s.actions, int32(a))
	}
	slices.SortFunc(s.actions, func(a, b int32) int { return slices.Compare(paths[a], paths[b]) })
	var open []int32 // the nodes on the last action's path
	for i, a := range s.actions {
		shared := 0
		for shared < len(open) && s.nodes[open[shared]].atom == paths[a][shared] {
			shared++
		}
		open = open[:shared]
		for _, p := range paths[a][shared:] {
			open = append(open, int32(len(s.nodes)))
			s.nodes = append(s.nodes, trieNode{atom: p, first: int32(i), end: int32(i)})
		}
		for _, n := range open {
			s.nodes[n].skip = int32(len(s.nodes))
		}
		if len(open) == 0 {
			s.free++
		} else {
			s.nodes[len(s.nodes)-1].end++
		}
	}
	return s
}

// Applicable fills found with the actions that apply in a state, and returns the work too.
func (s *Successors) Applicable(found []int32, state task.Set) (actions []int32, work int64) {
	found = append(found[:0], s.actions[:s.free]...)
	for i := 0; i < len(s.nodes); work++ {
		n := &s.nodes[i]
		if !state.Has(n.atom) {
			i = int(n.skip)
			continue
		}
		found = append(found, s.actions[n.first:n.end]...)
		i++
	}
	return found, work / 2
}
