package route

import (
	"math/rand/v2"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure"
	"github.com/regatta-solver/regatta/internal/search/local"
)

// search builds a plan, and then improves it in episodes. Each starts from the best plan, and ends
// by giving that whatever it has found, and whatever the board has.
type search struct {
	annealer
	// Some problems gain from breaking rules on the way and others lose, so the pricing is soft or hard by chance.
	pricing, soft, hard *pricing
	scale               float64 // the cost of a typical arc, above the least
	costVar             flat.Var
	episode             episode // nil between two
	schedule            schedule
	tour                tour

	best      score
	bestLinks []node
	foundAt   int64

	submitted      score
	submittedLinks []node
	submitAt       int64 // the work before which a record waits
	offered        []int64
	pending        []node // a plan to merge
}

// episode is a stretch of search of one kind.
type episode interface {
	// advance does a little, and reports whether there is more to do.
	advance() bool
}

func newSearch(p *problem, m *flat.Model, q *structure.Sequence, judge *local.Judge, random *rand.Rand) *search {
	s := &search{costVar: m.Cost, tour: tour{problem: p, random: random}}
	s.reviewer, s.random = newReviewer(newPlan(p), m, q, judge), random
	s.long, s.removed, s.region.active = newSet(p.routes), newSet(p.visits), newSet(p.routes)
	s.nearby = newSet(p.routes)
	s.levels, s.absences, s.blink = make([]int64, len(s.profiles)), make([]int64, p.visits), blinkOneIn
	s.timed, s.bestLinks = narrowest(s.profiles, p.visits), s.links(nil)
	all := make([]node, p.visits)
	for v := range all {
		all[v] = node(v)
	}
	s.scale = s.spread(all)
	s.soft = newPricing(s.plan, s.scale)
	s.hard = s.soft.hardened()
	s.use(s.soft)
	s.episode = s.newConstruction()
	return s
}

func (s *search) use(t *pricing) { s.pricing, s.prices, s.strict = t, &t.prices, false }

// narrowest returns the rising profile whose windows tell the most about the order of visits, or nil if none tells anything.
func narrowest(profiles []*profile, visits int64) (best *profile) {
	most := 0
	for _, g := range profiles {
		differing := 0
		for v := node(1); g.rises && v < visits; v++ {
			differing += oneIf(g.bounds[v] != g.bounds[v-1])
		}
		if differing > most {
			best, most = g, differing
		}
	}
	return best
}

// Adopt keeps the solution for the end of the episode.
func (s *search) Adopt(values []int64) { s.offered = values }

func (s *search) Search(work int64) int64 {
	from, slowness := s.spent(), int64(1)
	if s.costs[0].cells == nil {
		slowness = computedWork
	}
	for (s.spent()-from)*slowness < work {
		if s.episode == nil && (s.offered != nil || s.pending != nil) {
			s.conclude()
		}
		if s.episode == nil && (s.isStale() || s.judge.Outmatched()) {
			s.submitAt = 0 // a record may still be held back
			s.publish()
			break
		}
		if s.episode == nil {
			s.episode = s.nextEpisode()
		}
		more := s.episode.advance()
		if !more || s.pending != nil || s.offered != nil && !s.best.feasible {
			s.episode = nil
			s.conclude()
		}
	}
	return (s.spent() - from) * slowness
}

// isStale says that a small problem has not improved for so long that it hardly will.
func (s *search) isStale() bool {
	size := float64(s.visits * (s.visits + staleVisits))
	return float64(s.spent()-s.foundAt) > staleWork*size*size
}

// takeOffer makes the board's solution the plan to merge.
func (s *search) takeOffer() {
	values := s.offered
	if values == nil {
		return
	}
	s.offered = nil
	links := s.linksOf(values)
	if links == nil || slices.Equal(links, s.submittedLinks) && (s.costVar == flat.NoVar || values[s.costVar] >= s.submitted.cost) {
		return
	}
	s.pending = links
	if s.costVar != flat.NoVar && s.seen && (!s.best.feasible || values[s.costVar] < s.best.cost) {
		// The variables that no route decides may be part of what makes it better.
		s.judge.Load(values)
		if s.judged {
			s.rejudge()
		}
	}
}

// linksOf returns the routes of a solution, or nil if they part some partners. Each route keeps
// the depot at which it starts.
func (s *search) linksOf(values []int64) []node {
	q, own := s.sequence, make([]node, len(s.sequence.Next))
	links, routes := make([]node, s.end(0)), slices.Repeat([]int64{none}, int(s.visits))
	for n, source := range s.sources[:s.end(0)] {
		own[source], links[n] = node(n), node(n)
	}
	for r := range s.routes {
		for n := s.start(r); n != s.end(r); n = links[n] {
			next := own[values[q.Next[s.sources[n]]]-q.Base]
			switch {
			case next >= s.visits:
				next = s.end(r)
			case routes[next] != none || s.sites[next].follows && routes[s.sites[next].partner] != r:
				return nil
			default:
				routes[next] = r
			}
			links[n] = next
		}
	}
	s.work += 2 * s.nodes()
	return links
}

// conclude gives the best plan what is better in the present one and in the pending one, and goes on from there.
func (s *search) conclude() {
	if s.best.feasible {
		s.merge(s.bestLinks)
	}
	s.takeOffer()
	if s.pending != nil {
		s.merge(s.pending)
		s.pending = nil
	}
	s.bestLinks = s.links(s.bestLinks)
	s.relinked.clear()
	if s.score().beats(s.best) {
		s.foundAt = s.spent()
	}
	s.best = s.score()
	s.publish()
}

// move makes one, and keeps a record.
func (s *search) move() {
	accepted := s.step()
	if !accepted {
		return
	}
	if now := s.score(); now.beats(s.best) {
		for _, n := range s.relinked.members {
			s.bestLinks[n] = s.stops[n].next
		}
		s.relinked.clear()
		s.best, s.foundAt = now, s.spent()
		s.publish()
	}
}

// publish submits the plan, which is the best, unless the last submission is too recent for what one costs.
func (s *search) publish() {
	before := s.spent()
	nextChance := before
	if s.episode == nil {
		nextChance += s.length(regionSize)
	}
	if !s.best.feasible || s.submitted.feasible && (s.best.cost >= s.submitted.cost || nextChance < s.submitAt) {
		return
	}
	isSolution := s.submit()
	s.best = s.score()
	s.best.feasible = isSolution
	s.submitAt = s.spent() + submitPause*(s.spent()-before)
	if s.best.beats(s.submitted) {
		s.submitted, s.submittedLinks = s.best, s.links(s.submittedLinks)
	} else if s.submitted.feasible && s.pending == nil {
		s.pending = slices.Clone(s.submittedLinks)
	}
}
