package engine

import (
	"cmp"
	"reflect"
	"slices"
	"sync/atomic"
)

// givenClauses is the network's clauses as engines take them: over atoms, without
// the literals that the initial domains and the units decide.
type givenClauses struct {
	units   []Lit
	atoms   atomTable
	tableOf []int32 // by variable: domain.atoms; nil without any atom
	// implied is the clauses of two atoms, by the atom whose truth sets the other.
	// Unlike watches they never move, so all engines read the same lists.
	implied lists[implication]
	arena   []Atom // the longer ones, for each engine to copy
}

type implication struct {
	atom   Atom
	clause int32 // its number in the network
}

// Seal turns what has been added into the compact form that engines read. The first
// engine does so, if nobody has.
func (n *Network) Seal() {
	n.sealing.Do(func() {
		n.listeners = n.added.group(len(n.domains), n.stop)
		n.internClauses()
		n.sharePropagators()
		n.sealed, n.addedClauses, n.subscriber, n.stop = true, lists[Lit]{}, Subscriber{}, nil
	})
}

func (n *Network) mustBeOpen() {
	if n.sealed {
		panic("engine: a network cannot grow once it is sealed")
	}
	n.Poll()
}

// sharePropagators lists the constraints that may be their own instance.
func (n *Network) sharePropagators() {
	n.stateless = make([]Propagator, len(n.constraints))
	for i, c := range n.constraints {
		// Only pointers are sure to be comparable.
		if p, ok := c.(Propagator); ok && reflect.TypeOf(c).Kind() == reflect.Pointer {
			n.stateless[i] = p
		}
	}
}

func (n *Network) internClauses() {
	added, given := &n.addedClauses, &n.given
	if added.count() == 0 {
		return
	}
	e := &Store{net: n, stop: cmp.Or(n.stop, new(atomic.Bool)), guard: guard{unwinds: true}}
	e.initDomains()
	for i := range int32(added.count()) {
		if lits := added.of(i); len(lits) == 1 {
			given.units = append(given.units, lits[0])
			e.Set(lits[0], Given()) // if this fails, so will every engine
		}
	}
	var implied grouper[implication]
	var open []Atom
	for i := range int32(added.count()) {
		n.Poll()
		lits, id := added.of(i), int32(len(n.constraints))+i
		if slices.ContainsFunc(lits, e.IsTrue) {
			continue
		}
		switch open = e.openAtoms(open[:0], lits); len(open) {
		case 0:
			given.units = append(given.units, False())
		case 1:
			given.units = append(given.units, e.meaning[open[0]])
		case 2:
			implied.add(int32(open[0]^1), implication{open[1], id})
			implied.add(int32(open[1]^1), implication{open[0], id})
		default:
			given.arena = appendClause(given.arena, open, id, 0, 0)
		}
	}
	given.atoms, given.implied = e.atomTable, implied.group(len(e.meaning), n.stop)
	if len(e.meaning) > 0 {
		given.tableOf = make([]int32, len(e.doms))
		for x := range e.doms {
			given.tableOf[x] = e.doms[x].atoms
		}
	}
}

// initPropagators makes the instances. The list of them is the network's, for as
// long as each constraint is its own.
func (e *Engine) initPropagators() {
	net := e.net
	e.props = net.stateless
	shared := true
	if net.notifies {
		e.notes = make([]Notifier, len(net.constraints))
	}
	for i, c := range net.constraints {
		if e.stop.Load() {
			return
		}
		var p Propagator
		if own, makes := c.(Instancer); makes {
			p = own.Instance(&e.Store)
		} else {
			p = c.(Propagator)
		}
		if p != e.props[i] {
			if shared {
				e.props, shared = slices.Clone(e.props), false
			}
			e.props[i] = p
		}
		if net.notifies {
			e.notes[i], _ = p.(Notifier)
		}
		e.schedule(int32(i), Zero)
	}
}

// initClauses takes over the network's clauses, and sets its units.
func (e *Engine) initClauses() {
	given := &e.net.given
	e.atomTable = given.atoms.fork()
	for x, table := range given.tableOf {
		e.doms[x].atoms = table
	}
	e.truth, e.watches = make([]int8, len(e.meaning)), make([][]watch, len(e.meaning))
	if len(e.truth) > 0 {
		e.truth[0], e.truth[1] = isTrue, isFalse
	}
	e.implied, e.arena = given.implied, slices.Clone(given.arena)
	e.firstLearned = ClauseRef(len(e.arena))
	for c := ClauseRef(0); c < e.firstLearned && !e.stop.Load(); c = e.nextClause(c) {
		e.watch(c)
	}
	for _, l := range given.units {
		if !e.Set(l, Given()) {
			return
		}
	}
}
