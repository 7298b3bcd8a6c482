package plantest

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// An ADL problem has so many predicates of one argument, and two objects. A fact is a bit.
const predicates = 4

type facts uint8

func factOf(predicate, object int) facts { return 1 << (2*predicate + object) }

// ADL is a random problem with formulas and conditional effects, as PDDL and as its meaning.
type ADL struct {
	Domain, Problem string

	Shape
	random  *rand.Rand
	init    facts
	goal    test
	actions []groundAction
	timed   map[int]change // by tick
}

// Shape says what an ADL problem has.
type Shape struct {
	Costs, Durative, Timed bool
	// Wide adds an action of no use, with so many conditional effects that grounding keeps them.
	Wide bool
}

// ticksPerUnit is how finely the brute force cuts time if there are durations.
const ticksPerUnit = 4

// test is a ground formula.
type test struct {
	holds   func(facts) bool
	mention facts
}

type change struct{ add, del facts }

// groundEffect has conditions at start, over all and at end, and changes at start and at end.
type groundEffect struct {
	conditions [3]test
	changes    [3]change
	cost       int
}

// groundAction's first effect has its own conditions.
type groundAction struct {
	name    string
	ticks   int // 0 for a plain action
	effects []groundEffect
}

// binding has the objects of ?x and ?y.
type binding [2]int

// lifted is a text, and what it means under a binding.
type lifted[T any] struct {
	text   string
	ground func(binding) T
}

// RandomADL returns a problem of that shape.
func RandomADL(seed uint64, shape Shape) *ADL {
	p := &ADL{Shape: shape, random: rand.New(rand.NewPCG(seed, 2)), timed: map[int]change{}}
	p.Domain = `(define (domain d) (:requirements :adl :durative-actions :timed-initial-literals :action-costs) (:types thing spare)
(:constants o0 o1 - thing) (:predicates (p0 ?x - thing) (p1 ?x - thing) (p2 ?x - thing) (p3 ?x - thing) (on ?s - spare)) (:functions (total-cost))
(:action clear :parameters () :precondition (and) :effect (forall (?s - spare) (when (on ?s) (not (on ?s)))))`
	for i := range 3 + p.random.IntN(2) {
		p.addAction(fmt.Sprint("a", i), shape.Durative && (i == 0 || p.random.IntN(5) > 0))
	}
	p.Domain += ")"
	spares, init := "s", p.initialState()
	for i := 0; i < 11 && shape.Wide; i++ {
		spares, init = fmt.Sprintf("%s s%d", spares, i), fmt.Sprintf("%s (on s%d)", init, i)
	}
	goal := p.formula(0, 0)
	for range 1 + p.random.IntN(2) {
		goal = p.connect("and", goal, p.formula(p.random.IntN(2), 0))
	}
	metric := map[bool]string{false: "total-time", true: "total-cost"}[shape.Costs]
	p.goal = goal.ground(binding{})
	p.Problem = fmt.Sprintf("(define (problem p) (:domain d) (:objects %s - spare) (:init%s) (:goal %s) (:metric minimize (%s)))", spares, init, goal.text, metric)
	return p
}

func (p *ADL) initialState() (text string) {
	text = " (= (total-cost) 0)"
	for range 3 {
		fact := p.fact(0)
		text, p.init = text+" "+fact.text, p.init|fact.ground(binding{})
	}
	for time := 1; time <= 3 && p.Timed; time += 1 + p.random.IntN(2) {
		literal := p.literal(0)
		text, p.timed[time*ticksPerUnit] = fmt.Sprintf("%s (at %d %s)", text, time, literal.text), literal.ground(binding{})
	}
	return text
}

// fact draws an atom in which so many variables may stand.
func (p *ADL) fact(variables int) lifted[facts] {
	predicate, object := p.random.IntN(predicates), p.random.IntN(2)
	if variables == 0 || p.random.IntN(5) == 0 {
		return lifted[facts]{fmt.Sprintf("(p%d o%d)", predicate, object), func(binding) facts { return factOf(predicate, object) }}
	}
	v := p.random.IntN(variables)
	return lifted[facts]{fmt.Sprintf("(p%d ?%c)", predicate, 'x'+v), func(b binding) facts { return factOf(predicate, b[v]) }}
}

func (p *ADL) literal(variables int) lifted[change] {
	fact := p.fact(variables)
	if p.random.IntN(5) < 2 {
		return lifted[change]{"(not " + fact.text + ")", func(b binding) change { return change{del: fact.ground(b)} }}
	}
	return lifted[change]{fact.text, func(b binding) change { return change{add: fact.ground(b)} }}
}

func (p *ADL) formula(depth, variables int) lifted[test] {
	switch kind := p.random.IntN(6); {
	case depth == 0 && kind > 1:
		fact := p.fact(variables)
		return lifted[test]{fact.text, func(b binding) test {
			bit := fact.ground(b)
			return test{func(s facts) bool { return s&bit != 0 }, bit}
		}}
	case depth == 0 || kind == 0:
		f := p.formula(max(depth-1, 0), variables)
		return lifted[test]{"(not " + f.text + ")", func(b binding) test { return combine("imply", f.ground(b), always(false)) }}
	case kind > 3:
		v := p.random.IntN(min(variables+1, 2)) // which may hide another
		f := p.formula(depth-1, max(variables, v+1))
		return lifted[test]{fmt.Sprintf("(%s (?%c - thing) %s)", []string{"forall", "exists"}[kind-4], 'x'+v, f.text), func(b binding) test {
			other := b
			b[v], other[v] = 0, 1
			return combine([]string{"and", "or"}[kind-4], f.ground(b), f.ground(other))
		}}
	default:
		return p.connect([]string{"and", "or", "imply"}[kind-1], p.formula(depth-1, variables), p.formula(depth-1, variables))
	}
}

func (p *ADL) connect(word string, f, g lifted[test]) lifted[test] {
	return lifted[test]{fmt.Sprintf("(%s %s %s)", word, f.text, g.text), func(b binding) test { return combine(word, f.ground(b), g.ground(b)) }}
}

func always(truth bool) test { return test{holds: func(facts) bool { return truth }} }

func combine(word string, f, g test) test {
	holds := map[string]func(facts) bool{
		"and":   func(s facts) bool { return f.holds(s) && g.holds(s) },
		"or":    func(s facts) bool { return f.holds(s) || g.holds(s) },
		"imply": func(s facts) bool { return !f.holds(s) || g.holds(s) },
	}
	return test{holds[word], f.mention | g.mention}
}

// effect draws conditions, and changes that are no earlier. It returns their texts apart.
func (p *ADL) effect(durative bool, variables int, isOwn bool) (condition string, effect lifted[groundEffect]) {
	at := func(moment int, text string) string {
		if !durative {
			return " " + text
		}
		return fmt.Sprintf(" (%s %s)", []string{"at start", "over all", "at end"}[moment], text)
	}
	var parts []func(binding, *groundEffect)
	moments, latest := map[bool]int{false: 1, true: 3}[durative], 0
	for moment := range moments {
		if p.random.IntN(moments+2) > 1+moments/3 && moment > 0 || p.random.IntN(5) == 0 {
			continue
		}
		f := p.formula(p.random.IntN(3), variables)
		condition, latest = condition+at(moment, f.text), moment
		parts = append(parts, func(b binding, e *groundEffect) { e.conditions[moment] = f.ground(b) })
	}
	for range 1 + p.random.IntN(2) {
		literal, moment := p.literal(variables), (moments-1)*p.random.IntN(2)
		if latest > 0 && !isOwn {
			moment = 2
		}
		effect.text += at(moment, literal.text)
		parts = append(parts, func(b binding, e *groundEffect) {
			c := literal.ground(b)
			e.changes[moment] = change{e.changes[moment].add | c.add, e.changes[moment].del | c.del}
		})
	}
	cost := 0
	if p.Costs && (isOwn || p.random.IntN(4) == 0) {
		cost = p.random.IntN(4)
		effect.text += at(moments-1, fmt.Sprintf("(increase (total-cost) %v)", float64(cost)/2))
	}
	effect.ground = func(b binding) groundEffect {
		e := groundEffect{conditions: [3]test{always(true), always(true), always(true)}, cost: cost}
		for _, part := range parts {
			part(b, &e)
		}
		return e
	}
	return "(and" + condition + ")", effect
}

func (p *ADL) addAction(name string, durative bool) {
	precondition, own := p.effect(durative, 1, true)
	texts, ground := []string{own.text}, make([]groundAction, 2)
	for x := range ground {
		ground[x] = groundAction{name: fmt.Sprintf("(%s o%d)", name, x), effects: []groundEffect{own.ground(binding{x})}}
	}
	for range p.random.IntN(3) {
		variables := 1 + p.random.IntN(2)
		condition, e := p.effect(durative, variables, false)
		text := fmt.Sprintf("(when %s (and%s))", condition, e.text)
		if variables == 2 {
			text = "(forall (?y - thing) " + text + ")"
		}
		texts = append(texts, text)
		for i := range 2 * variables {
			ground[i%2].effects = append(ground[i%2].effects, e.ground(binding{i % 2, i / 2}))
		}
	}
	head := fmt.Sprintf(":action %s :parameters (?x - thing) :precondition", name)
	if durative {
		duration := 1 + p.random.IntN(2)
		ground[0].ticks, ground[1].ticks = duration*ticksPerUnit, duration*ticksPerUnit
		head = fmt.Sprintf(":durative-action %s :parameters (?x - thing) :duration (= ?duration %d) :condition", name, duration)
	}
	p.Domain += fmt.Sprintf("\n(%s %s :effect (and%s))", head, precondition, strings.Join(texts, " "))
	p.actions = append(p.actions, ground...)
}
