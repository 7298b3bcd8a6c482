package local

import "math"

// A cost that is the greatest of several terms does not fall until the last of them does,
// so it guides no move. Each term is therefore a requirement too: to stay under a ceiling,
// which is just below the best cost.

// ceiling is those requirements.
type ceiling struct {
	height   int64 // in terms of the cost
	excesses []nodeID
	offsets  map[int32]int64 // for each term that is a variable plus a constant: that constant
}

// over returns the greatest value that is worth trying for a variable.
func (c *ceiling) over(x int32) int64 {
	if offset, isTerm := c.offsets[x]; isTerm {
		return c.height - offset
	}
	return math.MaxInt64
}

// addCeiling adds the requirements, all satisfied, if the cost has that form.
func (m *model) addCeiling(b *builder) {
	cost := m.measures[objective]
	terms := b.termsUnder(cost, 1, 0)
	if len(terms) < 2 {
		return
	}
	within := b.bounds(cost)
	m.ceiling = ceiling{height: within.Hi, offsets: map[int32]int64{}}
	for _, term := range terms {
		if len(term.terms) == 0 {
			continue
		}
		n, s := b.summing(kindExcess, term.scaled(1, -within.Hi))
		s.Lo, s.Hi = 0, min(within.Hi-within.Lo+1, maxDegree)
		s.grain = max(s.grain, 1)
		excess := b.push(n, s)
		m.ceiling.excesses = append(m.ceiling.excesses, excess)
		m.watch(b, excess, noOrigin)
		if len(term.terms) == 1 && term.terms[0].coef == 1 && b.nodes[term.terms[0].node].kind == kindLeaf {
			m.ceiling.offsets[b.nodes[term.terms[0].node].aux] = term.constant
		}
	}
}

// termsUnder returns the forms of which sign*id + offset is the greatest.
func (b *builder) termsUnder(id nodeID, sign, offset int64) []form {
	n, operands := &b.nodes[id], b.shapes[id].operands
	if n.kind == kindSum && len(operands) == 1 && max(operands[0].coef, -operands[0].coef) == 1 {
		inner := operands[0]
		return b.termsUnder(inner.node, sign*inner.coef, offset+sign*(n.value-inner.coef*b.value(inner.node)))
	}
	if b.shapes[id].clamps {
		return b.termsUnder(operands[0].node, sign, offset)
	}
	if n.kind == kindMax && sign > 0 || n.kind == kindMin && sign < 0 {
		var terms []form
		for _, t := range operands {
			terms = append(terms, b.termsUnder(t.node, sign, offset)...)
		}
		return terms
	}
	return []form{b.formOf(id).scaled(sign, offset)}
}

// lowerCeiling requires each term to be below the cost.
func (m *model) lowerCeiling(cost int64) {
	drop := m.ceiling.height - (cost - 1)
	if len(m.ceiling.excesses) == 0 || drop <= 0 {
		return
	}
	m.ceiling.height -= drop
	for _, id := range m.ceiling.excesses {
		m.enqueue(id, &m.nodes[id])
		m.nodes[id].acc += drop
	}
	m.keep()
}
