package space

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// Relaxed is a task without deletions, in flat lists. It has an operator for each
// action and each conditional effect, and a last one that adds Goal.
type Relaxed struct {
	// Atoms counts two more than the task's: True, which is needed where nothing else is, and Goal.
	Atoms           int
	True, Goal      int32
	Pre, Add        collect.Graph // by operator
	Needers, Adders collect.Graph // by atom
	Action          []int32       // by operator; -1 for the last
	First           []int32       // by action: its first operator, and then the last of all
}

// Relax returns the relaxation of a task.
func Relax(t *task.Task) *Relaxed {
	r := &Relaxed{Atoms: t.Atoms + 2, True: int32(t.Atoms), Goal: int32(t.Atoms) + 1}
	var needs, adds [][2]int32
	operator := func(action int32, pre, add []int32) {
		o := int32(len(r.Action))
		r.Action = append(r.Action, action)
		if len(pre) == 0 {
			needs = append(needs, [2]int32{o, r.True})
		}
		for _, p := range pre {
			needs = append(needs, [2]int32{o, p})
		}
		for _, p := range add {
			adds = append(adds, [2]int32{o, p})
		}
	}
	for i := range int32(len(t.Actions)) {
		a := &t.Actions[i]
		r.First = append(r.First, int32(len(r.Action)))
		operator(i, a.Pre, a.Add)
		for _, e := range a.Effects {
			operator(i, task.Union(a.Pre, e.Pre), e.Add)
		}
	}
	r.First = append(r.First, int32(len(r.Action)))
	operator(-1, t.Goal, []int32{r.Goal})
	r.Pre, r.Needers = r.bothWays(needs)
	r.Add, r.Adders = r.bothWays(adds)
	return r
}

func (r *Relaxed) bothWays(arcs [][2]int32) (byOperator, byAtom collect.Graph) {
	byOperator = collect.NewGraph(len(r.Action), arcs)
	for i, arc := range arcs {
		arcs[i] = [2]int32{arc[1], arc[0]}
	}
	return byOperator, collect.NewGraph(r.Atoms, arcs)
}
