package engine

import (
	"sync/atomic"
	"unsafe"

	"github.com/regatta-solver/regatta/internal/interrupt"
)

// guard keeps an engine within the memory of its process. A slice grows by a copy,
// which nothing can stop halfway, so the engine gives up while the next one still fits.
type guard struct {
	room      func(bytes int64) bool // nil if the engine is not guarded
	nextAudit int64                  // in work
	audited   int64                  // nextCopy at the last audit
	starved   bool
	unwinds   bool // Poll may
}

// NewGuarded is New for a caller that defers [interrupt.Catch]: it unwinds once stop is
// set, and so does the engine's Poll. Room reports whether the process can take so many
// more bytes. If it refuses, NewCells unwinds too, and a search is Interrupted.
func NewGuarded(net *Network, stop *atomic.Bool, room func(bytes int64) bool) *Engine {
	return newEngine(net, stop, guard{room: room, unwinds: true})
}

// Poll, in a long step of a search, unwinds if a guarded engine has been told to stop.
// It is not for what other engines share, such as a [Derived] value.
func (e *Store) Poll() {
	if e.guard.unwinds {
		interrupt.Poll(e.stop)
	}
}

// Stopped reports whether the engine has been told to stop, or has no room to go on. A
// propagator that may run for long polls it, and returns true at once.
func (e *Store) Stopped() bool {
	if e.guard.room != nil && (e.work >= e.guard.nextAudit || e.nextCopy() > e.guard.audited) {
		e.audit()
	}
	return e.stop.Load() || e.guard.starved
}

// givesUpAtHole cuts a propagator short before the first hole of a large domain, if the
// engine is stopped. Such a hole takes memory for the whole span, and one run may make
// one in every variable.
func (e *Store) givesUpAtHole(x Var, d *domain) bool {
	first := d.word == 0 || e.logging && e.records[x].holes == 0
	if !first || e.running < 0 || !e.Stopped() {
		return false
	}
	e.failure.interrupted = true
	return true
}

// needCells unwinds if a guarded engine has no room for so many more cells.
func (e *Store) needCells(n int) {
	const cellBytes = 20 // a word and a stamp, and a quarter to spare
	size := len(e.cells) + n
	if e.guard.room == nil || size <= cap(e.cells) || cellBytes*size <= smallCopy {
		return
	}
	e.Poll()
	if !e.guard.room(cellBytes * int64(size)) {
		interrupt.Unwind()
	}
}

func (e *Store) audit() {
	g := &e.guard
	g.nextAudit, g.audited = e.work+auditWork, e.nextCopy()
	if g.room != nil && g.audited > smallCopy && !g.starved && !e.stop.Load() {
		g.starved = !g.room(g.audited)
	}
}

// nextCopy returns the bytes that the largest of the slices that a search fills takes to grow.
func (e *Store) nextCopy() int64 {
	largest := max(bytesOf(e.events), bytesOf(e.cited), bytesOf(e.holeEvents), bytesOf(e.bits),
		bytesOf(e.savedDoms), bytesOf(e.savedBits), bytesOf(e.savedCells), bytesOf(e.dense))
	return largest + largest/4
}

func bytesOf[T any](s []T) int64 {
	var item T
	return int64(cap(s)) * int64(unsafe.Sizeof(item))
}

// SearchBytes estimates what a search takes to start on a sealed network: an engine, its
// record of events and the scores of a brancher.
func (n *Network) SearchBytes() int64 {
	const perVar, perPropagator, perCell, perAtom = 128, 24, 16, 32
	given := &n.given
	counted := perVar*len(n.domains) + perPropagator*len(n.constraints) + perCell*n.cells + perAtom*len(given.atoms.meaning)
	return int64(counted) + bytesOf(given.atoms.dense) + bytesOf(given.arena)
}
