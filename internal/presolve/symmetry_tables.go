package presolve

import (
	"encoding/binary"
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// turnedRound returns a table with the two halves of its list exchanged, if that means
// the same. A model states such a relation once for a pair, so the graph needs the other way too.
func (g *modelGraph) turnedRound(body flat.Body) flat.Body {
	listing, isListing := body.(constraint.Listing[flat.Var])
	if !isListing {
		return nil
	}
	list, tuples, _ := listing.Listed()
	if len(list)%2 != 0 {
		return nil
	}
	mutual, known := g.mutual[tuples]
	if !known {
		mutual = len(tuples.Cells) <= g.mutualCells && isMutual(tuples)
		g.mutual[tuples], g.mutualCells = mutual, max(g.mutualCells-len(tuples.Cells), 0)
	}
	if !mutual {
		return nil
	}
	at := len(list)/2 - 1
	return constraint.Convert(body.(constraint.Global[flat.Var]), func(flat.Var) flat.Var {
		at++
		return list[at%len(list)]
	})
}

// isMutual reports whether each tuple is also there with its halves exchanged.
func isMutual(t *ir.Tuples) bool {
	half := t.Arity / 2
	var key []byte
	spell := func(first, second []int64) []byte {
		key = key[:0]
		for _, part := range [...][]int64{first, second} {
			for _, v := range part {
				key = binary.AppendVarint(key, v)
			}
		}
		return key
	}
	if t.Len() == 0 {
		return true
	}
	if row := t.Row(t.Len() / 3); !t.Has(slices.Concat(row[half:], row[:half])) {
		return false // as most tables are, without the cost of a set
	}
	rows := make(map[string]bool, t.Len())
	for i := range t.Len() {
		rows[string(spell(t.Row(i), nil))] = true
	}
	for i := range t.Len() {
		if row := t.Row(i); !rows[string(spell(row[half:], row[:half]))] {
			return false
		}
	}
	return true
}
