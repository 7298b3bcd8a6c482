package ir

import (
	"slices"
	"sync"
)

// Derivation says how a hidden variable of a built model follows from others.
type Derivation struct {
	Inputs []*Expr
	Value  func(values []int64) (int64, bool)
}

// notes is what a builder knows of its variables. A solution may read it while the model grows.
type notes struct {
	derivations sync.Map // by variable
	vehicles    sync.Map // by variable of an optional place: the variable for its vehicle
	hasVehicles bool     // only for the goroutine that adds to the model
}

// Derive records the derivation of a variable.
func (h *Handle) Derive(x int, d *Derivation) { h.notes.derivations.Store(x, d) }

// Derivation returns that of a variable, or nil.
func (h *Handle) Derivation(x int) *Derivation {
	d, _ := h.notes.derivations.Load(x)
	derivation, _ := d.(*Derivation)
	return derivation
}

// Derived returns the value of a variable that has a derivation, if its inputs are all known.
func (h *Handle) Derived(x int, values []int64, known func(x int) bool) (int64, bool) {
	d := h.Derivation(x)
	if d == nil || slices.ContainsFunc(d.Inputs, func(e *Expr) bool { return e.Op == OpVar && !known(int(e.Value)) }) {
		return 0, false
	}
	return d.Value(values)
}

// Replaced returns e with each part for which with returns another replaced by that. It
// copies only what changes, and looks into a part only if descend says so.
func (e *Expr) Replaced(descend func(*Expr) bool, with func(*Expr) *Expr) *Expr {
	result := e
	for i := 0; i < len(e.Args) && descend(e); i++ {
		replaced := e.Args[i].Replaced(descend, with)
		if replaced == e.Args[i] {
			continue
		}
		if result == e {
			result = &Expr{Op: e.Op, Value: e.Value, Args: slices.Clone(e.Args), Set: e.Set}
		}
		result.Args[i] = replaced
	}
	if other := with(result); other != nil {
		return other
	}
	return result
}

// Substituted returns e with each variable for which with returns an expression replaced by that.
func (e *Expr) Substituted(with func(x int) *Expr) *Expr {
	return e.Replaced(func(*Expr) bool { return true }, func(part *Expr) *Expr {
		if part.Op != OpVar {
			return nil
		}
		return with(int(part.Value))
	})
}
