// Package structure computes what several parts of the solver want to know of a flat model:
// its definitions, its cost as a tree, its precedences, its resources and its sequences.
// Each is computed once, when it is first asked for, and is then only read.
//
// It reads the model's items as they stand. To make an item of another spelling is the
// job of package lift. Each part takes what it understands, and no other item turns it off.
package structure

import (
	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/flat"
)

// Structure is that of one model. Any number of goroutines may use it.
type Structure struct {
	model *flat.Model
	parts collect.Memo
}

// Of returns the structure of a model, which must not change from then on.
func Of(m *flat.Model) *Structure { return &Structure{model: m} }

// Model returns the model.
func (s *Structure) Model() *flat.Model { return s.model }

// Once returns the one part of type T, which the first caller computes. Copies of a search
// may share their own view of the model in this way, if they only read it.
func Once[T any](s *Structure, compute func() T) T { return collect.Once(&s.parts, compute) }
