package flat

import (
	"encoding/binary"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/ir"
)

// MaxSpan is the most values from least to greatest that a narrow variable covers.
const MaxSpan = 1 << 15

// Narrow reports whether x is small enough for a bitset, which tables need.
func (m *Model) Narrow(x Var) bool { return m.Max(x)-m.Min(x) < MaxSpan }

// DomainsOf returns the domains of the variables.
func (m *Model) DomainsOf(vars []Var) []ir.Domain {
	return collect.Map(vars, func(x Var) ir.Domain { return m.Domains[x] })
}

// Values returns every value that one of the list may take.
func (m *Model) Values(list []Shifted) ir.Domain {
	var parts []ir.Interval
	for _, x := range list {
		for _, part := range m.Domains[x.Var] {
			parts = append(parts, ir.Interval{Lo: part.Lo + x.Offset, Hi: part.Hi + x.Offset})
		}
	}
	return ir.Union(parts...)
}

// Accepted returns the values for which the literal holds.
func Accepted(l Lit) ir.Domain {
	const far = 4 * ir.Limit
	switch l.Op {
	case OpGE:
		return ir.Range(l.Value, far)
	case OpLE:
		return ir.Range(-far, l.Value)
	case OpEQ:
		return ir.Range(l.Value, l.Value)
	}
	return ir.Domain{{Lo: -far, Hi: l.Value - 1}, {Lo: l.Value + 1, Hi: far}}
}

// Without returns the values of d that are not in set.
func Without(d, set ir.Domain) ir.Domain {
	var rest ir.Domain
	next := d.Min()
	for _, part := range set {
		rest = append(rest, ir.Range(next, part.Lo-1)...)
		next = max(next, part.Hi+1)
	}
	return d.Intersect(append(rest, ir.Range(next, d.Max())...))
}

// BoundForm returns the one spelling of a literal that is neither entailed nor
// refuted: a bound where it can be one, with x >= v only for a value v of x.
func (m *Model) BoundForm(l Lit) Lit {
	x := l.Var
	switch {
	case l.Op == OpGE:
		return GE(x, m.Domains[x].Ceiling(l.Value))
	case l.Op == OpLE:
		return LE(x, m.Domains[x].Ceiling(l.Value+1)-1)
	case l.Op == OpNE:
		return m.BoundForm(l.Not()).Not()
	case l.Value == m.Min(x):
		return LE(x, m.Domains[x].Ceiling(l.Value+1)-1)
	case l.Value == m.Max(x):
		return GE(x, l.Value)
	}
	return l
}

// ValueForm is BoundForm, but spells as x = v or x != v what says that of a
// variable with more than two values.
func (m *Model) ValueForm(l Lit) Lit {
	l = m.BoundForm(l)
	if l.Op == OpLE {
		return m.ValueForm(l.Not()).Not()
	}
	if l.Op != OpGE {
		return l
	}
	lowest, highest := l.Value == m.Domains[l.Var].Ceiling(m.Min(l.Var)+1), l.Value == m.Max(l.Var)
	switch {
	case lowest && !highest:
		return NE(l.Var, m.Min(l.Var))
	case highest && !lowest:
		return EQ(l.Var, l.Value)
	}
	return l
}

// Mix adds a word to a hash.
func Mix(hash, word uint64) uint64 {
	hash = (hash ^ word) * 0x9E3779B97F4A7C15
	return hash ^ hash>>29
}

// AppendDomain adds domains to a map's key.
func AppendDomain(key []byte, domains ...ir.Domain) []byte {
	for _, d := range domains {
		key = binary.AppendVarint(key, int64(len(d)))
		for _, part := range d {
			key = binary.AppendVarint(binary.AppendVarint(key, part.Lo), part.Hi)
		}
	}
	return key
}

// Through restates a literal on a variable that equals scale*y + offset as one on y.
func Through(l Lit, scale int64, y Var, offset int64) Lit {
	v := l.Value - offset
	switch {
	case l.Op == OpLE || l.Op == OpNE:
		return Through(l.Not(), scale, y, offset).Not()
	case l.Op == OpEQ && v%scale != 0:
		return False()
	case l.Op == OpEQ:
		return EQ(y, v/scale)
	case scale > 0:
		return GE(y, ir.CeilDiv(v, scale))
	}
	return LE(y, ir.FloorDiv(v, scale))
}
