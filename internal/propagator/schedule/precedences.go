package schedule

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// Precedences adds, for each machine of a model, that whatever follows several of its
// tasks starts after all of them, run one by one; and the same with time mirrored.
func Precedences(net *engine.Network, s *structure.Structure) {
	var graphs []*precedenceGraph
	for _, r := range s.Resources() {
		if r.Capacity == flat.NoVar && len(r.Tasks) > 2 {
			graphs = append(graphs, newPrecedenceGraph(net, r.Tasks, false), newPrecedenceGraph(net, r.Tasks, true))
		}
	}
	if len(graphs) == 0 {
		return
	}
	startedBy := map[engine.Signed][]*predecessor{}
	for _, g := range graphs {
		for i := range g.tasks {
			start := g.tasks[i].start.Signed()
			startedBy[start] = append(startedBy[start], &g.tasks[i])
		}
	}
	link := func(p *structure.Precedence, from, to engine.Signed) {
		for _, t := range startedBy[from] {
			t.links = append(t.links, precedenceLink{when: p.When, lag: p.Lag - t.start.Offset - t.size, to: to})
		}
	}
	for _, p := range s.Precedences() {
		net.Poll()
		if len(p.Terms) == 0 {
			link(&p, engine.Signed{Var: p.Before}, engine.Signed{Var: p.After})
			link(&p, engine.Signed{Var: p.After, Negated: true}, engine.Signed{Var: p.Before, Negated: true})
		}
	}
	for _, g := range graphs {
		g.numberFollowers(net.Poll)
		if len(g.followers) > 0 {
			net.Add(g)
		}
	}
}

// precedenceGraph is the tasks of one machine, and the variables that follow several.
type precedenceGraph struct {
	tasks     []predecessor
	followers []propagator.View
	links     int
}

// predecessor is a task, cut to its least length, in the direction that time runs.
type predecessor struct {
	start propagator.View
	size  int64
	links []precedenceLink
}

// precedenceLink says that, when the condition holds, to is at least lag past the task's end.
type precedenceLink struct {
	when     engine.Lit
	lag      int64
	to       engine.Signed
	follower int32
}

func newPrecedenceGraph(net *engine.Network, tasks []flat.Task, mirrored bool) *precedenceGraph {
	g := &precedenceGraph{}
	var total int64
	for _, t := range tasks {
		size := net.Domain(t.Length).Min()
		if t.Optional && net.Domain(t.Present).Min() == 0 || size == 0 || total+size > ir.Limit {
			continue
		}
		total += size
		start := propagator.View{Var: t.Start}
		if mirrored {
			start.Negated, start.Offset = true, -size
		}
		g.tasks = append(g.tasks, predecessor{start: start, size: size})
	}
	return g
}

// numberFollowers keeps one link from a task to a variable, the longest, and only
// those to a variable that another task has one to.
func (g *precedenceGraph) numberFollowers(poll func()) {
	count := map[engine.Signed]int{}
	for i := range g.tasks {
		poll()
		t := &g.tasks[i]
		slices.SortStableFunc(t.links, func(a, b precedenceLink) int {
			return cmp.Or(cmp.Compare(a.to.Var, b.to.Var), cmp.Compare(b.lag, a.lag))
		})
		t.links = slices.CompactFunc(t.links, func(a, b precedenceLink) bool { return a.to.Var == b.to.Var })
		for _, l := range t.links {
			count[l.to]++
		}
	}
	numbers := map[engine.Signed]int32{}
	for i := range g.tasks {
		poll()
		t := &g.tasks[i]
		t.links = slices.DeleteFunc(t.links, func(l precedenceLink) bool { return count[l.to] < 2 })
		g.links += len(t.links)
		for k, l := range t.links {
			if _, met := numbers[l.to]; !met {
				numbers[l.to] = int32(len(g.followers))
				g.followers = append(g.followers, propagator.View{Var: l.to.Var, Negated: l.to.Negated})
			}
			t.links[k].follower = numbers[l.to]
		}
	}
}

func (g *precedenceGraph) Subscribe(s *engine.Subscriber) {
	s.Priority(engine.Costly)
	s.Cost(1)
	for _, t := range g.tasks {
		s.Wake(t.start.Rises(), t.start.Var)
		for _, l := range t.links {
			s.WakeWhen(l.when)
			s.Mention(l.to.Var)
		}
	}
}
