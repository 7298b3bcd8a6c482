package model

import "github.com/regatta-solver/regatta/internal/ir"

// Levels is the variables of a [Quantity].
type Levels struct {
	routes         *Routes
	at, start, end []Expr
	windows        []ir.Domain // by visit
	breaks         [][]Expr    // by vehicle, or nil
}

// At returns the level on arrival at a place other than a depot, after any wait.
func (l *Levels) At(place int) Expr {
	return l.routes.ofPlace("At", place, func(node int) Expr { return l.at[node] })
}

// Start returns the level at which a vehicle leaves its depot.
func (l *Levels) Start(vehicle int) Expr {
	return l.routes.ofVehicle("Start", vehicle, func() Expr { return l.start[vehicle] })
}

// End returns the level at which a vehicle returns.
func (l *Levels) End(vehicle int) Expr {
	return l.routes.ofVehicle("End", vehicle, func() Expr { return l.end[vehicle] })
}

// Span returns End less Start, such as how long a vehicle is out.
func (l *Levels) Span(vehicle int) Expr {
	return l.routes.ofVehicle("Span", vehicle, func() Expr { return Sub(l.end[vehicle], l.start[vehicle]) })
}

// Overtime returns by how much a vehicle's span is more than regular, or 0.
func (l *Levels) Overtime(vehicle, regular int) Expr {
	return l.routes.ofVehicle("Overtime", vehicle, func() Expr { return Max(Const(0), Sub(l.Span(vehicle), regular)) })
}

// Late returns by how much the level at a place is past due, or 0. It is 0 if the place is left out.
func (l *Levels) Late(place, due int) Expr {
	return l.routes.ofPlace("Late", place, func(node int) Expr {
		return l.excess(node, Sub(l.at[node], due), l.windows[node].Min()-int64(due))
	})
}

// Early returns by how much the level at a place is short of ready, or 0. It is 0 if the place is left out.
func (l *Levels) Early(place, ready int) Expr {
	return l.routes.ofPlace("Early", place, func(node int) Expr {
		return l.excess(node, Sub(ready, l.at[node]), int64(ready)-l.windows[node].Min())
	})
}

// excess returns the positive part of a gap, less that of the gap's value at a place that is
// left out. Each term depends on one variable, so the search for routes can price it.
func (l *Levels) excess(node int, gap Expr, resting int64) Expr {
	excess := Max(Const(0), gap)
	if !l.routes.optional[node] || resting <= 0 {
		return excess
	}
	return Sub(excess, Mul(resting, Eq(l.routes.next[node], node)))
}

// Break returns the level at which one of a vehicle's breaks starts. They are counted from 0.
func (l *Levels) Break(vehicle, index int) Expr {
	return l.routes.ofVehicle("Break", vehicle, func() Expr {
		b := builder{name: "Break"}
		if !b.require(l.breaks != nil && index >= 0 && index < len(l.breaks[vehicle]), "asks for the break %d of vehicle %d, which has no such", index, vehicle) {
			return b.expr(nil)
		}
		return l.breaks[vehicle][index]
	})
}
