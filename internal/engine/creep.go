package engine

// creep watches a long propagation. A cycle such as x < y < x moves its bounds
// a step at a time until they cross, which a wide domain makes all but endless.
type creep struct {
	picks, checkAt int
	visits         []uint8 // by variable: its picks since the last check, up to creepVisits
	visited        []Var
	impatient      bool
}

// GiveUpOnCreep has a propagation above the root fail once it has crept for long. Such a
// failure proves nothing, so this is for a search that draws no conclusions.
func (e *Engine) GiveUpOnCreep() { e.creep.impatient = true }

// Creeps reports whether a long propagation keeps moving x. A propagator may then leave
// out a step that the constraint does not need, and so end a cycle that has no shortcut.
func (e *Store) Creeps(x Var) bool {
	return e.creep.picks > e.net.creepAfter && e.creep.visits != nil && e.creep.visits[x] >= creepVisits
}

// SuspectCreepAfter sets how many picks a propagation makes before the engine
// looks for a cycle. It lets tests reach the search on small domains.
func (n *Network) SuspectCreepAfter(picks int) { n.creepAfter = picks }

// watchCreep notes a pick of x. Each time the picks have doubled it looks for a
// cycle among the variables that moved repeatedly, and goes to where that leads.
func (e *Engine) watchCreep(x Var) bool {
	c := &e.creep
	if c.visits == nil {
		c.visits = make([]uint8, len(e.doms))
	}
	if c.picks == e.net.creepAfter+1 {
		c.checkAt = 2 * c.picks
		c.forgetVisits()
	}
	if c.visits[x] == 0 {
		c.visited = append(c.visited, x)
	}
	c.visits[x] = min(c.visits[x]+1, creepVisits)
	if c.picks < c.checkAt {
		return true
	}
	if c.impatient && e.Level() > 0 && c.picks > patientPicks+patientPicksPerVar*len(e.doms) {
		e.running = -1
		return e.Fail(Given())
	}
	c.checkAt *= 2
	defer c.forgetVisits()
	q := e.inequalitiesOnRepeats()
	cycle, limit := q.shortcut(q.drivingChain(simulatedStepsPerPick * c.picks))
	if cycle == nil {
		return true
	}
	for _, p := range cycle {
		q.cite(p)
	}
	e.running = -1 // the change is no propagator's own, but one takes the blame for a failure
	if e.IsFalse(limit) {
		e.running = q.stated[cycle[0].inequality].prop
	}
	return e.Set(limit, e.Cited())
}

func (c *creep) forgetVisits() {
	for _, x := range c.visited {
		c.visits[x] = 0
	}
	c.visited = c.visited[:0]
}

// inequalitiesOnRepeats asks the propagators of the variables that moved repeatedly.
func (e *Engine) inequalitiesOnRepeats() *Inequalities {
	q := &Inequalities{e: e, places: map[Var]int32{}}
	often := uint8(max(2, min(e.net.creepAfter, creepVisits)))
	for _, x := range e.creep.visited {
		if e.creep.visits[x] >= often && !e.Fixed(x) {
			q.places[x] = int32(len(q.vars))
			q.vars = append(q.vars, x)
		}
	}
	asked := map[int32]bool{}
	ask := func(prop int32) {
		e.work++
		if p, ok := e.props[prop].(Arithmetic); ok && !asked[prop] {
			asked[prop], q.prop = true, prop
			p.StateInequalities(&e.Store, q)
		}
	}
	for _, x := range q.vars {
		e.net.eachBoundListener(x, ask)
	}
	return q
}
