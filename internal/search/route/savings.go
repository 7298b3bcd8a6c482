package route

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
)

// suitsSavings reports whether routes are mostly a matter of distance from one depot, and of loads.
func (s *search) suitsSavings() bool {
	if len(s.capacities) == 0 || s.timed != nil || s.paired || s.routes == 1 || !s.costs[0].symmetric {
		return false
	}
	for r := range s.routes {
		if v := r % s.visits; s.costs[0].at(s.start(r), v) != s.costs[0].at(s.start(0), v) {
			return false
		}
	}
	return true
}

// savings joins the required visits into paths that fit the largest vehicle, first by the arcs that
// save most over a return to the depot (Clarke and Wright, 1964). The longest paths come first.
func (p *plan) savings() (paths [][]node) {
	var arcs []keyed
	m := p.costs[0]
	for a := range p.visits {
		for _, near := range p.near[a] {
			b := node(near)
			saved := m.at(a, p.end(0)) + m.at(p.start(0), b) - m.at(a, b)
			if saved > 0 && !p.sites[a].optional && !p.sites[b].optional {
				arcs = append(arcs, keyed{a*p.visits + b, -saved})
			}
		}
	}
	sortByKey(arcs)
	p.work += 20 * int64(len(arcs))
	sets, joined := collect.NewPartition(int(p.visits)), make([][]node, p.visits)
	loads := collect.Map(p.capacities, func(c capacity) []int64 { return slices.Clone(c.demands) })
	most := collect.Map(p.capacities, func(c capacity) int64 { return slices.Max(c.most) })
	for _, arc := range arcs {
		a, b := arc.id/p.visits, arc.id%p.visits
		x, y := sets.Find(int32(a)), sets.Find(int32(b))
		fits := x != y && len(joined[a]) < 2 && len(joined[b]) < 2
		for k, load := range loads {
			fits = fits && load[x]+load[y] <= most[k]
		}
		if !fits {
			continue
		}
		sets.Join(x, y)
		joined[a], joined[b] = append(joined[a], b), append(joined[b], a)
		for _, load := range loads {
			load[sets.Find(x)] = load[x] + load[y]
		}
	}
	for v := range p.visits {
		if len(joined[v]) == 1 {
			paths = append(paths, unwind(joined, v))
		}
	}
	slices.SortStableFunc(paths, func(a, b []node) int { return cmp.Compare(len(b), len(a)) })
	return paths
}

// unwind returns the path from one of its ends, and takes it out of the lists of joined visits.
func unwind(joined [][]node, v node) []node {
	path := []node{v}
	for len(joined[v]) > 0 {
		next := joined[v][0]
		joined[next] = slices.DeleteFunc(joined[next], func(other node) bool { return other == v })
		joined[v], v, path = nil, next, append(path, next)
	}
	return path
}

// lay puts on an empty route as much of a path as adds to no excess.
func (r *reviewer) lay(path []node, route int64) {
	for _, v := range path {
		from, before := r.checkpoint(), slices.Clone(r.excess)
		r.insert(v, r.stops[r.end(route)].prev)
		r.review()
		if slices.EqualFunc(r.excess, before, func(now, was int64) bool { return now <= was }) {
			r.accept()
		} else {
			r.reject(from)
		}
	}
}
