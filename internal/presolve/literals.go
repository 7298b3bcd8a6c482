package presolve

import (
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/presolve/edit"
)

// literals numbers open literals, so that n^1 is the negation of n.
type literals struct {
	*edit.Editor
	list      []flat.Lit
	booleans  []int32 // by variable: 1 + its number
	predicate map[flat.Lit]int32
}

func newLiterals(p *edit.Editor) *literals {
	return &literals{Editor: p, booleans: make([]int32, len(p.Domains)), predicate: map[flat.Lit]int32{}}
}

// number takes a literal in its normal spelling.
func (s *literals) number(l flat.Lit) int32 {
	if l.Op == flat.OpLE || l.Op == flat.OpNE {
		return s.number(l.Not()) ^ 1
	}
	fresh := int32(len(s.list))
	if s.Boolean(l.Var) {
		if known := s.booleans[l.Var]; known > 0 {
			return known - 1
		}
		s.booleans[l.Var] = fresh + 1
	} else {
		if known, exists := s.predicate[l]; exists {
			return known
		}
		s.predicate[l] = fresh
	}
	s.list = append(s.list, l, l.Not())
	return fresh
}

// pair returns the numbers of a binary clause, if it is one and both its literals are open.
func (s *literals) pair(c flat.Clause) ([2]int32, bool) {
	if len(c.Lits) != 2 {
		return [2]int32{}, false
	}
	a, b := s.Normal(c.Lits[0]), s.Normal(c.Lits[1])
	if a.Var == flat.Zero || b.Var == flat.Zero || a.Var == b.Var {
		return [2]int32{}, false
	}
	return [2]int32{s.number(a), s.number(b)}, true
}
