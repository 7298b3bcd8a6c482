package ground

import (
	"context"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/pddl"
	"github.com/regatta-solver/regatta/internal/planner/task"
)

// attemptsBetweenPolls is how often grounding looks at its context.
const attemptsBetweenPolls = 1 << 14

// grounder finds the actions that could apply if nothing were ever deleted.
type grounder struct {
	ctx       context.Context
	problem   *pddl.Problem
	snaps     bool // actions may support each other while they run, and plain ones take no time
	objects   map[string]int32
	relations map[string]*relation
	schemas   []*schema

	facts     []fact
	initial   int // the facts of the initial state come first
	instances []instance

	key                          []byte
	attempts, nextPoll, literals int
	err                          error
}

// instance is a schema with an object for each parameter.
type instance struct {
	schema   *schema
	binding  []int32
	duration *big.Rat // nil if it takes no time
}

func newGrounder(ctx context.Context, p *pddl.Problem, model pddl.TimeModel) *grounder {
	g := &grounder{ctx: ctx, problem: p, snaps: model.UsesSnaps(p.Domain), objects: map[string]int32{}, relations: map[string]*relation{}}
	for o, name := range p.Objects {
		g.objects[name] = int32(o)
	}
	for _, a := range p.Domain.Actions {
		for _, e := range a.Effects {
			r := g.relation(e.Name)
			r.changes = true
			r.addedAtStart = r.addedAtStart || a.Duration != nil && e.When == pddl.AtStart && !e.Negated
		}
	}
	for a := range task.Until(ctx, len(p.Domain.Actions)) {
		s := g.newSchema(p.Domain.Actions[a])
		g.schemas = append(g.schemas, s)
		for i, c := range s.joined {
			c.relation.triggers = append(c.relation.triggers, trigger{s, i})
		}
	}
	for i := range task.Until(ctx, len(p.Init)) {
		atom := p.Init[i]
		g.intern(pattern{relation: g.relation(atom.Name), terms: g.terms(atom.Args, nil)}, nil)
	}
	g.initial, g.err = len(g.facts), ctx.Err()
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
	binding := slices.Repeat([]int32{unbound}, len(t.schema.Parameters))
	return &join{grounder: g, trigger: t, newest: newest, binding: binding, matched: make([]bool, len(t.schema.joined))}
}

// attempt counts a step of the search, and reports whether it may go on.
func (j *join) attempt() bool {
	j.attempts++
	switch {
	case j.err != nil:
	case j.attempts > MaxAttempts:
		j.refuse(j.schema, MaxAttempts, "attempts")
	case j.attempts >= j.nextPoll:
		j.err, j.nextPoll = j.ctx.Err(), j.attempts+attemptsBetweenPolls
	}
	return j.err == nil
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
	duration := g.durationOf(s, binding)
	if duration == nil {
		return
	}
	if g.snaps && s.Duration == nil {
		duration = nil
	}
	g.literals += len(s.conditions) + len(s.effects)
	g.nextPoll -= len(s.effects)
	switch {
	case len(g.instances) == MaxActions:
		g.refuse(s, MaxActions, "actions")
	case g.literals > MaxLiterals:
		g.refuse(s, MaxLiterals, "conditions and effects")
	}
	g.instances = append(g.instances, instance{s, slices.Clone(binding), duration})
	for _, e := range s.effects {
		if !e.negated {
			g.intern(e, binding)
		}
	}
}

// durationOf is nil where the duration is undefined, and so the action cannot apply.
func (g *grounder) durationOf(s *schema, binding []int32) *big.Rat {
	if s.Duration == nil {
		return big.NewRat(1, 1)
	}
	const attemptsPerEvaluation = 20 // it takes about as long as so many
	g.attempts += attemptsPerEvaluation
	return g.problem.Evaluate(s.Duration, func(function pddl.Atom) pddl.Atom {
		function.Args = slices.Clone(function.Args)
		for i, arg := range function.Args {
			if at := parameterIndex(s.Parameters, arg); at >= 0 {
				function.Args[i] = g.problem.Objects[binding[at]]
			}
		}
		return function
	})
}
