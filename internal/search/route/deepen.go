package route

// exchange takes the arc from t1 to t2 out of a tour, joins t2 to t3, parts t3 from t4, and so on.
// Its last node is joined to t1. That is t4 if t5 is none.
type exchange struct {
	t3, t4, t5, t6 node
	gain           int64 // before that last arc
}

// deepen makes exchanges from the arc after t1 until the tour is shorter, and returns by how much.
// If it never is, it takes them back.
func (t *tour) deepen(t1 node) int64 {
	from, first := len(t.flips), t.next(t1)
	t2, gain := first, t.length(t1, first)
	var made [tourDepth]exchange
	for depth := range made {
		e, closed := t.bestExchange(t1, t2, gain, made[:depth])
		if e.gain <= 0 && closed <= 0 {
			break
		}
		made[depth] = e
		t.make(t2, e)
		if closed > 0 {
			t.wakeAll(t1, first, made[:depth+1])
			return closed
		}
		t2, gain = e.t6, e.gain
	}
	t.unflip(from)
	return 0
}

func (t *tour) wakeAll(t1, t2 node, made []exchange) {
	t.wake(t1)
	t.wake(t2)
	for _, e := range made {
		for _, n := range [...]node{e.t3, e.t4, e.t5, e.t6} {
			if n != none {
				t.wake(n)
			}
		}
	}
}

// bestExchange returns the first that shortens the tour, and by how much, or else the one that gains most before it is closed.
func (t *tour) bestExchange(t1, t2 node, gain int64, made []exchange) (best exchange, closed int64) {
	turns := t.arcs.symmetric // a stretch may be reversed
	for _, near := range t.neighbours(t2) {
		t3 := node(near)
		g1 := gain - t.length(t3, t2)
		t.work += 2
		if g1 <= 0 && turns {
			break
		}
		if g1 <= 0 || t.at[t3] == none || t3 == t1 || t3 == t.next(t2) && turns {
			continue
		}
		for _, t4 := range [...]node{t.prev(t3), t.next(t3)} {
			closes := t4 != t.next(t3)
			if closes && !turns || joins(made, t3, t4) {
				continue
			}
			g2 := g1 + t.length(t3, t4)
			closed = g2 - t.length(t1, t4)
			if closes && closed > 0 && min(t1, t4) < t.visits {
				return exchange{t3, t4, none, t4, g2}, closed
			}
			best, closed = t.extend(t1, t2, exchange{t3, t4, none, t4, g2}, best, made)
			if closed > 0 {
				return best, closed
			}
		}
	}
	return best, 0
}

// extend tries each third arc after an exchange of two.
func (t *tour) extend(t1, t2 node, e, best exchange, made []exchange) (exchange, int64) {
	closes, turns := e.t4 != t.next(e.t3), t.arcs.symmetric
	for _, near := range t.neighbours(e.t4) {
		t5 := node(near)
		g3 := e.gain - t.length(t5, e.t4)
		t.work += 3
		if g3 <= 0 && turns {
			break
		}
		if g3 <= 0 || t.at[t5] == none || t5 == e.t3 || t5 == t1 {
			continue
		}
		sixths := [2]node{none, none}
		switch inside := t.between(t2, t5, e.t3); {
		case closes && inside:
			sixths[0] = t.next(t5)
		case closes:
			sixths[0] = t.prev(t5)
		case inside && turns && t5 != t2:
			sixths = [2]node{t.next(t5), t.prev(t5)}
		case inside:
			sixths[0] = t.next(t5)
		}
		for _, t6 := range sixths {
			if t6 == none || t6 == e.t4 {
				continue
			}
			longer := exchange{e.t3, e.t4, t5, t6, g3 + t.length(t5, t6)}
			if closed := longer.gain - t.length(t1, t6); closed > 0 && min(t1, t6) < t.visits {
				return longer, closed
			}
			if longer.gain > best.gain && min(t1, t6) < t.visits && !joins(made, t5, t6) {
				best = longer
			}
		}
	}
	return best, 0
}

// joins reports whether one of the exchanges has made an arc between two nodes.
func joins(made []exchange, a, b node) bool {
	for _, e := range made {
		if e.t4 == a && e.t5 == b || e.t4 == b && e.t5 == a {
			return true
		}
	}
	return false
}

// make carries out an exchange, after which its last node follows t1.
func (t *tour) make(t2 node, e exchange) {
	switch {
	case e.t4 != t.next(e.t3):
		t.flip(t2, e.t4)
		if e.t5 != none {
			t.flip(e.t4, e.t6)
		}
	case e.t6 == t.next(e.t5):
		t.flip(t2, e.t3)
		t.flip(e.t3, e.t6)
		t.flip(e.t5, t2)
	default:
		t.flip(t2, e.t6)
		t.flip(e.t5, e.t3)
	}
}
