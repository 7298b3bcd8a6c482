package ground

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

func read(t *testing.T, domain, problem string) *pddl.Problem {
	t.Helper()
	d, err := pddl.ReadDomain(t.Context(), strings.NewReader("(define (domain d) "+domain+")"), "d")
	if err != nil {
		t.Fatal(err)
	}
	p, err := pddl.ReadProblem(t.Context(), strings.NewReader("(define (problem p) "+problem+")"), "p", d)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestKeepsOnlyReachableRelevantActions(t *testing.T) {
	p := read(t, `(:predicates (at ?x) (road ?x ?y) (sang ?x) (done))
		(:action go :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y)) :effect (and (not (at ?x)) (at ?y)))
		(:action sing :parameters (?x) :precondition (at ?x) :effect (sang ?x))
		(:action straddle :parameters (?x ?y) :precondition (and (at ?x) (at ?y) (not (= ?x ?y))) :effect (done))
		(:action finish :parameters (?x) :precondition (and (at ?x) (not (road ?x ?x))) :effect (done))`,
		"(:objects a b c) (:init (at a) (road a a) (road a b) (road c a)) (:goal (done))")
	r, err := Ground(t.Context(), p, pddl.Standard)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, a := range r.Plans.Task.Actions {
		names = append(names, a.Name)
	}
	if !slices.Equal(names, []string{"(go a b)", "(finish b)"}) {
		t.Errorf("got %v", names)
	}
}

func TestRefusesTooManyActions(t *testing.T) {
	p := read(t, "(:predicates (p))\n(:action a :parameters (?a ?b ?c ?d ?e ?f ?g ?h ?i ?j ?k ?l) :effect (p))",
		"(:objects a b c d e f g h i j) (:goal (p))")
	_, err := Ground(t.Context(), p, pddl.Standard)
	if err == nil || !strings.HasPrefix(err.Error(), "d:2: the problem is too large: grounding passes its limit of 300000 actions") {
		t.Errorf("got %v", err)
	}
}

func TestRefusesWhatCannotBeCompiled(t *testing.T) {
	const predicates = "(:predicates (p ?x) (q ?x) (r ?x ?y) (done)) (:action set :parameters (?x ?y) :effect (and (p ?x) (q ?x) (r ?x ?y)))\n"
	for action, want := range map[string]string{
		":effect (and (done) (increase (total-cost) -1))":                                "the cost of (a) is -1; negative costs",
		":effect (forall (?x) (when (p ?x) (and (done) (increase (total-cost) 1))))":     "limit of 1024 cases of conditional effects that have a cost",
		":effect (when (forall (?x) (or (p ?x) (q ?x))) (done))":                         "limit of 10000 ways to meet one condition at the action a",
		":precondition (exists (?x) (forall (?y) (or (p ?y) (r ?x ?y)))) :effect (done)": "limit of 10000 ways to meet one condition",
		":effect (forall (?a ?b ?c ?d ?e ?f ?g) (r ?a ?b))":                              "limit of 10000000 conditions and effects",
	} {
		p := read(t, predicates+"(:action a "+action+")", "(:objects a b c d e f g h i j k l m n) (:goal (done)) (:metric minimize (total-cost))")
		_, err := Ground(t.Context(), p, pddl.Standard)
		if err == nil || !strings.HasPrefix(err.Error(), "d:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", action, err)
		}
	}
}

// randomLifted has schemas over three parameters. The predicates s and = never change.
func randomLifted(random *rand.Rand) (domain, problem string) {
	pick := func(words string) string { return strings.Fields(words)[random.IntN(len(strings.Fields(words)))] }
	atoms := func(count int, predicates, terms, format string) (text string) {
		for range count {
			text += fmt.Sprintf(format, fmt.Sprintf("(%s %s %s)", pick(predicates), pick(terms), pick(terms)))
		}
		return text
	}
	const terms = "?x ?y ?z ?x ?y ?z a"
	domain = "(:types u - t) (:constants a - u) (:predicates (p ?x ?y) (q ?x ?y) (s ?x ?y))"
	for i := range 3 {
		conditions := atoms(random.IntN(4), "p q s p q s =", terms, "%s") + atoms(random.IntN(2), "s =", terms, "(not %s)")
		domain += fmt.Sprintf("(:action a%d :parameters (?x - t ?y - u ?z) :precondition (and %s) :effect %s)", i, conditions, atoms(1, "p q", terms, "%s"))
	}
	return domain, "(:objects b - u c - t d) (:goal (and)) (:init " + atoms(12, "p q s s", "a b c d", "%s") + ")"
}

// reachByEnumeration tries every binding of every schema until nothing is new.
func reachByEnumeration(p *pddl.Problem) (instances []string) {
	facts := map[string]bool{"(= a a)": true, "(= b b)": true, "(= c c)": true, "(= d d)": true}
	for _, atom := range p.Init {
		facts[atom.String()] = true
	}
	for known := 0; known < len(facts); {
		known, instances = len(facts), nil
		for _, a := range p.Domain.Actions {
			for i := range 3 * 2 * 4 {
				x, y, z := p.Objects[i%3], p.Objects[i/3%2], p.Objects[i/6]
				fill := func(l pddl.Literal) string { return strings.NewReplacer("?x", x, "?y", y, "?z", z).Replace(l.String()) }
				if !slices.ContainsFunc(a.Conditions, func(c pddl.Formula) bool { return facts[fill(c.Literal)] == c.Negated }) {
					instances = append(instances, fmt.Sprint(a.Name, []int{i % 3, i / 3 % 2, i / 6}))
					facts[fill(a.Effects[0].Literals[0])] = true
				}
			}
		}
	}
	return instances
}

func TestJoinsFindEachReachableInstanceOnce(t *testing.T) {
	for seed := range uint64(200) {
		domain, problem := randomLifted(rand.New(rand.NewPCG(seed, 0)))
		p := read(t, domain, problem)
		g := newGrounder(t.Context(), p, pddl.Standard)
		g.reach()
		var got []string
		for _, in := range g.instances {
			got = append(got, fmt.Sprint(in.schema.Name, in.binding))
		}
		want := reachByEnumeration(p)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v\n%s\n%s", seed, got, want, domain, problem)
		}
	}
}

// countdown is a context that ends after so many looks.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Each phase leaves its work incomplete when the context ends, and nothing may rely on that work.
func TestEndingAtAnyLookGivesOnlyTheError(t *testing.T) {
	p := read(t, `(:predicates (at ?x) (lit) (seen ?x) (done))
		(:durative-action go :parameters (?x ?y) :duration (= ?duration 3) :condition (at start (at ?x))
			:effect (and (at start (not (at ?x))) (at end (at ?y))))
		(:durative-action look :parameters (?x) :duration (= ?duration 2) :condition (and (at start (at ?x)) (at end (lit)))
			:effect (at end (seen ?x)))
		(:action light :effect (and (lit) (forall (?x) (when (and (seen ?x) (done)) (not (done))))))`,
		"(:objects a b c d e f g h i j) (:init (at a)) (:goal (and (seen b) (or (seen c) (seen d))))")
	for looks := 0; ; looks++ {
		r, err := Ground(&countdown{t.Context(), looks}, p, pddl.Standard)
		if errors.Is(err, context.Canceled) {
			continue
		}
		if err != nil || r.Unsolvable || r.Plans.Task == nil || r.Bounds.Task == nil || looks < 50 {
			t.Errorf("after %d looks: got %+v, %v", looks, r, err)
		}
		return
	}
}
