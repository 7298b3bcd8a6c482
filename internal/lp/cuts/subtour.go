package cuts

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/lp/exact"
	"github.com/regatta-solver/regatta/internal/lp/relax"
)

// mostMinCutGroups is the largest graph, once shrunk, on which the cubic minimum cut is run.
const mostMinCutGroups = 250

// tour is a circuit at the point, with its nodes merged into groups.
type tour struct {
	*relax.Circuit
	support []flow
	loop    []exact.Affine // by node: whether it is left out
	group   []int32        // by node
	members [][]int32      // by group
	inside  []bool
}

type flow struct {
	from, to int32
	amount   float64
}

// Subtours offers sets of nodes that the point leaves less than a circuit must. It
// tries the groups that form as arcs are added from the most used down, and then
// each phase of Stoer and Wagner's minimum cut.
func (s *Separator) Subtours(c *relax.Circuit) {
	t := s.newTour(c)
	found := false
	for _, f := range t.support {
		if t.merge(t.group[f.from], t.group[f.to]) {
			found = s.subtour(t, t.members[t.group[f.from]]) || found
		}
	}
	if found {
		return
	}
	t.ungroup()
	for _, f := range t.support {
		if f.amount > 1-tolerance {
			t.merge(t.group[f.from], t.group[f.to])
		}
	}
	s.minimumCuts(t)
}

func (s *Separator) newTour(c *relax.Circuit) *tour {
	t := &tour{Circuit: c, loop: make([]exact.Affine, c.Nodes), inside: make([]bool, c.Nodes)}
	pairs := map[[2]int32]int{}
	for _, a := range c.Arcs {
		pair, amount := [2]int32{min(a.From, a.To), max(a.From, a.To)}, a.Taken.At(s.values)
		if a.From == a.To {
			t.loop[a.From] = a.Taken
		} else if amount > tolerance {
			if _, seen := pairs[pair]; !seen {
				pairs[pair], t.support = len(t.support), append(t.support, flow{from: a.From, to: a.To})
			}
			t.support[pairs[pair]].amount += amount
		}
	}
	slices.SortStableFunc(t.support, func(a, b flow) int { return cmp.Compare(b.amount, a.amount) })
	s.Work += int64(len(c.Arcs) + 32*len(t.support))
	t.ungroup()
	return t
}

func (t *tour) ungroup() {
	t.group, t.members = make([]int32, t.Nodes), make([][]int32, t.Nodes)
	for node := range int32(t.Nodes) {
		t.group[node], t.members[node] = node, []int32{node}
	}
}

// merge moves the nodes of one group into another, unless they are the same.
func (t *tour) merge(into, from int32) bool {
	if into == from {
		return false
	}
	for _, node := range t.members[from] {
		t.group[node] = into
	}
	t.members[into], t.members[from] = append(t.members[into], t.members[from]...), nil
	return true
}

func (s *Separator) minimumCuts(t *tour) {
	var groups []int32
	place := make([]int, t.Nodes)
	for g, members := range t.members {
		if len(members) > 0 {
			place[g], groups = len(groups), append(groups, int32(g))
		}
	}
	n := len(groups)
	if n > mostMinCutGroups {
		return
	}
	between := make([]float64, n*n)
	for _, f := range t.support {
		a, b := place[t.group[f.from]], place[t.group[f.to]]
		between[a*n+b] += f.amount
		between[b*n+a] += f.amount
	}
	alive, pull := make([]int, n), make([]float64, n)
	for i := range alive {
		alive[i] = i
	}
	for ; len(alive) > 1; alive = alive[:len(alive)-1] {
		// Each place in turn takes the group most tied to those before it.
		clear(pull)
		for i := 1; i < len(alive); i++ {
			for j := i; j < len(alive); j++ {
				pull[alive[j]] += between[alive[i-1]*n+alive[j]]
				if pull[alive[j]] > pull[alive[i]] {
					alive[i], alive[j] = alive[j], alive[i]
				}
			}
		}
		s.Work += int64(len(alive) * len(alive))
		last, before := alive[len(alive)-1], alive[len(alive)-2]
		if pull[last] < 2-leastFraction {
			s.subtour(t, t.members[groups[last]])
		}
		t.merge(groups[before], groups[last])
		for _, other := range alive {
			between[before*n+other] += between[last*n+other]
			between[other*n+before] = between[before*n+other]
		}
	}
}

// subtour says that some arc leaves the set, if a node in it and one outside it are
// both visited. As one arc leaves each node, that limits the arcs within the smaller side.
func (s *Separator) subtour(t *tour, set []int32) bool {
	if len(set) == t.Nodes {
		return false
	}
	smaller := 2*len(set) <= t.Nodes
	for node := range t.inside {
		t.inside[node] = !smaller
	}
	for _, node := range set {
		t.inside[node] = smaller
	}
	crossing := 0.0
	for _, f := range t.support {
		if t.inside[f.from] != t.inside[f.to] {
			crossing += f.amount
		}
	}
	s.Work += int64(len(t.support) + 3*t.Nodes)
	in, out := s.mostVisited(t, true), s.mostVisited(t, false)
	if crossing/2 > 1-in.At(s.values)-out.At(s.values)-leastFraction/2 {
		return false
	}
	within := s.arcsWithin(t.Arcs, t.inside).Plus(-1, in).Plus(-1, out)
	return s.offer(within.AtMost(int64(min(len(set), t.Nodes-len(set)) - 1)))
}

// arcsWithin counts the arcs that are taken between the nodes of a set.
func (s *Separator) arcsWithin(arcs []relax.Arc, inside []bool) *exact.Expression {
	within := new(exact.Expression)
	for _, a := range arcs {
		if inside[a.From] && inside[a.To] {
			within.Plus(1, a.Taken)
		}
	}
	s.Work += int64(len(arcs))
	return within
}

// mostVisited returns the loop of the node, on one side, that is least left out.
func (s *Separator) mostVisited(t *tour, inside bool) exact.Affine {
	best, least := exact.Constant(1), 1.0
	for node, loop := range t.loop {
		if t.inside[node] == inside && loop.At(s.values) < least {
			best, least = loop, loop.At(s.values)
		}
	}
	return best
}
