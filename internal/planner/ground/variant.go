package ground

import (
	"math/big"
	"slices"
)

// Every search can take variants, but only those over states take conditional effects.
// So all instances are split if none has more than manyVariants and they add no more than
// spareVariants in all. Otherwise only those that have fewVariants at most are.
const (
	manyVariants  = 1024
	spareVariants = 30_000
	fewVariants   = 4
)

// variant is one way for an instance to meet its conditions and those of its effects. Its lists are events.
type variant struct {
	*instance
	needs    []int32 // sorted
	literals []int32 // those of needs that all the variants have
	// reads is what else VAL counts as read: all of a disjunction, and the condition of an
	// effect that happens, with its negation. watches is the same for one that may not.
	reads, watches []int32
	changes        []int32
	cost           *big.Rat
	units          int64 // of the cost, once it is measured
	kept           []keptEffect
}

// size is about how many conditions and effects the variant has.
func (v *variant) size() int {
	size := max(len(v.needs), len(v.reads)+len(v.watches)) + len(v.changes)
	for _, k := range v.kept {
		size += len(k.needs) + len(k.changes)
	}
	return size
}

// keptEffect is a conditional effect that stays one.
type keptEffect struct{ needs, changes []int32 }

// operator is an instance with its ground formulas. Its variant is what all of them have.
type operator struct {
	variant
	precondition condition
	effects      []conditionalEffect
}

type conditionalEffect struct {
	condition      condition
	reads, changes []int32
	cost           *big.Rat // nil if it is undefined
}

// reading says which plans the variants stand for.
type reading bool

const (
	// strict variants give only valid plans. They miss those in which an over-all disjunction
	// changes its true part, or an effect's false condition changes at the moment it is tested.
	strict reading = false
	// loose variants miss no plan, and give bounds: an effect need not happen when it could.
	loose reading = true
)

// variantsOf returns the variants of all the instances, and the closers.
func (g *grounder) variantsOf(how reading) []variant {
	variants, ok := g.splitAll(how, manyVariants)
	if !ok {
		variants, _ = g.splitAll(how, fewVariants)
	}
	return append(variants, g.closers...)
}

func (g *grounder) splitAll(how reading, limit int) (all []variant, ok bool) {
	all, g.literals, g.attempts, g.nextPoll = make([]variant, 0, len(g.instances)), 0, 0, 0
	for i := 0; i < len(g.instances) && g.attempt(); i++ {
		g.current = g.instances[i].schema
		before := g.literals
		o := g.operator(&g.instances[i], how)
		most := limit
		if limit < manyVariants && !g.canKeep(o) {
			most = manyVariants
		}
		variants, isSmall := g.split(o, how, most)
		switch {
		case limit > fewVariants && (!isSmall || len(all) > i+spareVariants):
			return nil, false
		case !isSmall:
			variants = g.keep(o, how)
		}
		g.literals = before // only the variants last
		for _, v := range variants {
			g.count(v.size())
		}
		all = append(all, variants...)
		g.limitActions(len(all) + len(g.closers))
	}
	return all, true
}

func (g *grounder) operator(in *instance, how reading) *operator {
	o := &operator{variant: variant{instance: in, cost: in.baseCost}}
	o.needs = slices.Grow(g.keepOpen(in), len(in.schema.conditions))
	for _, c := range in.schema.conditions {
		if c.changes() {
			o.needs = append(o.needs, g.event(c, in.binding))
		}
	}
	for _, c := range g.instantiate(&in.schema.rest, in.binding, &o.reads).conjuncts() {
		if c.isLiteral {
			o.needs = append(o.needs, c.event)
		} else {
			o.precondition.parts = append(o.precondition.parts, c)
		}
	}
	slices.Sort(o.needs)
	o.needs, o.changes = slices.Compact(o.needs), g.events(in.schema.effects, in.binding)
	o.literals = o.needs
	g.isPartial = g.isPartial || o.precondition.lasts()
	if how == loose {
		o.precondition = o.precondition.loosened()
	}
	g.eachEffect(in.schema, in.binding, func(e *nestedEffect, binding []int32) {
		ground := conditionalEffect{changes: g.events(e.literals, binding), cost: g.sum(e.costs, e.scope, binding)}
		ground.condition = g.instantiate(&e.condition, binding, &ground.reads)
		for _, event := range ground.reads {
			ground.reads = append(ground.reads, contrary(event))
		}
		g.count(len(ground.changes))
		o.add(ground)
	})
	g.isPartial = g.isPartial || len(o.effects) > 0 || len(o.watches) > 0
	if how == loose {
		o.watches = nil
	}
	return o
}

func (g *grounder) events(literals []pattern, binding []int32) []int32 {
	events := make([]int32, len(literals))
	for i, l := range literals {
		events[i] = g.event(l, binding)
	}
	return events
}

// add gives the operator an effect. One that always or never happens needs no variants.
func (o *operator) add(e conditionalEffect) {
	switch {
	case e.condition.is(false):
		o.watches = append(o.watches, e.reads...)
	case e.condition.is(true) && e.cost != nil:
		o.reads, o.changes = append(o.reads, e.reads...), append(o.changes, e.changes...)
		o.cost = plus(o.cost, e.cost)
	default:
		o.effects = append(o.effects, e)
	}
}

// split returns a variant for each term of the precondition and each way for the effects
// to happen or not. It reports false if those pass the limit.
func (g *grounder) split(o *operator, how reading, limit int) (variants []variant, ok bool) {
	variants, ok = g.narrow(nil, o.variant, o.precondition, limit)
	for i := 0; i < len(o.effects) && ok; i++ {
		variants, ok = g.splitOn(variants, &o.effects[i], how, limit)
	}
	return variants, ok
}

func (g *grounder) splitOn(variants []variant, e *conditionalEffect, how reading, limit int) (split []variant, ok bool) {
	happens, fails := e.condition, e.condition.negated()
	if how == loose {
		happens, fails = happens.loosened(), constant(true)
	}
	for _, v := range variants {
		g.attempts += (len(v.reads) + len(v.watches) + len(v.changes)) / wordsPerAttempt
		with, without := v, v
		ok = true
		if e.cost != nil {
			with.reads, with.changes, with.cost = slices.Concat(v.reads, e.reads), slices.Concat(v.changes, e.changes), plus(v.cost, e.cost)
			split, ok = g.narrow(split, with, happens, limit)
		}
		if how == strict {
			without.watches = slices.Concat(v.watches, e.reads)
		}
		if ok && !e.condition.follows(v.needs) {
			split, ok = g.narrow(split, without, fails, limit)
		}
		if !ok {
			return nil, false
		}
	}
	return split, true
}

// narrow appends a copy of v for each way in which c can hold too, and reports whether the list stays within the limit.
func (g *grounder) narrow(list []variant, v variant, c condition, limit int) ([]variant, bool) {
	terms, ok := g.refine([][]int32{v.needs}, c, limit-len(list))
	for _, term := range terms {
		v.needs = term
		list = append(list, v)
	}
	return list, ok && len(list) <= limit
}
