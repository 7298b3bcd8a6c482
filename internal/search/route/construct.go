package route

// construction lays the routes of the savings method, if that suits. It then inserts each other visit once,
// one area after another, which is the order of their numbers.
type construction struct {
	*search
	queue []keyed
}

func (s *search) newConstruction() episode {
	c := &construction{search: s}
	if s.suitsSavings() {
		paths := s.savings()
		for r, path := range paths[:min(len(paths), int(s.routes))] {
			s.lay(path, int64(r))
		}
	}
	for v := range s.visits {
		if s.first(v) != v {
			continue
		}
		key := v
		if s.routes == 1 { // a lone tour gets its outline from visits at random
			key = int64(s.random.Uint32())
		}
		c.queue = append(c.queue, keyed{v, key + 8*vast*int64(oneIf(s.sites[v].optional))})
	}
	sortByKey(c.queue)
	s.region.choose(s.plan, 0, shortRoute*s.visits)
	s.prices, s.wanted = s.pricing.strict(), 1
	return c
}

func (c *construction) advance() bool {
	v := c.queue[0].id
	c.queue = c.queue[1:]
	if c.stops[v].route != none { // by savings, or as a reload that came with another visit
		return len(c.queue) > 0
	}
	limit := float64(forbidding / 2)
	if c.sites[v].optional {
		limit = c.prize(v)
	}
	c.positions, c.blink = c.positions[:0], none
	if c.visits > mostCompared {
		c.nearby.clear()
		c.addNearby(v, neighbours)
		c.find(v, c.nearby.members, limit, false)
	}
	if len(c.positions) == 0 {
		c.find(v, c.region.allRoutes(), limit, true)
	}
	c.blink = blinkOneIn
	if len(c.positions) > 0 {
		c.place(v)
	}
	return len(c.queue) > 0
}

// place takes the position that was found, unless a review finds that it breaks a rule.
func (c *construction) place(v node) {
	from, overrun := c.checkpoint(), c.excess[chainRule]
	c.take(c.positions[0])
	c.review()
	if c.excess[chainRule] > overrun {
		c.reject(from)
		c.wanted, c.perRoute = mostPositions, 1
		c.find(v, c.region.allRoutes(), forbidding/2, true)
		c.wanted, c.rules[chainRule] = 1, forbidding
		c.takeBestReviewed(true, forbidding/2)
	}
	c.region.follow(c.plan)
	c.accept()
}
