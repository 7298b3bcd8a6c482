package ground

import (
	"context"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// grounder finds the actions that could apply if nothing were ever deleted.
type grounder struct {
	ctx       context.Context
	problem   *pddl.Problem
	model     pddl.TimeModel
	snaps     bool // actions may support each other while they run, and plain ones take no time
	objects   map[string]int32
	relations map[string]*relation
	schemas   []*schema

	facts     []fact
	initial   int // the facts of the initial state come first,
	reached   int // and then the others that may become true
	timed     []timedLiteral
	instances []instance

	*ending
	spoiled int32 // an atom whose negation is a goal, or noFact
	// variants are strict. If isPartial, they may miss plans, and relaxed has the loose ones.
	variants, relaxed []variant
	isPartial         bool
	zero, one         *big.Rat

	current                      *schema // being ground; nil for the goal
	key                          []byte
	attempts, nextPoll, literals int
	err                          error
}

// timedLiteral makes an atom true at a set time.
type timedLiteral struct {
	time *big.Rat
	atom int32
}

// instance is a schema with an object for each parameter.
type instance struct {
	schema   *schema // nil for a closer
	binding  []int32
	duration *big.Rat // nil if it takes no time
	baseCost *big.Rat // without its nested effects
}

func newGrounder(ctx context.Context, p *pddl.Problem, model pddl.TimeModel) *grounder {
	g := &grounder{
		ctx: ctx, problem: p, model: model, snaps: model.UsesSnaps(p), objects: map[string]int32{}, relations: map[string]*relation{},
		spoiled: noFact, zero: new(big.Rat), one: big.NewRat(1, 1),
	}
	for o, name := range p.Objects {
		g.objects[name] = int32(o)
	}
	for _, a := range p.Domain.Actions {
		for e := range literalsOf(a) {
			r := g.relation(e.Name)
			r.changes = true
			r.addedAtStart = r.addedAtStart || a.Duration != nil && e.When == pddl.AtStart && !e.Negated
		}
	}
	for _, l := range p.Timed {
		g.relation(l.Name).changes = true
	}
	for a := range task.Until(ctx, len(p.Domain.Actions)) {
		s := g.newSchema(p.Domain.Actions[a])
		g.schemas = append(g.schemas, s)
		for i, c := range s.joined {
			c.relation.triggers = append(c.relation.triggers, trigger{s, i})
		}
	}
	for i := range task.Until(ctx, len(p.Init)) {
		g.intern(g.pattern(pddl.Literal{Atom: p.Init[i]}, nil), nil)
	}
	g.initial, g.err = len(g.facts), ctx.Err()
	for _, l := range p.Timed {
		g.timed = append(g.timed, timedLiteral{l.Time, atomAt(g.event(g.pattern(l.Literal, nil), nil))})
	}
	return g
}

// reach takes each fact in turn, and finds the instances for which it is the newest condition.
func (g *grounder) reach() {
	for _, s := range g.schemas {
		if len(s.joined) == 0 {
			g.newJoin(trigger{schema: s}, noFact).extend()
		}
	}
	for f := int32(0); int(f) < len(g.facts) && g.err == nil; f++ {
		for _, t := range g.facts[f].relation.triggers {
			g.newJoin(t, f).try(t.condition, f)
		}
	}
	g.reached = len(g.facts)
}

// join searches for the bindings under which all of a schema's joined conditions
// match facts. The trigger's is the first that matches the newest of them, so
// that each binding is found once.
type join struct {
	*grounder
	trigger
	newest  int32
	binding []int32
	bound   []int32 // parameters, in the order bound
	matched []bool  // by condition
}

func (g *grounder) newJoin(t trigger, newest int32) *join {
	g.current = t.schema
	binding := slices.Repeat([]int32{unbound}, len(t.schema.Parameters))
	return &join{grounder: g, trigger: t, newest: newest, binding: binding, matched: make([]bool, len(t.schema.joined))}
}

func (j *join) isTooNew(condition int, f int32) bool {
	return f > j.newest || f == j.newest && condition < j.condition
}

// try matches a condition with a fact, and goes on from there.
func (j *join) try(condition int, f int32) {
	mark := len(j.bound)
	unified := j.unify(j.schema.joined[condition], j.facts[f])
	if unified {
		j.matched[condition] = true
		j.extend()
		j.matched[condition] = false
	}
	for _, parameter := range j.bound[mark:] {
		j.binding[parameter] = unbound
	}
	j.bound = j.bound[:mark]
}

func (j *join) unify(p pattern, f fact) bool {
	for i, t := range p.terms {
		object := t.in(j.binding)
		if object == f.args[i] {
			continue
		}
		if object != unbound {
			return false
		}
		if _, isOfType := slices.BinarySearch(j.schema.candidates[^t], f.args[i]); !isOfType {
			return false
		}
		j.binding[^t] = f.args[i]
		j.bound = append(j.bound, int32(^t))
	}
	return true
}

// extend matches the condition that has the fewest facts to choose from.
func (j *join) extend() {
	if !j.passesTests() {
		return
	}
	next, choices := -1, []int32(nil)
	for i, c := range j.schema.joined {
		switch {
		case j.matched[i]:
		case !j.attempt():
			return
		case c.isBound(j.binding):
			if f := j.find(c, j.binding); f == noFact || j.isTooNew(i, f) {
				return
			}
		default:
			if list := c.matches(j.binding); next < 0 || len(list) < len(choices) {
				next, choices = i, list
			}
		}
	}
	if next < 0 {
		j.fill()
		return
	}
	for _, f := range choices {
		if j.isTooNew(next, f) || !j.attempt() {
			return
		}
		j.try(next, f)
	}
}

func (j *join) passesTests() bool {
	return !slices.ContainsFunc(j.schema.tested, func(c pattern) bool {
		return c.isBound(j.binding) && !j.holdsForGood(c, j.binding)
	})
}

// fill gives every object of its type to each parameter that no fact has bound.
func (j *join) fill() {
	parameter := slices.Index(j.binding, unbound)
	if parameter < 0 {
		j.emit(j.schema, j.binding)
		return
	}
	for _, object := range j.schema.candidates[parameter] {
		j.binding[parameter] = object
		if j.attempt() && j.passesTests() {
			j.fill()
		}
	}
	j.binding[parameter] = unbound
}

func (g *grounder) emit(s *schema, binding []int32) {
	if !g.mayHold(&s.rest, slices.Clip(binding)) {
		return
	}
	in := instance{s, slices.Clip(slices.Clone(binding)), g.one, g.sum(s.Effects[0].Costs, s.Parameters, binding)}
	if s.Duration != nil {
		in.duration = g.evaluate(s.Duration, s.Parameters, binding)
	}
	if in.duration == nil || in.baseCost == nil {
		return
	}
	if g.snaps && s.Duration == nil {
		in.duration = nil
	}
	g.instances = append(g.instances, in)
	g.limitActions(len(g.instances))
	g.count(len(s.conditions))
	g.reachAll(s.effects, binding)
	g.eachEffect(s, binding, func(e *nestedEffect, binding []int32) { g.reachAll(e.literals, binding) })
}

func (g *grounder) reachAll(effects []pattern, binding []int32) {
	g.count(len(effects))
	for _, e := range effects {
		if !e.negated {
			g.intern(e, binding)
		}
	}
}
