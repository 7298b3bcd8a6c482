package infer

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
)

// mostOpenArcs bounds the links that are stated for successors that are not known.
const mostOpenArcs = 1 << 20

// addLinks takes the parts of a composite. The link of a known successor is small, and that of
// another grows with the nodes.
func (a *Assignment) addLinks(body ir.Body) {
	known := constraint.Rewrite(body, func(e *ir.Expr) *ir.Expr {
		if e.Op == ir.OpVar && a.Known(int(e.Value)) {
			return ir.Const(a.Values[e.Value])
		}
		return e
	}).(constraint.Composite)
	var next []*ir.Expr
	if routes, is := known.(interface{ Successors() []*ir.Expr }); is {
		next = routes.Successors()
	}
	open := 0
	for _, e := range next {
		if e.Op != ir.OpConst {
			open++
		}
	}
	a.routed = a.routed || len(next) > 0 && open == 0
	if open*len(next) <= mostOpenArcs {
		a.addRules(constraint.Parts(known))
	}
}

// Routed reports whether the given values fix some routes wholly. What is then left, their
// times and loads, takes little search however many variables it has.
func (a *Assignment) Routed() bool { return a.routed }
