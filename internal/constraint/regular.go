package constraint

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Regular requires the automaton to accept List.
type Regular[T Operand] struct {
	List      []T
	Automaton *ir.Automaton
}

func (*Regular[T]) Name() string                 { return "regular" }
func (c *Regular[T]) EachOperand(visit func(*T)) { each(visit, c.List) }
func (c *Regular[T]) WellFormed() bool           { return c.Automaton != nil && c.Automaton.WellFormed() }
func (*Regular[T]) onlyEvaluates()               {}

func (c *Regular[T]) Holds(values []int64) bool {
	word, defined := evalAll(values, c.List)
	a := c.Automaton
	reached, next := make([]bool, a.States), make([]bool, a.States)
	reached[a.Start] = true
	for _, letter := range word {
		clear(next)
		for _, t := range a.Transitions {
			if t.Value == letter && reached[t.From] {
				next[t.To] = true
			}
		}
		reached, next = next, reached
	}
	return defined && slices.ContainsFunc(a.Finals, func(s int32) bool { return reached[s] })
}

func (c *Regular[T]) Confine(_ func([]T) ir.Interval, visit func([]T, ir.Interval)) int {
	letters := ir.Interval{Lo: ir.Limit, Hi: -ir.Limit}
	for _, t := range c.Automaton.Transitions {
		letters = ir.Interval{Lo: min(letters.Lo, t.Value), Hi: max(letters.Hi, t.Value)}
	}
	visit(c.List, letters)
	return len(c.Automaton.Transitions)
}

func (c *Regular[T]) Nodes() int64 {
	m := determinise(c.Automaton)
	if m == nil {
		return endless
	}
	return int64(len(c.List)+1) * int64(len(m.moves)+perRule*len(m.letters))
}

// Rules falls back on following the set of states reached. That expression is
// small only while its parts stay shared.
func (c *Regular[T]) Rules() []*ir.Expr {
	a, word := c.Automaton, exprs(c.List)
	if m := determinise(a); m != nil {
		return []*ir.Expr{m.accepts(word)}
	}
	nowhere := func() []*ir.Expr { return collect.Map(make([]bool, a.States), func(bool) *ir.Expr { return or() }) }
	reached := nowhere()
	reached[a.Start] = ir.Const(1)
	for _, letter := range word {
		next := nowhere()
		for _, t := range a.Transitions {
			next[t.To].Args = append(next[t.To].Args, and(reached[t.From], equals(letter, t.Value)))
		}
		reached = next
	}
	return []*ir.Expr{or(collect.Map(a.Finals, func(s int32) *ir.Expr { return reached[s] })...)}
}
