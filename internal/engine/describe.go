package engine

import (
	"bufio"
	"encoding/binary"
	"io"
	"reflect"
)

// Describe writes the network's domains, clauses, linear terms, and the type and
// scope of each propagator, for a digest that tells networks apart.
func (n *Network) Describe(digest io.Writer) {
	n.Seal()
	w := bufio.NewWriter(digest)
	defer w.Flush()
	put := func(numbers ...int64) {
		for _, v := range numbers {
			_, _ = w.Write(binary.AppendVarint(w.AvailableBuffer(), v))
		}
	}
	put(int64(len(n.domains)), int64(len(n.constraints)), int64(n.clauseScopes.count()))
	for _, d := range n.domains {
		put(int64(len(d)))
		for _, part := range d {
			put(part.Lo, part.Hi)
		}
	}
	for _, terms := range n.terms {
		describeLists(put, terms, func(t term) { put(t.coef, int64(t.prop)) })
	}
	for _, c := range n.constraints {
		_, _ = w.WriteString(reflect.TypeOf(c).String())
	}
	describeLists(put, n.scopes, func(x Var) { put(int64(x)) })
	for _, lits := range [...][]Lit{n.given.units, n.given.atoms.meaning} {
		put(int64(len(lits)))
		for _, l := range lits {
			put(int64(l.Var), int64(l.Op), l.Value)
		}
	}
	describeLists(put, n.given.implied, func(i implication) { put(int64(i.atom)) })
	for _, word := range n.given.arena {
		put(int64(word))
	}
}

func describeLists[T any](put func(...int64), l lists[T], describe func(T)) {
	put(int64(len(l.start)))
	for _, start := range l.start {
		put(int64(start))
	}
	for _, item := range l.items {
		describe(item)
	}
}
