package schedule

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/engine"
)

// freeTask is a task that is not all compulsory part, in the direction that time runs.
type freeTask struct {
	est, lct         int64
	estArea, lctArea int64 // free above the profile, from the origin to those times
	length, height   int64
	free             int64 // its length outside the compulsory part
	task             int32
}

// crowding is a window in which a task does not fit at its earliest start.
type crowding struct {
	window
	start int64 // the least that does fit
}

// findEdges is time-table edge finding, in O(n^2), after Schutt, Feydy and Stuckey,
// "Explaining time-table-edge-finding propagation". It follows overload, which has
// measured the areas.
func (p *energyCheck) findEdges(e *engine.Store) bool {
	for _, mirrored := range [...]bool{false, true} {
		p.listFreeTasks(e, mirrored)
		p.findCrowdings(e)
		for k := range p.free {
			if c := p.crowdings[k]; c.start > p.free[k].est {
				if mirrored {
					c.window = window{-c.to, -c.from}
				}
				if !p.squeeze(e, c.window, int(p.free[k].task)) {
					return false
				}
			}
		}
		if p.pruned {
			break // the areas are stale, and another run is due
		}
	}
	return true
}

// listFreeTasks lists them by earliest start, the latest first.
func (p *energyCheck) listFreeTasks(e *engine.Store, mirrored bool) {
	order := p.byStart
	if mirrored {
		order = p.byEnd
	}
	p.free = p.free[:0]
	for _, at := range order {
		t, loose := &p.tasks[at.Index], &p.loose[at.Index]
		if loose.energy == 0 {
			continue
		}
		f := freeTask{est: e.Min(t.Start), estArea: loose.area, lctArea: loose.endArea, length: e.Min(t.Length), height: e.Min(t.Height), task: at.Index}
		f.lct, f.free = e.Max(t.Start)+f.length, loose.energy/f.height
		if mirrored {
			f.est, f.lct, f.estArea, f.lctArea = -f.lct, -f.est, -f.lctArea, -f.estArea
		}
		p.free = append(p.free, f)
	}
	if !mirrored {
		slices.Reverse(p.free)
	}
}

// findCrowdings tries each window from an earliest start to a latest end, with the
// task that would need the most of it beyond what it surely spends there.
func (p *energyCheck) findCrowdings(e *engine.Store) {
	p.crowdings = p.crowdings[:0]
	for k := range p.free {
		p.crowdings = append(p.crowdings, crowding{start: p.free[k].est})
	}
	e.Charge(len(p.free) * len(p.free))
	for last := 0; last < len(p.free) && !e.Stopped(); last++ {
		to, area := p.free[last].lct, p.free[last].lctArea
		var extra int64
		greediest := -1
		for k := range p.free {
			f := &p.free[k]
			if f.est >= to {
				continue
			}
			// The free part is inside by so much at the latest start, and at the earliest.
			late := max(0, min(f.free, f.free-(f.lct-to)))
			area -= late * f.height
			if need := (min(f.free, to-f.est) - late) * f.height; need > extra {
				extra, greediest = need, k
			}
			left := area - f.estArea
			if left < 0 {
				p.crowdings[k] = crowding{window{f.est, to}, math.MaxInt64}
				return
			}
			if left < extra {
				g := &p.free[greediest]
				inside := max(0, min(g.length, to-(g.lct-g.length)))
				if start := to - inside - left/g.height; start > p.crowdings[greediest].start {
					p.crowdings[greediest] = crowding{window{f.est, to}, start}
				}
			}
		}
	}
}
