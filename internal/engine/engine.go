package engine

import (
	"slices"
	"sync/atomic"
)

// Store is the part of an engine that a propagator sees. It reads and narrows
// domains, keeps cells and gives reasons; it cannot search, propagate or learn.
type Store struct {
	net   *Network
	doms  []domain
	bits  []uint64 // bitset domains; starts with ones that holeless domains share
	holes [][]hole // of wide domains, by variable; nil until one is made
	props []Propagator

	trail
	queues
	history
	atoms

	stop      *atomic.Bool
	guard     guard
	work      int64
	conflicts int64
	failure   failure
	creep     creep
}

// Engine is the state of one search over a network: a store, and the means to
// propagate, backtrack, explain and keep clauses.
type Engine struct {
	Store
	clauses

	notes []Notifier
	guest Explainer
	past  Past
	loops loops

	supported [64]uint64 // scratch, by arc of a batch
}

// failure is the change that could not be made, and who asked for it.
type failure struct {
	lit         Lit
	why         Reason
	prop        int32
	clause      ClauseRef
	interrupted bool
	rooted      bool // the network itself has no solution
}

// New returns an engine with every propagator scheduled. Propagation gives up
// once stop, which may be nil, is set.
func New(net *Network, stop *atomic.Bool) *Engine { return newEngine(net, stop, guard{}) }

func newEngine(net *Network, stop *atomic.Bool, g guard) *Engine {
	if stop == nil {
		stop = new(atomic.Bool)
	}
	net.Seal()
	e := &Engine{Store: Store{net: net, stop: stop, guard: g, failure: failure{prop: -1, clause: noClause}}}
	e.initDomains()
	e.initQueues()
	e.NewCells(net.cells)
	e.initPropagators()
	e.Poll()
	e.initClauses()
	e.Poll()
	return e
}

// Nested returns an engine of another network, which stops when this one does.
func (e *Store) Nested(net *Network) *Engine { return New(net, e.stop) }

// Network returns the network that the engine runs.
func (e *Store) Network() *Network { return e.net }

// Propagator returns this engine's instance of propagator c.
func (e *Store) Propagator(c int) Propagator { return e.props[c] }

// Work returns a count of the work done, which grows about as time does but is
// the same in every run. A unit is about one cheap domain operation.
func (e *Store) Work() int64 { return e.work }

// Conflicts returns how often the engine has failed.
func (e *Store) Conflicts() int64 { return e.conflicts }

// Charge adds to Work.
func (e *Store) Charge(units int) { e.work += int64(units) }

// Interrupted reports whether Propagate gave up rather than failed, because it
// was told to stop or needed too much memory. The engine is then of no more use.
func (e *Engine) Interrupted() bool { return e.failure.interrupted }

// Fail reports a conflict. It returns false, for the propagator to return.
func (e *Store) Fail(why Reason) bool { return e.fail(False(), why) }

func (e *Store) fail(l Lit, why Reason) bool {
	e.conflicts++
	f := &e.failure
	f.lit, f.why, f.prop, f.clause = l, why, e.running, noClause
	f.rooted = f.rooted || len(e.levels) == 0
	return false
}

// Culprit returns the propagator or clause of the network that last failed, or
// -1 if it was a learned clause or a change made from outside.
func (e *Engine) Culprit() int {
	if e.failure.clause != noClause {
		return max(int(e.arena[e.failure.clause+clauseID]), -1)
	}
	return int(e.failure.prop)
}

// AppendCulpritScope appends the variables of whatever last failed.
func (e *Engine) AppendCulpritScope(vars []Var) []Var {
	if c := e.Culprit(); c >= 0 {
		return append(vars, e.net.Scope(c)...)
	}
	if e.failure.clause == noClause {
		return append(vars, e.failure.lit.Var)
	}
	start := len(vars)
	for _, a := range e.clauseAtoms(e.failure.clause) {
		vars = append(vars, e.meaning[a].Var)
	}
	slices.Sort(vars[start:])
	return vars[:start+len(slices.Compact(vars[start:]))]
}

// Wiped returns the variable that the last failure would have left without a
// value, or Zero if a propagator failed outright.
func (e *Engine) Wiped() Var { return e.failure.lit.Var }
