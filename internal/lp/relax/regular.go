package relax

import (
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/lp/exact"
)

// regular sends one unit of flow through the automaton, unrolled over the list.
func (b *builder) regular(c *constraint.Regular[flat.Var]) {
	const termsEach = 3
	if len(c.List)*(len(c.Automaton.Transitions)+c.Automaton.States) > mostUnrolled {
		return
	}
	layers, _ := b.model.Unroll(c, mostUnrolled, b.poll) // it fits, by the test above
	transitions := 0
	for _, layer := range layers {
		transitions += len(layer)
	}
	if !b.afford(termsEach*int64(transitions)) || !b.affordValues(1, c.List...) {
		return
	}
	var entering groups
	entering.add(int64(c.Automaton.Start), exact.Constant(1))
	for i, layer := range layers {
		var leaving, reading, arriving groups
		for _, t := range layer {
			flow := b.auxiliary(0, 1)
			leaving.add(int64(t.From), flow)
			reading.add(t.Value, flow)
			arriving.add(int64(t.To), flow)
		}
		for _, state := range entering.keys {
			b.require(exact.Total(entering.of[state]...).Minus(leaving.of[state]...).Equals(0))
		}
		for _, v := range b.values(c.List[i]) {
			b.require(exact.Total(reading.of[v.value]...).Plus(-1, v.taken).Equals(0))
		}
		entering = arriving
	}
}
