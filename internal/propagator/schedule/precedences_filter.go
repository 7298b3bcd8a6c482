package schedule

import (
	"math"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/propagator"
)

func (g *precedenceGraph) Instance(*engine.Store) engine.Propagator {
	return &sequencer{
		precedenceGraph: g, latestFirst: propagator.NewKeyOrder(len(g.tasks)), queues: make([]followerQueue, len(g.followers)),
		ration: propagator.Ration{PerConflict: sequencerRation * int64(len(g.tasks))},
	}
}

// sequencer raises each follower to the earliest end of the tasks known to precede
// it, in one pass over the links. Unlike detectable precedences it also uses an
// order that has been decided, but that the bounds do not show.
type sequencer struct {
	*precedenceGraph
	latestFirst propagator.KeyOrder // the key is the negated earliest start
	queues      []followerQueue
	ration      propagator.Ration
}

// followerQueue is the tasks met so far that precede one follower.
type followerQueue struct {
	total, lag int64 // the sum of their sizes, and their least lag
	bound      int64
	tasks      int // how many of latestFirst give that bound; 0 if it is not new
}

func (p *sequencer) Propagate(e *engine.Store) bool {
	if !p.ration.Allows(e) {
		return true
	}
	defer p.ration.Ran(e, e.Work())
	p.fillQueues(e)
	for i, q := range p.queues {
		if q.tasks > 0 && !p.followers[i].SetMin(e, q.bound, p.whyAfter(e, int32(i), p.latestFirst[:q.tasks])) {
			return false
		}
	}
	return true
}

func (p *sequencer) fillQueues(e *engine.Store) {
	for k := range p.latestFirst {
		p.latestFirst[k].Key = -p.tasks[p.latestFirst[k].Index].start.Min(e)
	}
	e.Charge(p.latestFirst.Sort() + 4*len(p.tasks) + 2*p.links)
	for i := range p.queues {
		p.queues[i] = followerQueue{lag: math.MaxInt64, bound: p.followers[i].Min(e)}
	}
	for k, at := range p.latestFirst {
		t := &p.tasks[at.Index]
		for i := range t.links {
			l := &t.links[i]
			if !e.IsTrue(l.when) {
				continue
			}
			q := &p.queues[l.follower]
			q.total, q.lag = q.total+t.size, min(q.lag, l.lag)
			if bound := -at.Key + q.total + q.lag; bound > q.bound {
				q.bound, q.tasks = bound, k+1
			}
		}
	}
}

// whyAfter cites those of the tasks that precede the follower, and that none starts
// before the earliest.
func (p *sequencer) whyAfter(e *engine.Store, follower int32, tasks propagator.KeyOrder) engine.Reason {
	if !e.Explaining() {
		return engine.Given()
	}
	from := -tasks[len(tasks)-1].Key
	for _, at := range tasks {
		t := &p.tasks[at.Index]
		e.Charge(len(t.links) / 2)
		for i := range t.links {
			if l := &t.links[i]; l.follower == follower && e.IsTrue(l.when) {
				e.Cite(l.when)
				e.Cite(t.start.Lit(engine.OpGE, from))
			}
		}
	}
	return e.Cited()
}
