package route

// construction inserts every visit once, those far from the depot first.
type construction struct {
	*search
	queue  []keyed
	routes set
}

func (s *search) newConstruction() episode {
	c := &construction{search: s, routes: newSet(s.plan.routes)}
	for v := range s.visits {
		if s.first(v) != v {
			continue
		}
		key := -s.costs[0].at(s.start(0), v)
		if s.plan.routes == 1 { // a lone tour gets its outline from visits at random
			key = int64(s.random.Uint32())
		}
		c.queue = append(c.queue, keyed{v, key + 8*vast*int64(index(s.sites[v].optional))})
	}
	sortByKey(c.queue)
	s.region.choose(s.plan, 0, s.visits)
	s.prices, s.wanted = s.tariff.strict(), 1
	return c
}

func (c *construction) advance() bool {
	v := c.queue[0].id
	c.queue = c.queue[1:]
	limit := float64(forbidding / 2)
	if c.sites[v].optional {
		limit = c.prize(v)
	}
	c.spots, c.blink = c.spots[:0], none
	if c.visits > mostCompared {
		c.routes.clear()
		for _, near := range c.near[v] {
			if r := c.stops[near].route; r != none {
				c.routes.add(r)
			}
		}
		c.find(v, c.routes.members, limit, false)
	}
	if len(c.spots) == 0 && c.stops[v].route == none {
		c.find(v, c.region.allRoutes(), limit, true)
	}
	c.blink = blinkOneIn
	if len(c.spots) > 0 && c.stops[v].route == none { // a reload may have come with another visit
		c.place(v)
	}
	return len(c.queue) > 0
}

// place takes the spot that was found, unless a review finds that it breaks a rule.
func (c *construction) place(v node) {
	from, overrun := c.checkpoint(), c.excess[chainRule]
	c.take(c.spots[0])
	c.review()
	if c.excess[chainRule] > overrun {
		c.reject(from)
		c.wanted, c.perRoute = mostSpots, 1
		c.find(v, c.region.allRoutes(), forbidding/2, true)
		c.wanted, c.rules[chainRule] = 1, forbidding
		c.takeBestReviewed(true, forbidding/2)
	}
	c.region.follow(c.plan)
	c.accept()
}
