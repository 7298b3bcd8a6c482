package ir

import "slices"

// The vehicle of a place that is left out is -1, where an element over it is undefined. Wherever
// that alone would rule out a solution, the functions of this file give the element a value.

// SetVehicle records that a variable belongs to an optional place, with the given vehicle.
func (h *Handle) SetVehicle(x, vehicle Term) {
	h.notes.vehicles.Store(x.variable, vehicle.variable)
	h.notes.hasVehicles = true
}

// HasOptionalPlaces reports whether [Handle.SetVehicle] has been called.
func (h *Handle) HasOptionalPlaces() bool { return h.notes.hasVehicles }

// vehicleOf returns that of the optional place to which a variable belongs, or -1.
func (h *Handle) vehicleOf(x int) int {
	vehicle, belongs := h.notes.vehicles.Load(x)
	if !belongs {
		return -1
	}
	return vehicle.(int)
}

// ZeroIfLeftOut makes each element over the vehicle of an optional place 0 where that is left
// out. It leaves those inside a test or a choice, which have a value as it is.
func (h *Handle) ZeroIfLeftOut(e *Expr) *Expr {
	needsOperands := func(part *Expr) bool { return !part.Op.IsBool() && part.Op != OpIf }
	return e.Replaced(needsOperands, func(part *Expr) *Expr {
		if part.Op != OpElement || part.Args[0].Op != OpVar || h.vehicleOf(int(part.Args[0].Value)) != int(part.Args[0].Value) {
			return nil
		}
		return Element(append([]*Expr{Const(0)}, part.Args[1:]...), part.Args[0], -1)
	})
}

// AllowingLeftOut returns a rule that no such element makes false. A comparison that speaks of
// one place alone holds if that is left out. Any other sees 0.
func (h *Handle) AllowingLeftOut(rule *Expr) *Expr {
	switch rule.Op {
	case OpAnd:
		return rule.Mapped(h.AllowingLeftOut)
	case OpImp:
		return Apply(OpImp, rule.Args[0], h.AllowingLeftOut(rule.Args[1]))
	case OpNot, OpOr, OpXor, OpIff:
		return rule
	}
	zeroed := h.ZeroIfLeftOut(rule)
	if rule.Op.IsBool() {
		zeroed = rule.Mapped(h.ZeroIfLeftOut)
	}
	if slices.Equal(rule.Args, zeroed.Args) {
		return rule
	}
	scope := Scope(rule)
	vehicle := h.vehicleOf(scope[0])
	for _, x := range scope {
		if h.vehicleOf(x) != vehicle {
			return zeroed
		}
	}
	return Apply(OpOr, Apply(OpLt, Var(vehicle), Const(0)), zeroed)
}
