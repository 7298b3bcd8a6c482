package planning_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// facts is a set of the facts f0, f1, ... of a toy.
type facts uint16

// literals is the facts that are required or made true, and false.
type literals struct{ yes, no facts }

// toyAction has conditions at start, over all and at end, and effects at start and at end.
type toyAction struct {
	ticks       int // 0 for a plain action, which has only the first conditions and effects
	conditions  [3]literals
	early, late literals
}

// toy is a small propositional problem.
type toy struct {
	facts        int
	ticksPerUnit int
	actions      []toyAction
	timed        []toyAction // in order of time: literals that happen after so many ticks
	init         facts
	goal         literals
}

func (t *toy) someFacts(random *rand.Rand, chance float64) (set facts) {
	for f := range t.facts {
		if random.Float64()*float64(t.facts) < chance {
			set |= 1 << f
		}
	}
	return set
}

// randomToy returns a problem of one of two shapes. In the first anything goes. In
// the second, actions move machines between places and use up what others supply,
// which makes long plans in which actions repeat.
func randomToy(random *rand.Rand) *toy {
	t := &toy{facts: 5 + random.IntN(6), ticksPerUnit: []int{1, 1, 2, 4}[random.IntN(4)]}
	longest, machines := []int{0, 2, 3, 5}[random.IntN(4)], random.IntN(4) > 0
	if machines {
		t.facts = 10
	}
	for range 5 + random.IntN(8) {
		a := t.wildAction(random)
		if machines {
			a = t.machineAction(random)
		}
		if longest > 0 && random.IntN(8) > 0 {
			a.ticks = 1 + random.IntN(longest)
		} else {
			a.makePlain()
		}
		t.actions = append(t.actions, a)
	}
	t.init, t.goal.yes = t.someFacts(random, 3), t.someFacts(random, 2.5)
	if machines {
		t.init = t.init&products | 1 | 1<<3
		t.goal.yes = products &^ t.someFacts(random, 2)
	}
	t.goal.no = t.someFacts(random, 0.5) &^ t.goal.yes
	return t
}

func (t *toy) wildAction(random *rand.Rand) (a toyAction) {
	some := func(yes, no float64) literals { return literals{t.someFacts(random, yes), t.someFacts(random, no)} }
	a.conditions = [3]literals{some(0.7, 0.3), some(0.3, 0.1), some(0.1, 0.05)}
	a.early, a.late = some(0.5, 0.7), some(1.2, 0.5)
	return a
}

// The facts of the second shape: f0 to f2 are the places of one machine, f3 and f4 of another.
const products facts = 0b11111_00000

func (t *toy) machineAction(random *rand.Rand) (a toyAction) {
	first, places := 0, 3
	if random.IntN(2) == 0 {
		first, places = 3, 2
	}
	from := random.IntN(places)
	here, there := facts(1)<<(first+from), facts(1)<<(first+(from+1)%places)
	product := func() facts { return 1 << (5 + random.IntN(5)) }
	if random.IntN(3) > 0 {
		a.conditions[0].yes, a.early.no, a.late.yes = here, here, there
	} else {
		a.conditions[1].yes = here
	}
	a.late.yes |= product()
	if random.IntN(2) == 0 {
		input := product()
		a.conditions[0].yes |= input
		a.early.no |= input
	}
	a.late.no = t.someFacts(random, 0.5) & products
	return a
}

func (a *toyAction) makePlain() {
	conditions := literals{a.conditions[0].yes | a.conditions[1].yes, a.conditions[0].no}
	*a = toyAction{conditions: [3]literals{conditions}, early: literals{a.early.yes | a.late.yes, a.early.no | a.late.no}}
}

func (l literals) text(format string) string {
	var text strings.Builder
	for f := range 16 {
		if l.yes>>f&1 != 0 {
			fmt.Fprintf(&text, format, fmt.Sprintf("(f%d)", f))
		}
		if l.no>>f&1 != 0 {
			fmt.Fprintf(&text, format, fmt.Sprintf("(not (f%d))", f))
		}
	}
	return text.String()
}

func (t *toy) pddl() (domain, problem string) {
	domain = "(define (domain toy) (:predicates" + literals{yes: 1<<t.facts - 1}.text(" %s") + ")\n"
	for i, a := range t.actions {
		c := a.conditions
		if a.ticks == 0 {
			domain += fmt.Sprintf("(:action a%d :precondition (and%s) :effect (and%s))\n", i, c[0].text(" %s"), a.early.text(" %s"))
			continue
		}
		domain += fmt.Sprintf("(:durative-action a%d :duration (= ?duration (/ %d %d)) :condition (and%s%s%s) :effect (and%s%s))\n",
			i, a.ticks, t.ticksPerUnit, c[0].text(" (at start %s)"), c[1].text(" (over all %s)"), c[2].text(" (at end %s)"),
			a.early.text(" (at start %s)"), a.late.text(" (at end %s)"))
	}
	init := literals{yes: t.init}.text(" %s")
	for _, l := range t.timed {
		init += l.late.text(fmt.Sprintf(" (at %v %%s)", float64(l.ticks)/float64(t.ticksPerUnit)))
	}
	problem = fmt.Sprintf("(define (problem p) (:domain toy) (:init%s) (:goal (and%s)))", init, t.goal.text(" %s"))
	return domain + ")", problem
}
