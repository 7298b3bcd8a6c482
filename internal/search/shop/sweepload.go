package shop

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
)

// save writes down the plan after a pass forward.
func (w *sweep) save(p *plan) {
	jobs := w.middle(p.list)[:0]
	for _, i := range w.done {
		n := &w.nodes[i]
		p.modes[n.operation] = n.choice
		if int(i) >= w.opening && int(i) < len(p.list)-w.closing {
			jobs = append(jobs, n.operation)
		}
	}
	w.work += int64(len(w.done))
}

// load lays out the plan, and times it.
func (w *sweep) load() {
	w.openTracks()
	w.nodes[w.sentinel()] = node{time: never, waiting: 1}
	w.modeCosts = 0
	for i, o := range w.plan.list {
		w.places[o] = int32(i)
	}
	var arcs []directed
	lasts := slices.Repeat([]entry{{operation: none}}, len(w.tracks)) // with nodes, and ends less those of the modes
	for _, o := range w.plan.list {
		i, m := w.places[o], w.modeIn(w.plan, o)
		op, n := &w.operations[o], &w.nodes[i]
		*n = node{operation: o, next: w.sentinel(), machine: none, limit: [2]int64{m.release, -m.deadline - m.length}}
		n.flexible = len(op.modes) > 1 && len(m.uses) == 1 && w.tracks[m.uses[0].Resource].open && !w.pinned[o]
		for k := 0; n.flexible && k < len(op.modes); k++ {
			n.limit[forward] = min(n.limit[forward], op.modes[k].release)
		}
		n.take(m, w.plan.modes[o])
		w.modeCosts += m.cost
		for _, a := range op.arcs[forward] {
			arcs = append(arcs, directed{i, link{w.places[a.other], w.gapIn(w.plan, o, a)}})
		}
		for _, u := range m.uses {
			t, last := &w.tracks[u.Resource], lasts[u.Resource]
			lasts[u.Resource] = entry{i, int32(u.Slot), u.Length - m.length}
			switch {
			case !t.open && last.operation != none:
				arcs = append(arcs, directed{last.operation, link{i, last.end + t.setup(int(last.slot), u.Slot)}})
			case t.open && last.operation != none:
				w.nodes[last.operation].next = i
			case t.open:
				t.last = i
			}
			if t.open {
				n.machine, n.slot = int32(u.Resource), int32(u.Slot)
			}
		}
	}
	w.link(arcs)
	w.pass(forward, false)
	w.work += loadWork * int64(len(w.plan.list))
}

// openTracks opens machines in a random order, unless they share a task with one that is open.
func (w *sweep) openTracks() {
	rivals := make([][]*mode, len(w.tracks))
	for _, o := range w.plan.list {
		if m := w.modeIn(w.plan, o); len(m.uses) > 1 {
			for _, u := range m.uses {
				rivals[u.Resource] = append(rivals[u.Resource], m)
			}
		}
	}
	for r := range w.tracks {
		w.tracks[r] = track{last: w.sentinel(), open: true, plain: w.machines[r].setups == nil, machine: &w.machines[r]}
	}
	for _, r := range w.random.Perm(len(w.tracks)) {
		for i := 0; w.tracks[r].open && i < len(rivals[r]); i++ {
			for _, u := range rivals[r][i].uses {
				w.tracks[u.Resource].open = u.Resource == r
			}
		}
	}
}

type directed struct {
	from int32
	link
}

// link gives the nodes their links, and readies them for a pass forward.
func (w *sweep) link(arcs []directed) {
	for direction := range w.links {
		var starts []int32
		starts, w.links[direction] = collect.Group(len(w.nodes), func(add func(int32, link)) {
			for _, a := range arcs {
				if direction == forward {
					add(a.from, a.link)
				} else {
					add(a.other, link{a.from, a.gap})
				}
			}
		})
		sources := &w.sources[direction^1]
		*sources = (*sources)[:0]
		for i := range w.sentinel() {
			w.nodes[i].links[direction] = [2]int32{starts[i], starts[i+1]}
			if w.nodes[i].machine == none && starts[i] == starts[i+1] {
				*sources = append(*sources, i)
			}
		}
	}
	for i := range w.sentinel() {
		w.nodes[i].reset(backward)
	}
}
