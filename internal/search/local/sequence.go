package local

import (
	"cmp"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// counting returns a degree of violation that is worked out afresh after each change.
func (b *builder) counting(operands []nodeID, fn func(v []int64) int64) nodeID {
	return b.function(b.count(operands, len(operands)+1), fn)
}

func (b *builder) lex(strict bool, operands []nodeID) nodeID {
	return b.counting(operands, func(v []int64) int64 {
		order := slices.Compare(v[:len(v)/2], v[len(v)/2:])
		return oneIf(order > 0 || order == 0 && strict)
	})
}

// precedence counts the occurrences of values that come before their turn.
func (b *builder) precedence(values []int64, operands []nodeID) nodeID {
	rank, g := make(map[int64]int, len(values)), b.graph
	for k, v := range values {
		rank[v] = k
	}
	return b.counting(operands, func(word []int64) (early int64) {
		next := 0
		for _, v := range word {
			if k, ranked := rank[v]; ranked && k == next {
				next++
			} else if k > next {
				early++
			}
		}
		g.work += 4 * int64(len(word))
		return early
	})
}

// circuit is allDifferent, plus the cycles beyond the first.
func (b *builder) circuit(c *constraint.Circuit[flat.Var], operands []nodeID) nodeID {
	different := b.distinct(operands, nil, true)
	if n := b.nodes[different]; n.kind == kindGlobal {
		t := b.globals[n.aux].(*tally)
		t.tour, t.base = true, c.Base
	}
	seen, g := make([]bool, len(operands)), b.graph
	return b.allOf(different, b.counting(operands, func(next []int64) int64 {
		clear(seen)
		var tours, strays int64
		for start := range int64(len(next)) {
			if seen[start] || next[start]-c.Base == start {
				continue
			}
			at := start
			for ; at >= 0 && at < int64(len(next)) && !seen[at]; at = next[at] - c.Base {
				seen[at] = true
			}
			tours, strays = tours+oneIf(at == start), strays+oneIf(at != start)
		}
		g.work += int64(len(next))
		return strays + max(tours-1, oneIf(tours+strays == 0 && !c.MayBeEmpty))
	}))
}

// reader runs an automaton over a word, and counts the letters that it has to replace.
type reader struct {
	*ir.Automaton
	from          [][]ir.Transition // by state, sorted by letter
	final, listed []bool
	now, next     []int32
}

func (b *builder) regular(a *ir.Automaton, operands []nodeID) nodeID {
	r, g := b.readers[a], b.graph
	if r == nil {
		r = &reader{Automaton: a, from: make([][]ir.Transition, a.States), final: make([]bool, a.States), listed: make([]bool, a.States)}
		for _, t := range slices.SortedFunc(slices.Values(a.Transitions), func(s, t ir.Transition) int { return cmp.Compare(s.Value, t.Value) }) {
			r.from[t.From] = append(r.from[t.From], t)
		}
		for _, state := range a.Finals {
			r.final[state] = true
		}
		b.readers[a], b.size = r, b.size+len(a.Transitions)
	}
	return b.counting(operands, func(word []int64) int64 { return r.faults(g, word) })
}

func (r *reader) faults(g *graph, word []int64) (faults int64) {
	r.now = append(r.now[:0], r.Start)
	for _, letter := range word {
		r.next = r.next[:0]
		for _, state := range r.now {
			out := r.from[state]
			i, _ := slices.BinarySearchFunc(out, letter, func(t ir.Transition, v int64) int { return cmp.Compare(t.Value, v) })
			for ; i < len(out) && out[i].Value == letter; i++ {
				r.reach(out[i].To)
			}
		}
		if len(r.next) == 0 {
			faults++
			for _, state := range r.now {
				for _, t := range r.from[state] {
					r.reach(t.To)
				}
				g.work += int64(len(r.from[state]))
			}
		}
		for _, state := range r.next {
			r.listed[state] = false
		}
		g.work += 4 + 6*int64(len(r.now))
		r.now, r.next = r.next, r.now
	}
	return faults + oneIf(!slices.ContainsFunc(r.now, func(state int32) bool { return r.final[state] }))
}

func (r *reader) reach(state int32) {
	if !r.listed[state] {
		r.listed[state], r.next = true, append(r.next, state)
	}
}
