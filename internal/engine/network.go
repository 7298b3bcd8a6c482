package engine

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/interrupt"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Constraint is the part of a propagator that all engines share. It is an [Instancer] or,
// if it keeps all its state in cells, a pointer that is the [Propagator] of every engine.
type Constraint interface {
	// Subscribe says, once, what wakes the propagator.
	Subscribe(s *Subscriber)
}

// Instancer is a constraint that has something to set up in each engine.
type Instancer interface {
	// Instance returns the propagator for one engine, whose domains are still the
	// network's. It may be the constraint itself.
	Instance(e *Store) Propagator
}

// Propagator filters domains. It runs once at the start and then when woken.
// When its whole scope is fixed it must fail unless the constraint holds.
type Propagator interface {
	// Propagate reports false as soon as a change, or Store.Fail, does.
	Propagate(e *Store) bool
}

// Notifier is a propagator that subscribed with Notify.
type Notifier interface {
	// Notify tells it that the variable with this tag changed. It may filter, or
	// call Store.Schedule to have Propagate run later.
	Notify(e *Store, tag int32) bool
}

// Explainer is a propagator that explains the reasons it made with Because.
type Explainer interface {
	// Explain cites literals, true in the past, that with the constraint imply
	// lit. That is the literal it set, or a weaker bound, or False for Fail.
	Explain(past *Past, lit Lit, payload int32)
}

// Events is a set of kinds of domain change.
type Events uint8

// The kinds of change. Every change is an AnyChange.
const (
	MinRaised Events = 1 << iota
	MaxLowered
	Assigned
	holeMade
	BoundsMoved = MinRaised | MaxLowered
	AnyChange   = BoundsMoved | holeMade
)

// Priority orders woken propagators. The queue of changed variables is empty
// whenever one that is not Immediate starts.
type Priority uint8

// The priorities, by the cost of one run.
const (
	Immediate Priority = iota // constant
	Cheap                     // about linear
	Costly                    // sorts, or walks a large structure
	Last                      // quadratic or worse
)

type traits struct {
	priority   Priority
	idempotent bool
	cost       int32
}

// Network is variables and constraints. Propagators are numbered from 0 in the
// order added, and clauses after them. Nothing can be added once it is sealed.
type Network struct {
	domains      []ir.Domain
	hearing      []hearing
	constraints  []Constraint
	traits       []traits
	scopes       lists[Var]
	clauseScopes lists[Var]
	cells        int
	creepAfter   int
	notifies     bool // some propagator is a Notifier

	// Until it is sealed:
	stop         *atomic.Bool
	added        newListeners
	addedClauses lists[Lit]
	subscriber   Subscriber // reused, for its buffers

	// From then on:
	listeners
	given     givenClauses
	stateless []Propagator
	// Derived holds tables that several searches need and none changes.
	Derived collect.Memo
	sealing sync.Once
	sealed  bool
}

// NewNetwork returns a network that has only the variable Zero.
func NewNetwork() *Network {
	n := &Network{creepAfter: creepAfter}
	n.NewVar(ir.Range(0, 0))
	return n
}

// StopAt makes the network unwind, as [interrupt.Poll] does, if stop is set while it
// grows or is sealed.
func (n *Network) StopAt(stop *atomic.Bool) { n.stop = stop }

// Poll is for the long loops that build a propagator. See [Network.StopAt].
func (n *Network) Poll() { interrupt.Poll(n.stop) }

// Reserve makes room, which saves copying while a large network grows.
func (n *Network) Reserve(vars, propagators int) {
	n.domains, n.hearing = slices.Grow(n.domains, vars), slices.Grow(n.hearing, vars)
	n.constraints, n.traits = slices.Grow(n.constraints, propagators), slices.Grow(n.traits, propagators)
}

// NewVar adds a variable. Its domain is not empty, and lies within ±2*ir.Limit.
func (n *Network) NewVar(d ir.Domain) Var {
	n.mustBeOpen()
	n.domains = append(n.domains, d)
	n.hearing = append(n.hearing, hearing{})
	return Var(len(n.domains) - 1)
}

// Vars returns the number of variables.
func (n *Network) Vars() int { return len(n.domains) }

// Domain returns the domain that x was created with.
func (n *Network) Domain(x Var) ir.Domain { return n.domains[x] }

// Narrow reports whether x keeps its domain as a bitset, which Store.Word and
// Store.Keep need. Bit 0 stands for the least value of Domain(x).
func (n *Network) Narrow(x Var) bool { return n.domains[x].Max()-n.domains[x].Min() < MaxSpan }

// Propagators returns the number of propagators.
func (n *Network) Propagators() int { return len(n.constraints) }

// Constraints returns the number of propagators and clauses.
func (n *Network) Constraints() int { return len(n.constraints) + n.clauseScopes.count() }

// Scope returns the distinct variables of a propagator or clause.
func (n *Network) Scope(c int) []Var {
	if c < len(n.constraints) {
		return slices.Clip(n.scopes.of(int32(c)))
	}
	return slices.Clip(n.clauseScopes.of(int32(c - len(n.constraints))))
}

// Add adds a propagator.
func (n *Network) Add(c Constraint) {
	n.mustBeOpen()
	s := &n.subscriber
	*s = Subscriber{net: n, prop: int32(len(n.constraints)), traits: traits{priority: Cheap}, scope: s.scope[:0], wakes: s.wakes[:0]}
	c.Subscribe(s)
	for _, w := range s.wakes {
		n.Poll()
		w.skipOwn = s.idempotent
		if w.how != notify {
			w.tag = s.condition
		}
		if w.how == enqueue && s.priority == Immediate {
			w.how = runNow
		}
		if w.events == Assigned {
			n.hearing[w.x].audience |= heardOnAssign
			n.added.onAssign.add(int32(w.x), w.subscription)
		} else {
			n.hearing[w.x].audience |= heardOnChange
			n.added.onChange.add(int32(w.x), w.subscription)
		}
	}
	if s.cost == 0 {
		s.cost = int32(min(len(s.scope)<<(2*max(s.priority, Cheap)-2), 1<<20))
	}
	n.constraints = append(n.constraints, c)
	n.traits = append(n.traits, s.traits)
	n.scopes.push(n.distinct(s.scope))
}

// AddClause requires one of the literals to hold.
func (n *Network) AddClause(lits ...Lit) {
	n.mustBeOpen()
	scope := n.subscriber.scope[:0]
	for _, l := range lits {
		scope = append(scope, l.Var)
	}
	n.subscriber.scope = scope
	n.addedClauses.push(lits)
	n.clauseScopes.push(n.distinct(scope))
}

// distinct sorts vars, and drops repeats and constants.
func (n *Network) distinct(vars []Var) []Var {
	slices.Sort(vars)
	return slices.DeleteFunc(slices.Compact(vars), n.constant)
}

// asBound restates x = v or x != v as a bound if v is at an end of the domain.
func (n *Network) asBound(l Lit) Lit {
	switch d := n.domains[l.Var]; {
	case l.Op == OpNE:
		return n.asBound(l.Not()).Not()
	case l.Op == OpEQ && l.Value == d.Min():
		return LE(l.Var, l.Value)
	case l.Op == OpEQ && l.Value == d.Max():
		return GE(l.Var, l.Value)
	}
	return l
}

func (n *Network) constant(x Var) bool { return n.domains[x].Min() == n.domains[x].Max() }
