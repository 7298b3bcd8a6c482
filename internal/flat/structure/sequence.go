package structure

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
)

// Circuits returns the model's circuits.
func (s *Structure) Circuits() []*constraint.Circuit[flat.Var] {
	return once(s, func() (circuits []*constraint.Circuit[flat.Var]) {
		for _, g := range s.model.Globals {
			if c, isCircuit := g.Body.(*constraint.Circuit[flat.Var]); isCircuit {
				circuits = append(circuits, c)
			}
		}
		return circuits
	})
}
