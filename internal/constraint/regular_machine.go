package constraint

import (
	"fmt"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// maxMoves bounds the table of a deterministic automaton: its states times its letters.
const maxMoves = 1 << 14

// machine is a deterministic automaton that starts in state 0.
type machine struct {
	letters []int64
	moves   []int64 // by state, then by letter; the last column is for any other value
	finals  []int64
}

// determinise builds the automaton of the sets of states. It returns nil if that is too large.
func determinise(a *ir.Automaton) *machine {
	m, leaving := &machine{}, make([][]ir.Transition, a.States)
	for _, t := range a.Transitions {
		m.letters, leaving[t.From] = append(m.letters, t.Value), append(leaving[t.From], t)
	}
	slices.Sort(m.letters)
	m.letters = slices.Compact(m.letters)
	var sets [][]int32
	numbers := map[string]int64{}
	number := func(set []int32) int64 {
		slices.Sort(set)
		set = slices.Compact(set)
		key := fmt.Sprint(set)
		if _, known := numbers[key]; !known {
			numbers[key], sets = int64(len(sets)), append(sets, set)
		}
		return numbers[key]
	}
	number([]int32{a.Start})
	for state := 0; state < len(sets); state++ {
		if len(sets)*(len(m.letters)+1) > maxMoves {
			return nil
		}
		next := make([][]int32, len(m.letters)+1)
		for _, from := range sets[state] {
			for _, t := range leaving[from] {
				k, _ := slices.BinarySearch(m.letters, t.Value)
				next[k] = append(next[k], t.To)
			}
		}
		for _, set := range next {
			m.moves = append(m.moves, number(set))
		}
		if slices.ContainsFunc(sets[state], func(s int32) bool { return slices.Contains(a.Finals, s) }) {
			m.finals = append(m.finals, int64(state))
		}
	}
	return m
}

// accepts looks up each state from the one before, which it so mentions only once.
func (m *machine) accepts(word []*ir.Expr) *ir.Expr {
	moves, other := collect.Map(m.moves, ir.Const), int64(len(m.letters))
	state := ir.Const(0)
	for _, letter := range word {
		place := sum(ir.Apply(ir.OpMul, ir.Const(other+1), state), ir.Const(other))
		for k, v := range m.letters {
			place.Args = append(place.Args, ir.Apply(ir.OpMul, ir.Const(int64(k)-other), equals(letter, v)))
		}
		state = ir.Element(moves, place, 0)
	}
	return ir.In(state, ir.DomainOf(m.finals...))
}
