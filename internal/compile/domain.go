package compile

import (
	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/ir"
)

// listedValues is the largest domain whose holes are read from an engine.
const listedValues = 1024

// DomainIn returns the values that x has left of its initial ones, or more if they are many.
func DomainIn(e *engine.Engine, x engine.Var, initial ir.Domain) ir.Domain {
	lo, hi := e.Min(x), e.Max(x)
	switch {
	case e.Size(x) == initial.Size() && lo == initial.Min() && hi == initial.Max():
		return initial
	case e.Size(x) > hi-lo || e.Size(x) > listedValues || !e.Network().Narrow(x):
		return initial.Intersect(ir.Range(lo, hi))
	}
	values := make([]int64, 0, e.Size(x))
	for v := lo; v <= hi; v = e.Next(x, v) {
		values = append(values, v)
	}
	return ir.DomainOf(values...)
}
