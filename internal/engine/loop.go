package engine

// Bounds that push each other round a loop cross in the end, but that conflict cites
// where they started, so a search would learn it again at every other position. The
// sum of the loop's inequalities cites only the conditions and the gaps.

// widestGap keeps the sum of a loop's gaps from overflowing.
const widestGap = 1 << 52

// Link is the inequality "When implies Terms[0] + Terms[1] + Terms[2] <= Limit".
// An unused term is Zero.
type Link struct {
	When  Lit
	Terms [3]Signed
	Limit int64
}

// Linker is a propagator that moves one bound after another by a Link.
type Linker interface {
	// Link returns the inequality behind a reason that it made with Because, if there is one.
	Link(payload int32) (link Link, exists bool)
}

// loops is the state of the search for them.
type loops struct {
	start  int32 // the first event of this propagation
	debt   int64 // in steps
	paidAt int64 // the work that has gone toward it
	steps  []loopStep
}

// loopStep is a link that has lost the two terms that cancel round the loop.
type loopStep struct {
	when Lit
	gap  Signed
}

// riseBefore returns the last event before at that raised s.
func (e *Store) riseBefore(s Signed, at int32) int32 {
	last := e.records[s.Var].last[s.op()]
	for last >= at {
		event := &e.events[last]
		last = event.prev
		if event.far >= at {
			last = event.far
		}
	}
	return last
}

// clearOfLoops fails if a bound of x that has moved again in this propagation pushed itself.
func (e *Engine) clearOfLoops(x Var, rose, fell bool) bool {
	return (!rose || e.clearOfLoop(Signed{x, false})) && (!fell || e.clearOfLoop(Signed{x, true}))
}

func (e *Engine) clearOfLoop(s Signed) bool {
	at := e.records[s.Var].last[s.op()]
	if at == noEvent || e.events[at].prev < e.loops.start {
		return true
	}
	return !e.refuteLoop(s, at, e.events[at].why)
}

// restateFailure has a loop take the place of a failure that it caused.
func (e *Engine) restateFailure() {
	f := &e.failure
	if f.clause != noClause || f.lit.Op > OpLE {
		return
	}
	restated := e.refuteLoop(Signed{f.lit.Var, f.lit.Op == OpLE}, e.Now(), f.why)
	if restated {
		e.conflicts-- // it was counted when it first failed
	}
}

// refuteLoop walks back from a rise of s through the links that drove it. If they lead
// to s itself, and cannot hold together, it fails by them and reports true.
func (e *Engine) refuteLoop(s Signed, at int32, why Reason) bool {
	if why.cause < 0 || !e.affordsWalk() {
		return false
	}
	l, culprit, pushed := &e.loops, why.cause, s
	l.steps = l.steps[:0]
	var excess int64
	for {
		link, exists := e.linkOf(why)
		if !exists || len(l.steps) == longestLoop {
			return false
		}
		l.debt++
		e.work += 6
		source, gap := link.sources(pushed)
		if gap == s || source != s && e.riseBefore(gap, at) > e.riseBefore(source, at) {
			source, gap = gap, source
		}
		least := e.least(gap)
		if max(least, -least, link.Limit, -link.Limit) > widestGap {
			return false
		}
		excess += least - link.Limit
		l.steps = append(l.steps, loopStep{link.When, gap})
		if source == s {
			break
		}
		pushed, at = source, e.riseBefore(source, at)
		if at < l.start {
			return false
		}
		why = e.events[at].why
	}
	if excess <= 0 {
		return false
	}
	l.debt = max(l.debt-paidSteps, 0)
	e.citeLoop(excess - 1)
	e.running = culprit
	e.Fail(e.Cited())
	return true
}

func (e *Engine) linkOf(why Reason) (link Link, exists bool) {
	if why.cause < 0 {
		return Link{}, false
	}
	linker, isLinker := e.props[why.cause].(Linker)
	if !isLinker {
		return Link{}, false
	}
	return linker.Link(why.payload)
}

func (e *Engine) affordsWalk() bool {
	l := &e.loops
	if l.debt >= mostDebt {
		earned := (e.work - l.paidAt) / workPerStep
		l.debt, l.paidAt = max(l.debt-earned, 0), l.paidAt+earned*workPerStep
	}
	return l.debt < mostDebt
}

// sources returns the two terms that push another up, which the link has negated.
func (l *Link) sources(pushed Signed) (Signed, Signed) {
	switch pushed.Var {
	case l.Terms[0].Var:
		return l.Terms[1], l.Terms[2]
	case l.Terms[1].Var:
		return l.Terms[0], l.Terms[2]
	}
	return l.Terms[0], l.Terms[1]
}

// citeLoop cites the steps, and spends what they exceed their limits by on weaker gaps.
func (e *Engine) citeLoop(spare int64) {
	for _, step := range e.loops.steps {
		e.Cite(step.when)
		least := e.least(step.gap)
		back := min(spare, least-e.rootLeast(step.gap))
		spare -= back
		e.Cite(step.gap.atLeast(least - back))
	}
}
