package local

import (
	"math"
	"slices"

	"github.com/regatta-solver/regatta/internal/collect"
	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/flat/structure/derive"
	"github.com/regatta-solver/regatta/internal/ir"
)

// builder makes nodes, each with the value that the leaves so far give it.
type builder struct {
	*graph
	lifted          *flat.Model
	owners          []int32
	varNodes        []nodeID             // by variable, and then by the names of other nodes
	tests           []*derive.Definition // by variable: that of a Boolean which is the truth of some items
	constants       map[int64]nodeID
	truths, degrees map[flat.Lit]nodeID
	hubs            map[uint64]nodeID      // by a digest of the list
	stored          map[*int64]storedTable // by the first value
	entries         map[int32]ir.Domain    // by table
	relations       map[relationKey][]int64
	columns         map[*ir.Tuples]*columns
	readers         map[*ir.Automaton]*reader
	counts          map[flat.Item]*countTests
	orders          map[nodeID]*constraint.Lex[flat.Var] // by degree
	stopped         func() bool
	size            int // operands and cells so far
}

type storedTable struct {
	number int32
	within ir.Interval
}

// form is a weighted sum of nodes.
type form struct {
	terms    []term
	constant int64
}

// guards is degrees of violation that are all 0 when a value is defined. Where it
// is not, its node holds some value within its bounds.
type guards []nodeID

func (b *builder) bounds(n nodeID) ir.Interval { return b.shapes[n].Interval }

func (b *builder) nodesOf(vars []flat.Var) []nodeID {
	return collect.Map(vars, func(x flat.Var) nodeID { return b.varNodes[x] })
}

// name returns a variable that stands for a node, in expressions and globals.
func (b *builder) name(n nodeID) flat.Var {
	b.varNodes = append(b.varNodes, n)
	return flat.Var(len(b.varNodes) - 1)
}

func (b *builder) shifted(x flat.Shifted) form {
	return b.formOf(b.varNodes[x.Var]).scaled(1, x.Offset)
}

func (b *builder) constant(v int64) nodeID {
	id, known := b.constants[v]
	if !known {
		id = b.push(node{kind: kindConstant, value: v}, shape{Interval: ir.Interval{Lo: v, Hi: v}})
		b.constants[v] = id
	}
	return id
}

func (b *builder) push(n node, s shape) nodeID {
	n.watch = -1
	for _, t := range s.operands {
		n.level = max(n.level, b.nodes[t.node].level+1)
		s.movable = s.movable || b.shapes[t.node].movable
	}
	b.nodes, b.shapes = append(b.nodes, n), append(b.shapes, s)
	b.size += nodeSize + len(s.operands)
	return nodeID(len(b.nodes) - 1)
}

// derive adds a node that is computed from its operands, or returns a constant.
func (b *builder) derive(n node, s shape) nodeID {
	varies := slices.ContainsFunc(s.operands, func(t term) bool { return b.nodes[t.node].kind != kindConstant })
	if span := float64(s.Hi) - float64(s.Lo); s.grain == 0 {
		s.grain = max(1, span/8)
	} else {
		s.grain = max(1, min(s.grain, span))
	}
	id := b.push(n, s)
	v := b.compute(id, &b.nodes[id])
	b.nodes[id].value = v
	if varies && s.Lo != s.Hi || n.kind == kindGlobal {
		return id
	}
	b.nodes, b.shapes = b.nodes[:id], b.shapes[:id]
	return b.constant(v)
}

func (b *builder) addTo(f *form, coef int64, n nodeID) {
	if b.nodes[n].kind == kindConstant {
		f.constant += coef * b.value(n)
	} else if coef != 0 {
		f.terms = append(f.terms, term{coef, n})
	}
}

func (b *builder) formOf(nodes ...nodeID) form {
	var f form
	for _, n := range nodes {
		b.addTo(&f, 1, n)
	}
	return f
}

// scaled returns times*f + plus.
func (f form) scaled(times, plus int64) form {
	result := form{slices.Clone(f.terms), times*f.constant + plus}
	for i := range result.terms {
		result.terms[i].coef *= times
	}
	return result
}

// summing returns a node of a kind that keeps the sum f, and that sum's shape.
func (b *builder) summing(k kind, f form) (node, shape) {
	n := node{kind: k, acc: f.constant}
	s := shape{operands: f.terms, Interval: ir.Interval{Lo: f.constant, Hi: f.constant}}
	for _, t := range f.terms {
		lo, hi := b.bounds(t.node).Lo, b.bounds(t.node).Hi
		if t.coef < 0 {
			lo, hi = hi, lo
		}
		n.acc, s.Lo, s.Hi = n.acc+t.coef*b.value(t.node), s.Lo+t.coef*lo, s.Hi+t.coef*hi
		s.grain += math.Abs(float64(t.coef)) * b.shapes[t.node].grain / float64(len(f.terms))
	}
	return n, s
}

// linear returns the node of a kind up to kindAtMost over f.
func (b *builder) linear(k kind, f form) nodeID {
	n, s := b.summing(k, f)
	lo, hi := s.Lo, s.Hi
	switch {
	case len(f.terms) == 1 && f.terms[0].coef == 1 && f.constant == 0 &&
		(k == kindSum || k <= kindDistance && lo >= 0 && hi <= maxDegree):
		return f.terms[0].node
	case k == kindExcess:
		s.Lo, s.Hi = min(max(lo, 0), maxDegree), min(max(hi, 0), maxDegree)
	case k == kindDistance:
		s.Lo, s.Hi = min(max(lo, -hi, 0), maxDegree), min(max(hi, -lo), maxDegree)
	case k != kindSum:
		s.Lo, s.Hi = 0, 1
	}
	return b.derive(n, s)
}

// mapped returns fn(f), which lies within the given bounds.
func (b *builder) mapped(f form, within ir.Interval, fn func(int64) int64) nodeID {
	n, s := b.summing(kindMapped, f)
	n.aux, s.Interval, b.maps = int32(len(b.maps)), within, append(b.maps, fn)
	return b.derive(n, s)
}

// rising is mapped for a function that never falls.
func (b *builder) rising(f form, within ir.Interval, fn func(int64) int64) nodeID {
	id := b.mapped(f, within, fn)
	b.shapes[id].rising = true
	return id
}

// lookup returns the entry nearest to index f of a table, which it shares and does not copy.
func (b *builder) lookup(f form, table []int64) nodeID {
	if len(table) == 0 {
		return b.constant(0)
	}
	t, known := b.stored[&table[0]]
	if !known || len(b.tables[t.number]) != len(table) {
		t = storedTable{int32(len(b.tables)), ir.Interval{Lo: slices.Min(table), Hi: slices.Max(table)}}
		b.tables, b.stored[&table[0]] = append(b.tables, table), t
	}
	n, s := b.summing(kindLookup, f)
	n.aux, s.Interval, s.grain = t.number, t.within, 0
	return b.derive(n, s)
}

// extremum returns the greatest of some nodes, or the least.
func (b *builder) extremum(operands []nodeID, least bool) nodeID {
	k, op := kindMax, ir.OpMax
	if least {
		k, op = kindMin, ir.OpMin
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return b.derive(node{kind: k, acc: stale}, b.applied(op, operands...))
}

// over returns the shape of a node whose operands have no weights.
func (b *builder) over(operands []nodeID, within ir.Interval) shape {
	s := shape{operands: make([]term, len(operands)), Interval: within}
	for i, n := range operands {
		s.operands[i] = term{1, n}
		s.grain = max(s.grain, b.shapes[n].grain)
	}
	return s
}

// count returns the shape of a node that counts up to most, and so moves in steps of 1.
func (b *builder) count(operands []nodeID, most int) shape {
	s := b.over(operands, ir.Interval{Hi: int64(most)})
	s.grain = 1
	return s
}

// applied returns the shape of op over the operands.
func (b *builder) applied(op ir.Op, operands ...nodeID) shape {
	var room [4]ir.Interval
	args := room[:0]
	for _, n := range operands {
		args = append(args, b.bounds(n))
	}
	within, _ := op.Bounds(args) // Problem.Validate has ruled out overflow
	return b.over(operands, within)
}

func (b *builder) function(s shape, fn func(operands []int64) int64) nodeID {
	b.functions = append(b.functions, fn)
	return b.derive(node{kind: kindFunction, aux: int32(len(b.functions) - 1)}, s)
}

// stateful adds a global that is in the state that the operands' values give it.
func (b *builder) stateful(c global, value int64, s shape) nodeID {
	b.globals, b.savedCells = append(b.globals, c), b.savedCells[:0]
	return b.derive(node{kind: kindGlobal, aux: int32(len(b.globals) - 1), acc: value}, s)
}

// allOf returns the degree to which some of the given degrees are not 0.
func (b *builder) allOf(degrees ...nodeID) nodeID {
	return b.linear(kindExcess, b.formOf(degrees...))
}

// anyOf returns the degree to which none of them is 0.
func (b *builder) anyOf(degrees ...nodeID) nodeID {
	degrees = slices.DeleteFunc(degrees, func(n nodeID) bool { return b.bounds(n).Lo > 0 })
	if len(degrees) == 0 {
		return b.constant(1)
	}
	return b.extremum(degrees, true)
}

// outside returns the distance from f to a set.
func (b *builder) outside(f form, set ir.Domain) nodeID {
	_, s := b.summing(kindSum, f)
	set = set.Intersect(ir.Range(s.Lo, s.Hi))
	switch {
	case len(set) == 0:
		return b.constant(1)
	case len(set) == 1 && set.Min() == s.Lo:
		return b.linear(kindExcess, f.scaled(1, -set.Max()))
	case len(set) == 1 && set.Max() == s.Hi:
		return b.linear(kindExcess, f.scaled(-1, set.Min()))
	case set.Min() == set.Max():
		return b.linear(kindDistance, f.scaled(1, -set.Min()))
	}
	return b.mapped(f, ir.Interval{Hi: min(s.Hi-s.Lo, maxDegree)}, func(v int64) int64 {
		gap := nearest(set, v) - v
		return min(max(gap, -gap), maxDegree)
	})
}
