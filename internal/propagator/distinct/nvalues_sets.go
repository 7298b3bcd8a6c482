package distinct

import (
	"math/bits"

	"github.com/regatta-solver/regatta/internal/engine"
	"github.com/regatta-solver/regatta/internal/engine/bitset"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/propagator"
)

// nValuesSets is NValues on bitsets, whose bit 0 stands for low.
type nValuesSets struct {
	nValues
	low     int64
	counted []uint64 // the values of the initial domains that are not exceptions

	bySize      propagator.KeyOrder
	rows        []uint64 // by variable: its values
	taken       []uint64 // the counted values of assigned variables
	once, twice []uint64 // the counted values of one or more, and two or more, variables
	scratch     []uint64
	holder      []int32 // by taken value: the first variable that has it
	adds        []bool  // by variable: it is unassigned, and can add a value
}

func newNValuesSets(c nValues, all ir.Domain) *nValuesSets {
	counted := make([]uint64, bitset.Words(int(all.Max()-all.Min()+1)))
	for v := range all.Values() {
		if !c.except.Contains(v) {
			bitset.Set(counted, int(v-all.Min()))
		}
	}
	return &nValuesSets{nValues: c, low: all.Min(), counted: counted}
}

func (c *nValuesSets) Subscribe(s *engine.Subscriber) {
	c.subscribe(s, engine.AnyChange)
	s.Cost(len(c.list) * (10 + 8*len(c.counted)))
}

func (c *nValuesSets) Instance(e *engine.Store) engine.Propagator {
	p, n, words := *c, len(c.list), len(c.counted)
	p.start(e)
	p.bySize, p.rows, p.holder, p.adds = propagator.NewKeyOrder(n), make([]uint64, n*words), make([]int32, words<<6), make([]bool, n)
	p.taken, p.once, p.twice, p.scratch = make([]uint64, words), make([]uint64, words), make([]uint64, words), make([]uint64, words)
	return &p
}

func (p *nValuesSets) row(i int) []uint64 { return p.rows[i*len(p.counted):][:len(p.counted)] }

// Propagate applies each rule to the domains as they were when it began.
func (p *nValuesSets) Propagate(e *engine.Store) bool {
	clear(p.taken)
	clear(p.once)
	clear(p.twice)
	for i, x := range p.list {
		propagator.LoadValues(e, p.row(i), x, p.low)
		for w, values := range p.row(i) {
			p.twice[w] |= p.once[w] & values
			p.once[w] |= values & p.counted[w]
		}
		if v := int(e.Min(x) - p.low); e.Fixed(x) && bitset.Has(p.counted, v) && !bitset.Has(p.taken, v) {
			bitset.Set(p.taken, v)
			p.holder[v] = int32(i)
		}
	}
	return p.boundByDisjoint(e) && p.boundByRepeats(e) && p.boundByUnion(e)
}

// boundByDisjoint picks disjoint domains without exceptions, smallest first.
func (p *nValuesSets) boundByDisjoint(e *engine.Store) bool {
	for k, item := range p.bySize {
		p.bySize[k].Key = e.Size(p.list[item.Index])
	}
	e.Charge(p.bySize.Sort())
	used := p.scratch
	for w, counted := range p.counted {
		used[w] = ^counted
	}
	p.cited = p.cited[:0]
	for _, item := range p.bySize {
		if row := p.row(int(item.Index)); !bitset.Meet(row, used) {
			p.cited = append(p.cited, p.list[item.Index])
			for w, values := range row {
				used[w] |= values
			}
		}
	}
	if !p.atLeast(e) {
		return false
	}
	if e.Max(p.count) > int64(len(p.cited)) {
		return true
	}
	for w := range used {
		used[w] = ^used[w]
	}
	return p.remove(e, used, nValuesNoOther, int64(len(p.cited)))
}

// boundByRepeats discounts the variables that have only exceptions and values
// that others hold.
func (p *nValuesSets) boundByRepeats(e *engine.Store) bool {
	p.cited = p.cited[:0]
	repeated := p.scratch
	clear(repeated)
	for i, x := range p.list {
		row, fresh := p.row(i), uint64(0)
		for w, values := range row {
			fresh |= values & p.counted[w] &^ p.taken[w]
		}
		p.adds[i] = fresh != 0
		if v := int(e.Min(x) - p.low); p.adds[i] || bitset.Has(p.taken, v) && p.holder[v] == int32(i) {
			continue
		}
		p.cited = append(p.cited, x)
		for w, values := range row {
			repeated[w] |= values & p.taken[w]
		}
	}
	bound := int64(len(p.list) - len(p.cited))
	for w, values := range repeated {
		for ; values != 0; values &= values - 1 {
			p.cited = append(p.cited, p.list[p.holder[w<<6+bits.TrailingZeros64(values)]])
		}
	}
	if !p.atMost(e, nValuesAtMost, bound) {
		return false
	}
	if e.Min(p.count) < bound {
		return true
	}
	for w, counted := range p.counted {
		p.scratch[w] = p.taken[w] | ^counted
	}
	return p.remove(e, p.scratch, nValuesNoRepeat, bound)
}

// remove takes the banned values from the variables that a tight rule applies to.
func (p *nValuesSets) remove(e *engine.Store, banned []uint64, rule nValuesRule, bound int64) bool {
	var why engine.Reason
	logged := false
	for i, x := range p.list {
		if rule == nValuesNoRepeat && !p.adds[i] || !bitset.Meet(p.row(i), banned) || e.Stopped() {
			continue
		}
		if !logged {
			why, logged = p.because(e, rule, bound), true
		}
		for w, values := range p.row(i) {
			for lost := values & banned[w]; lost != 0; lost &= lost - 1 {
				if !e.Remove(x, p.low+int64(w<<6+bits.TrailingZeros64(lost)), why) {
					return false
				}
			}
		}
	}
	return true
}

// boundByUnion, when every value is needed, gives each to its only candidate.
func (p *nValuesSets) boundByUnion(e *engine.Store) bool {
	p.cited = p.cited[:0]
	bound := nValuesCount(p.once)
	if !p.atMost(e, nValuesUnion, bound) {
		return false
	}
	if e.Min(p.count) < bound {
		return true
	}
	for i, x := range p.list {
		for w, values := range p.row(i) {
			for only := values & p.once[w] &^ p.twice[w] &^ p.taken[w]; only != 0; only &= only - 1 {
				if !e.Fix(x, p.low+int64(w<<6+bits.TrailingZeros64(only)), p.because(e, nValuesAllNeeded, bound)) {
					return false
				}
			}
		}
	}
	return true
}

func nValuesCount(set []uint64) int64 { return int64(bitset.CountRange(set, 0, len(set)<<6-1)) }

func (p *nValuesSets) Explain(past *engine.Past, lit engine.Lit, payload int32) {
	switch proof := p.proofs.Entries[payload]; proof.rule {
	case nValuesUnion:
		p.citeLostValues(past, lit.Value, p.low-1)
	case nValuesAllNeeded:
		past.Cite(engine.GE(p.count, proof.bound))
		p.citeLostValues(past, proof.bound, lit.Value)
		for _, x := range p.list {
			if x != lit.Var {
				past.Cite(engine.NE(x, lit.Value))
			}
		}
	default:
		p.explain(past, lit, proof, past.CiteDomain)
	}
}

// citeLostValues cites values, other than kept, that no variable had, until at
// most bound are left.
func (p *nValuesSets) citeLostValues(past *engine.Past, bound, kept int64) {
	left := nValuesCount(p.counted)
values:
	for bit := 0; bit < len(p.holder) && left > bound; bit++ {
		v := p.low + int64(bit)
		if v == kept || !bitset.Has(p.counted, bit) {
			continue
		}
		for _, x := range p.list {
			past.Store().Charge(3)
			if past.Has(x, v) {
				continue values
			}
		}
		left--
		for _, x := range p.list {
			past.Cite(engine.NE(x, v))
		}
	}
}
