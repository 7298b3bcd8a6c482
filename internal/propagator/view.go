package propagator

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/flat"
)

// View is a [flat.View] that reads and changes its bounds in an engine.
type View flat.View

// Views converts a list.
func Views(list []flat.View) []View {
	return collect.Map(list, func(v flat.View) View { return View(v) })
}

// Neg returns -s.
func (s View) Neg() View { return View(flat.View(s).Neg()) }

// Signed returns s without its offset.
func (s View) Signed() engine.Signed { return engine.Signed{Var: s.Var, Negated: s.Negated} }

func (s View) Min(e *engine.Store) int64 {
	if s.Negated {
		return s.Offset - e.Max(s.Var)
	}
	return s.Offset + e.Min(s.Var)
}

func (s View) Max(e *engine.Store) int64 {
	if s.Negated {
		return s.Offset - e.Min(s.Var)
	}
	return s.Offset + e.Max(s.Var)
}

// Inner returns the value of the variable at which s is v; Outer is its inverse.
func (s View) Inner(v int64) int64 {
	if s.Negated {
		return s.Offset - v
	}
	return v - s.Offset
}

func (s View) Outer(v int64) int64 {
	if s.Negated {
		return s.Offset - v
	}
	return s.Offset + v
}

// Lit returns the literal "s op v".
func (s View) Lit(op engine.Op, v int64) engine.Lit {
	if s.Negated && op <= engine.OpLE {
		op ^= 1
	}
	return engine.Lit{Var: s.Var, Op: op, Value: s.Inner(v)}
}

// Read is the inverse of Lit, for a literal on the variable of s.
func (s View) Read(l engine.Lit) (engine.Op, int64) {
	if s.Negated && l.Op <= engine.OpLE {
		l.Op ^= 1
	}
	return l.Op, s.Outer(l.Value)
}

func (s View) SetMin(e *engine.Store, v int64, why engine.Reason) bool {
	if s.Negated {
		return e.SetMax(s.Var, s.Offset-v, why)
	}
	return e.SetMin(s.Var, v-s.Offset, why)
}

func (s View) SetMax(e *engine.Store, v int64, why engine.Reason) bool {
	if s.Negated {
		return e.SetMin(s.Var, s.Offset-v, why)
	}
	return e.SetMax(s.Var, v-s.Offset, why)
}

// Rises is the event on its variable that raises the least value of s.
func (s View) Rises() engine.Events {
	if s.Negated {
		return engine.MaxLowered
	}
	return engine.MinRaised
}

func (s View) PastMin(past *engine.Past) int64 {
	if s.Negated {
		return s.Offset - past.Max(s.Var)
	}
	return s.Offset + past.Min(s.Var)
}

func (s View) RootMin(e *engine.Store) int64 {
	if s.Negated {
		return s.Offset - e.RootMax(s.Var)
	}
	return s.Offset + e.RootMin(s.Var)
}
