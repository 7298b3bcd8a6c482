package engine

// Past is the domains as they were just before a change, and the explanation
// of that change so far.
type Past struct {
	e     *Engine
	at    int32
	lits  []Lit
	rises []Rise
}

// Rise is a bound that an explanation may weaken by up to Steps, back to ground.
type Rise struct {
	Bound, Steps int64
	Index        int32 // the explainer's own
}

// Rises returns empty scratch with room for n, so that sums need none of their own
// and engines can share them.
func (p *Past) Rises(n int) []Rise {
	if cap(p.rises) < n {
		p.rises = make([]Rise, 0, n)
	}
	return p.rises
}

// Store returns the present domains.
func (p *Past) Store() *Store { return &p.e.Store }

// Min returns the least value that x had.
func (p *Past) Min(x Var) int64 { return p.bound(p.e.records[x].last[OpGE], p.e.doms[x].lo) }

// Max returns the greatest value that x had.
func (p *Past) Max(x Var) int64 { return p.bound(p.e.records[x].last[OpLE], p.e.doms[x].hi) }

func (p *Past) bound(last int32, v int64) int64 {
	for last >= p.at {
		event := &p.e.events[last]
		if v, last = event.old, event.prev; event.far >= p.at {
			last = event.far
		}
	}
	return v
}

// Fixed reports whether x had one value left.
func (p *Past) Fixed(x Var) bool { return p.IsTrue(EQ(x, p.e.doms[x].lo)) }

// Has reports whether v was a value of x.
func (p *Past) Has(x Var, v int64) bool { return !p.IsTrue(NE(x, v)) }

// IsTrue reports whether l was true.
func (p *Past) IsTrue(l Lit) bool { return p.e.IsTrue(l) && p.e.Position(l) < p.at }

// Cite adds a literal that was true to the explanation.
func (p *Past) Cite(l Lit) { p.lits = append(p.lits, l) }

// CiteBounds cites the bounds that x had.
func (p *Past) CiteBounds(x Var) {
	if p.Fixed(x) {
		p.Cite(EQ(x, p.Min(x)))
		return
	}
	p.Cite(GE(x, p.Min(x)))
	p.Cite(LE(x, p.Max(x)))
}

// CiteDomain cites the bounds and the holes that x had.
func (p *Past) CiteDomain(x Var) {
	p.CiteBounds(x)
	p.citeHoles(x, p.Min(x)+1, p.Max(x)-1)
}

// citeHoles cites the recorded holes that x had within from..to.
func (p *Past) citeHoles(x Var, from, to int64) {
	e := p.e
	if d := &e.doms[x]; d.word == wide && e.holes != nil {
		for _, h := range e.holes[x] {
			if h.event != noEvent && h.event < p.at && from <= h.value && h.value <= to {
				p.Cite(NE(x, h.value))
			}
		}
	} else if start := int64(e.records[x].holes); start != 0 {
		for v := from; v <= to; v++ {
			if at := e.holeEvents[start+v-d.base]; at != noEvent && at < p.at {
				p.Cite(NE(x, v))
			}
		}
	}
}

// AppendExplanation appends literals that were true before event at and, with
// the decision if it is one, imply need: a literal whose Position is that event.
func (e *Engine) AppendExplanation(lits []Lit, at int32, need Lit) []Lit {
	e.Poll()
	v, p := &e.events[at], &e.past
	p.at, p.lits = at, lits
	explained := v.Lit()
	if v.op <= OpLE {
		explained.Value = v.reach(need)
	}
	switch {
	case v.why.cause == byBounds:
		p.Cite(GE(v.x, v.value))
		p.Cite(LE(v.x, v.value))
	case v.why.cause == byFixing:
		p.Cite(EQ(v.x, v.value))
	case v.why.cause == bySkipping:
		p.Cite(Lit{Value: v.old, Var: v.x, Op: v.op})
		if v.op == OpGE {
			p.citeHoles(v.x, v.old, explained.Value-1)
		} else {
			p.citeHoles(v.x, explained.Value+1, v.old)
		}
	case v.asked == OpNE && v.op != OpNE:
		if need.Op != OpNE {
			p.Cite(Lit{Value: v.old, Var: v.x, Op: v.op})
		}
		e.explain(NE(v.x, v.old), v.why)
	default:
		explained.Op = v.asked
		e.explain(explained, v.why)
	}
	return p.lits
}

// reach returns the weakest bound, of a bound event's kind, that implies need.
func (v *Event) reach(need Lit) int64 {
	switch {
	case need.Op != OpNE:
		return need.Value
	case v.op == OpGE:
		return need.Value + 1
	}
	return need.Value - 1
}

// Merge returns the weakest literal that implies both a and b, two literals
// whose Position is this event.
func (v *Event) Merge(a, b Lit) Lit {
	switch {
	case a == b:
		return a
	case v.op == OpGE:
		return GE(v.x, max(v.reach(a), v.reach(b)))
	}
	return LE(v.x, min(v.reach(a), v.reach(b)))
}

// AppendConflict appends true literals that cannot hold together, after a failure.
func (e *Engine) AppendConflict(lits []Lit) []Lit {
	p := &e.past
	p.at, p.lits = int32(len(e.events)), append(lits, e.failure.lit.Not())
	e.explain(e.failure.lit, e.failure.why)
	return p.lits
}

func (e *Engine) explain(l Lit, why Reason) {
	p := &e.past
	before := len(p.lits)
	switch why.cause {
	case byFact, byDecision:
	case byBinary:
		p.Cite(e.meaning[why.payload^1])
	case byClause:
		e.markUsed(ClauseRef(why.payload))
		for _, a := range e.clauseAtoms(ClauseRef(why.payload))[1:] {
			p.Cite(e.meaning[a^1])
		}
	case byGuest:
		e.guest.Explain(p, l, why.payload)
	case byCitation:
		for i := why.payload; e.cited[i].Var != NoVar; i++ {
			p.Cite(e.cited[i])
		}
	default:
		if explainer, ok := e.props[why.cause].(Explainer); ok {
			explainer.Explain(p, l, why.payload)
			break
		}
		for _, x := range e.net.scopes.of(why.cause) {
			p.CiteDomain(x)
		}
	}
	e.work += int64(4 + 3*(len(p.lits)-before))
}
