package structure

import (
	"math/bits"
	"slices"

	"github.com/regatta-solver/regatta/internal/flat"
)

// Gate says that the truth of Result is Table[i][j], where i and j are those of the inputs.
// That is not linear in them: it is their "and" or their "xor", perhaps with negations.
type Gate struct {
	Inputs [2]flat.Lit
	Result flat.Lit
	Table  [2][2]int64
}

// Product returns the coefficient of the inputs' product in the result: 1 or 2, or minus that.
func (g *Gate) Product() int64 { return g.Table[1][1] - g.Table[1][0] - g.Table[0][1] + g.Table[0][0] }

// Gates returns one gate for each pair of inputs that lies in a triangle of such pairs, as in a
// quadratic objective. It reads the items on two or three literals, however they spell a gate.
func (s *Structure) Gates() []Gate {
	return Once(s, func() []Gate {
		m := s.model
		if len(m.Rows)+len(m.Clauses)+len(m.AtMostOnes)+len(m.Globals) > mostGateItems {
			return nil
		}
		r := &truthTables{Structure: s, forbidden: map[atoms]uint8{}, values: make([]int64, len(m.Domains))}
		r.readItems()
		var gates []Gate
		for _, triple := range r.triples {
			// Any literal of an xor depends on the others, and a model names the result last.
			for _, result := range [...]int{2, 1, 0} {
				if g, isGate := r.gate(triple, result); isGate {
					gates = append(gates, g)
					break
				}
			}
		}
		return inTriangles(gates)
	})
}

// atoms is two or three literals x >= v or x = v, in order. A pair ends in True.
type atoms [3]flat.Lit

type truthTables struct {
	*Structure
	forbidden map[atoms]uint8 // bit b is set if an item fails when the atoms have the bits of b
	triples   []atoms
	values    []int64
}

func (r *truthTables) readItems() {
	m := r.model
	for _, c := range m.Clauses {
		r.read(c.Lits, func(truths uint) bool { return truths != 0 })
	}
	for _, c := range m.AtMostOnes {
		r.read(c.Lits, func(truths uint) bool { return bits.OnesCount(truths) <= 1 })
	}
	var scope []flat.Var
	for i := range m.Rows {
		scope = appendScope(scope[:0], &m.Rows[i])
		r.readOnBooleans(scope, m.Rows[i].Holds)
	}
	for _, g := range m.Globals {
		scope = scope[:0]
		g.Body.EachOperand(func(x *flat.Var) { scope = append(scope, *x) })
		r.readOnBooleans(scope, g.Body.Holds)
	}
}

func (r *truthTables) readOnBooleans(scope []flat.Var, holds func(values []int64) bool) {
	var lits []flat.Lit
	for _, x := range scope {
		r.values[x] = r.model.Min(x)
		if r.model.Fixed(x) {
			continue
		}
		if !r.model.Boolean(x) || len(lits) == len(atoms{}) {
			return
		}
		lits = append(lits, flat.GE(x, 1))
	}
	r.read(lits, func(truths uint) bool {
		for i, l := range lits {
			r.values[l.Var] = int64(truths >> i & 1)
		}
		return holds(r.values)
	})
}

// read takes an item that says whether it holds, given a bit for the truth of each literal.
func (r *truthTables) read(lits []flat.Lit, holds func(truths uint) bool) {
	if len(lits) < 2 || len(lits) > len(atoms{}) {
		return
	}
	var own atoms
	var negated uint
	for i, l := range lits {
		if isSettled(r.model, l) {
			return
		}
		own[i] = r.spelling(l)
		if own[i].Op == flat.OpLE || own[i].Op == flat.OpNE {
			own[i], negated = own[i].Not(), negated|1<<i
		}
	}
	key := own
	slices.SortFunc(key[:len(lits)], flat.Compare)
	if key[0] == key[1] || key[1] == key[2] {
		return
	}
	if _, known := r.forbidden[key]; !known && len(lits) == len(key) {
		r.triples = append(r.triples, key)
	}
	var forbidden uint8
	for point := range uint(1) << len(lits) {
		truths := negated
		for i := range lits {
			truths ^= (point >> slices.Index(key[:], own[i]) & 1) << i
		}
		if !holds(truths) {
			forbidden |= 1 << point
		}
	}
	r.forbidden[key] |= forbidden
}

// spelling returns the same for an open literal, its other forms and its indicator.
func (r *truthTables) spelling(l flat.Lit) flat.Lit {
	m := r.model
	if meaning, is := r.Definitions().Indicated(l.Var); is && !isSettled(m, meaning) {
		if l.Accepts(0) {
			meaning = meaning.Not()
		}
		l = meaning
	}
	return m.ValueForm(l)
}

// gate reports whether the items leave one of three atoms one value for each pair of values
// of the others, in a way that is not linear.
func (r *truthTables) gate(triple atoms, result int) (g Gate, isGate bool) {
	allowed := func(point int) bool {
		forbidden := r.forbidden[triple] >> point
		for _, pair := range [...][2]int{{0, 1}, {0, 2}, {1, 2}} {
			forbidden |= r.forbidden[atoms{triple[pair[0]], triple[pair[1]]}] >> (point>>pair[0]&1 | (point>>pair[1]&1)<<1)
		}
		return forbidden&1 == 0
	}
	inputs := slices.Delete([]int{0, 1, 2}, result, result+1)
	g = Gate{Inputs: [2]flat.Lit{triple[inputs[0]], triple[inputs[1]]}, Result: triple[result]}
	for pair := range 4 {
		point := (pair/2)<<inputs[0] | (pair%2)<<inputs[1]
		if allowed(point) == allowed(point|1<<result) {
			return g, false
		}
		if !allowed(point) {
			g.Table[pair/2][pair%2] = 1
		}
	}
	return g, g.Product() != 0
}

func inTriangles(gates []Gate) []Gate {
	neighbours, paired := map[flat.Lit][]flat.Lit{}, map[[2]flat.Lit]bool{}
	gates = slices.DeleteFunc(gates, func(g Gate) bool {
		x, y := g.Inputs[0], g.Inputs[1]
		if paired[g.Inputs] {
			return true
		}
		paired[g.Inputs], paired[[2]flat.Lit{y, x}] = true, true
		neighbours[x], neighbours[y] = append(neighbours[x], y), append(neighbours[y], x)
		return false
	})
	return slices.DeleteFunc(gates, func(g Gate) bool {
		x, y := g.Inputs[0], g.Inputs[1]
		if len(neighbours[y]) < len(neighbours[x]) {
			x, y = y, x
		}
		return !slices.ContainsFunc(neighbours[x], func(z flat.Lit) bool { return paired[[2]flat.Lit{y, z}] })
	})
}
