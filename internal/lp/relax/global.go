package relax

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

// relaxGlobals goes over the globals in three passes. Those of the last are worth
// stating over values only if something else has given those values columns. Convex
// lookups wait until then too.
func (b *builder) relaxGlobals() {
	var convex []*flat.Lookup
	for _, g := range b.model.Globals {
		if b.full() {
			return
		}
		switch c := g.Body.(type) {
		case *flat.Maximum:
			b.maximum(c)
		case *flat.Operation:
			b.operation(c)
		case *flat.Element:
			b.element(c)
		case *flat.Lookup:
			if _, _, isConvex := b.corners(c); isConvex {
				convex = append(convex, c)
				b.variable(c.Index.Var) // which may be the result of another
			} else {
				b.lookup(c)
			}
		case *flat.NValues:
			b.nValues(c)
		case *flat.Parity:
			b.parity(c)
		case constraint.Tour[flat.Var]:
			b.circuit(c.Tour())
		case constraint.Orderer[flat.Var]:
			c.EachOrder(b.order)
		default:
			if tally, is := constraint.AsTally[flat.Var](c); is {
				b.tally(tally)
			}
		}
	}
	b.resources()
	b.pairIndices()
	// These are the largest, so they get what room is left.
	for _, g := range b.model.Globals {
		if b.full() {
			return
		}
		switch c := g.Body.(type) {
		case constraint.Listing[flat.Var]:
			b.table(c.Listed())
		case *constraint.Regular[flat.Var]:
			b.regular(c)
		}
	}
	for _, g := range b.model.Globals {
		if b.full() {
			return
		}
		switch c := g.Body.(type) {
		case *flat.Maximum:
			b.extremum(c)
		case *flat.Lookup:
			b.lookupValues(c)
		case *flat.AllDifferent:
			b.allDifferent(c)
		case *constraint.Channel[flat.Var]:
			b.channel(c)
		}
	}
	for _, c := range convex {
		b.convexLookup(c)
	}
}
