package relax

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// allDifferent is an assignment of values if those have columns. Otherwise it is a
// machine with tasks of length 1, whose cuts bound the sum of any of the variables.
func (b *builder) allDifferent(c *flat.AllDifferent) {
	const termsEach = 2
	vars := make([]flat.Var, len(c.List))
	for i, x := range c.List {
		vars[i] = x.Var
	}
	if slices.ContainsFunc(vars, b.hasLiterals) && b.affordValues(termsEach, vars...) {
		b.assignment(c)
		return
	}
	if len(c.Except) > 0 {
		return
	}
	one := exact.Constant(1)
	machine := Resource{Capacity: one}
	for _, x := range c.List {
		machine.Tasks = append(machine.Tasks, Task{Start: b.view(flat.View{Var: x.Var, Offset: x.Offset}), Length: one, Height: one})
	}
	b.Resources = append(b.Resources, machine)
}

func (b *builder) assignment(c *flat.AllDifferent) {
	var takers groups
	for _, x := range c.List {
		for _, v := range b.values(x.Var) {
			takers.add(v.value+x.Offset, v.taken)
		}
	}
	least := int64(0)
	if len(takers.keys) == len(c.List) && len(c.Except) == 0 {
		least = 1
	}
	for _, v := range takers.keys {
		if !c.Except.Contains(v) {
			b.require(exact.Total(takers.of[v]...).Within(least, 1))
		}
	}
}

// nValues has a column for each value, which is 1 if some variable takes it.
func (b *builder) nValues(c *flat.NValues) {
	const termsEach = 4
	if !b.affordValues(termsEach, c.List...) {
		return
	}
	var takers groups
	for _, x := range c.List {
		for _, v := range b.values(x) {
			if !c.Except.Contains(v.value) {
				takers.add(v.value, v.taken)
			}
		}
	}
	var count exact.Expression
	for _, v := range takers.keys {
		used := b.auxiliary(0, 1)
		count.Plus(1, used)
		b.require(exact.Total(takers.of[v]...).Plus(-1, used).AtLeast(0))
		for _, taken := range takers.of[v] {
			b.require(exact.Total(taken).Plus(-1, used).AtMost(0))
		}
	}
	b.require(count.Plus(-1, b.variable(c.Result)).Equals(0))
}

// channel makes each choice of X imply its mirror in Y, and the reverse if they are as long.
func (b *builder) channel(c *constraint.Channel[flat.Var]) {
	const termsEach = 3
	both := slices.Concat(c.X, c.Y)
	if !slices.ContainsFunc(both, b.hasLiterals) || !b.affordValues(termsEach, both...) {
		return
	}
	least := int64(-1)
	if len(c.X) == len(c.Y) {
		least = 0
	}
	for _, y := range c.Y {
		b.values(y)
	}
	for i, x := range c.X {
		for _, at := range b.positions(flat.Shifted{Var: x, Offset: -c.YBase}, len(c.Y)) {
			mirror := b.literal(flat.EQ(c.Y[at.value], int64(i)+c.XBase))
			b.require(exact.Total(at.taken).Plus(-1, mirror).Within(least, 0))
		}
	}
}

// circuit enters each node once. Cuts remove the subtours.
func (b *builder) circuit(next []flat.Var, base int64) {
	const termsEach = 2
	if !b.affordValues(termsEach, next...) {
		return
	}
	circuit := Circuit{Nodes: len(next)}
	entering := make([]exact.Expression, len(next))
	for from, x := range next {
		for _, to := range b.positions(flat.Shifted{Var: x, Offset: -base}, len(next)) {
			entering[to.value].Plus(1, to.taken)
			circuit.Arcs = append(circuit.Arcs, Arc{int32(from), int32(to.value), to.taken})
		}
	}
	for i := range entering {
		b.require(entering[i].Equals(1))
	}
	b.Circuits = append(b.Circuits, circuit)
}
