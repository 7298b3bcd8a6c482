package pddl

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/regatta-solver/regatta/internal/ir"
)

const (
	domainText = `(define (domain d) ; a comment (
  (:requirements :typing :durative-actions)
  (:types car bike - vehicle place)
  (:constants home - place)
  (:predicates (at ?v - (either car bike) ?p - place) (open))
  (:functions (far ?a ?b - place) (delay) - number)
  (:action unlock :parameters () :precondition (not (open)) :effect (open))
  (:durative-action go
    :parameters (?v - vehicle ?a ?b - place)
    :duration (= ?duration (+ (/ (far ?a ?b) 4) delay))
    :condition (and (at start (and (at ?v ?a) (not (= ?a ?b)))) (over all (open)))
    :effect (and (at start (not (at ?v ?a))) (at end (at ?v ?b)))))`
	problemText = `(define (problem p) (:domain d)
  (:objects c - car start - place)
  (:init (at c start) (= (far start home) 2.5) (= (delay) 1e-1))
  (:goal (at c home))
  (:metric minimize (total-time)))`
)

func read(t testing.TB, domain, problem string) (*Problem, error) {
	d, err := ReadDomain(t.Context(), strings.NewReader(domain), "d")
	if err != nil {
		return nil, err
	}
	return ReadProblem(t.Context(), strings.NewReader(problem), "p", d)
}

func TestReadsWhatIsWritten(t *testing.T) {
	for name, respell := range map[string]func(string) string{
		"as it is":    func(s string) string { return s },
		"upper case":  strings.ToUpper,
		"CRLF":        strings.NewReplacer("\n", "\r\n").Replace,
		"CR":          strings.NewReplacer("\n", "\r").Replace,
		"glued types": strings.NewReplacer(" - ", " -").Replace,
		"odd spaces":  func(s string) string { return "\ufeff" + strings.ReplaceAll(s, " ", "\u00a0\t") + "\x1a" },
	} {
		p, err := read(t, respell(domainText), respell(problemText))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		travel := p.Domain.Actions[1]
		want := []Literal{
			{Atom{"at", []string{"?v", "?a"}}, false, AtStart},
			{Atom{Equality, []string{"?a", "?b"}}, true, AtStart},
			{Atom{"open", nil}, false, OverAll},
			{Atom{"at", []string{"?v", "?a"}}, true, AtStart},
			{Atom{"at", []string{"?v", "?b"}}, false, AtEnd},
		}
		var got []Literal
		for _, c := range travel.Conditions {
			got = append(got, c.Literal)
		}
		if diff := cmp.Diff(want, append(got, travel.Effects[0].Literals...)); diff != "" || travel.Line != 8 {
			t.Errorf("%s: line %d, %s", name, travel.Line, diff)
		}
		duration := p.Evaluate(travel.Duration, func(a Atom) Atom { return Atom{a.Name, []string{"start", "home"}[:len(a.Args)]} })
		if duration.Cmp(big.NewRat(725, 1000)) != 0 || !p.IsA("c", []string{"vehicle"}) || p.IsA("home", []string{"vehicle"}) {
			t.Errorf("%s: the duration is %v, and the types %v", name, duration, p.types)
		}
	}
}

const (
	adlDomain = `(define (domain d) (:predicates (p ?x) (q ?x)) (:functions (total-cost) - number)
  (:action a :parameters (?x) :precondition (not (imply (p ?x) (forall (?x) (and (q ?x) (or (p ?x))))))
    :effect (and (increase (total-cost) 2) (when (p ?x) (forall (?y) (not (q ?y))))))
  (:durative-action b :duration (= ?duration 1) :condition (forall (?x) (and (at start (p ?x)) (at end (q ?x))))
    :effect (forall (?x) (when (at start (p ?x)) (at end (when (q ?x) (increase total-cost ?duration)))))))`
	adlProblem = `(define (problem p) (:objects o) (:metric minimize total-cost) (:metric minimize total-cost)
  (:init (at 2.5 (not (p o))) (at 1 (and (p o) (q o))) (= (total-cost) 7)) (:goal (exists (?x) (p ?x))))`
)

func show(formulas []Formula) (text string) {
	for _, f := range formulas {
		if f.IsLiteral() {
			text += fmt.Sprintf(" %s%v@%d", map[bool]string{true: "-"}[f.Negated], f.Atom, f.When)
			continue
		}
		text += fmt.Sprintf(" [%s%v%s]", map[bool]string{true: "any", false: "all"}[f.Any], f.Variables, show(f.Parts))
	}
	return text
}

func TestReadsFormulasCostsAndTimedLiterals(t *testing.T) {
	p, err := read(t, adlDomain, adlProblem)
	if err != nil {
		t.Fatal(err)
	}
	a, b := p.Domain.Actions[0], p.Domain.Actions[1]
	for _, c := range [][2]string{
		{show(a.Conditions), " (p ?x)@0 [any[{?x' [object]}] -(q ?x')@0 -(p ?x')@0]"},
		{show(b.Conditions), " [all[{?x [object]}] (p ?x)@0] [all[{?x [object]}] (q ?x)@2]"},
		{show(a.Effects[2].Conditions) + fmt.Sprint(a.Effects[2].Variables, a.Effects[0].Costs[0].Number), " (p ?x)@0[{?y [object]}] 2/1"},
		{show(b.Effects[3].Conditions) + fmt.Sprint(b.Effects[3].Variables, b.Effects[3].Costs[0].Number), " (p ?x)@0 (q ?x)@2[{?x [object]}] 1/1"},
		{fmt.Sprint(len(p.Timed), p.Timed[2].Time, p.Timed[2].Negated, p.InitialCost), "3 5/2 true 7/1"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestRefusesByNameAndLine(t *testing.T) {
	for _, c := range []struct {
		old, new, want string
		unsupported    bool
	}{
		{":effect (open)", ":effect (increase (delay) 1)", "d:7: numeric fluents (increase)", true},
		{":effect (open)", ":effect (decrease (total-cost) 1)", "d:7: numeric fluents (decrease)", true},
		{":effect (open)", ":effect (increase (total-cost) (total-cost))", "d:7: numeric fluents (total-cost in", true},
		{"(at end (at ?v ?b))", "(increase (total-cost) (* #t 2))", "d:12: continuous effects", true},
		{"(not (open))", "(< (total-cost) 5)", "d:7: numeric fluents (<)", true},
		{"(not (open))", "(= total-cost 5)", "d:7: numeric fluents (=)", true},
		{"(not (open))", "(forall (?p - place) (preference a (open)))", "d:7: preferences", true},
		{"(over all (open))", "(preference a (over all (open)))", "d:11: preferences", true},
		{":effect (open)", ":effect (or (open) (open))", "d:7: expected a fact or (not FACT), but found (or", false},
		{":effect (open)", ":effect (when (open) (open) (open))", "d:7: when takes two parts, but has 3", false},
		{":effect (open)", ":effect (increase (total-cost))", "d:7: expected (increase (total-cost) VALUE)", false},
		{"(not (open))", "(when (open) (open))", "d:7: when belongs in an effect", false},
		{"(not (open))", "(exists ?p (open))", "d:7: expected (exists (?x - type) ...)", false},
		{"(not (open))", "(and (exists (?v - car) (open)) (at ?v home))", "d:7: ?v is not a parameter", false},
		{"(at end (at ?v ?b))", "(when (at end (open)) (at start (open)))", "d:12: (open ...) happens at the start", false},
		{"(at end (at ?v ?b))", "(when (open) (at end (open)))", "d:12: (open ...) needs a time", false},
		{"(not (open))", "(= (delay) 1)", "d:7: numeric fluents (=)", true},
		{"(over all (open))", "(over all (> (delay) 1))", "d:11: numeric fluents (>)", true},
		{"(= ?duration", "(<= ?duration", "d:10: duration inequalities", true},
		{"(:constants", "(:derived (open) (open)) (:constants", "d:4: derived predicates", true},
		{"- number", "- place", "d:6: object fluents", true},
		{"(:init", "(:init (at 10 (= (delay) 2))", "p:3: numeric fluents (=)", true},
		{"(:init", "(:init (at -1 (open))", "p:3: the time of a timed initial literal", false},
		{"(:init", "(:init (at 1 (open)) (at 1.0 (not (open)))", "p:3: (open) is both true and false at time 1", false},
		{"minimize (total-time)", "minimize (delay)", "p:5: metrics other than", true},
		{"minimize", "maximize", "p:5: metrics other than", true},
		{"(:goal", "(:constraints (and)) (:goal", "p:4: trajectory constraints", true},
		{"(over all (open))", "(open)", "d:11: (open ...) needs a time", false},
		{"(at end (at ?v ?b))", "(over all (at ?v ?b))", "d:12: (over ...) needs a time", false},
		{":effect (open)", ":effect (at end (open))", "d:7: at end belongs", false},
		{":effect (open)", ":effect (shut)", `d:7: the predicate "shut" is not declared`, false},
		{":effect (open)", ":effect (open home)", "d:7: open takes 0 arguments, but has 1", false},
		{":effect (open)", ":effects (open)", `d:7: ":effects" is not a part`, false},
		{"(at ?v ?b)", "(at ?v ?c)", "d:12: ?c is not a parameter", false},
		{"?v - vehicle", "?v - boat", "d:9: the type boat of ?v is not declared", false},
		{"action go", "action unlock", "d:8: the action unlock is declared twice", false},
		{"(at ?v ?b)))))", "(at ?v ?b))))", "d:1: (define ...) is never closed", false},
		{"(at ?v ?b)))))", "(at ?v ?b))))))", "d:12: this ) closes nothing", false},
		{"(:domain d)", "(:domain e)", "p:1: the problem is for the domain e", false},
		{"(domain d)", "(problem d)", "d:1: this is a problem, not a domain", false},
		{"(at c home)", "(at c work)", `p:4: "work" is not a declared object`, false},
		{"(at c home)", "(at home c)", "p:4: home is of type place, but at takes car or bike", false},
		{"(at c home)", "(at c home) (open)", "p:4: :goal takes one condition", false},
		{"(:goal", "(:goal (open)) (:goal", "p:4: :goal is given twice", false},
		{"(:goal (at c home))", "", "p: the problem has no :goal", false},
		{"2.5", "2,5", "p:3: the value of (far start home) must be a number", false},
		{"(:init", "(:init (= delay 2)", "p:3: (delay) is given two values", false},
		{"(:init", "(:init (not (at c start))", "p:3: (at c start) is both true and false", false},
		{"(:init", "(:init " + strings.Repeat("(", 1000), "p:3: parentheses are nested", false},
	} {
		_, err := read(t, strings.Replace(domainText, c.old, c.new, 1), strings.Replace(problemText, c.old, c.new, 1))
		got, ok := errors.AsType[*ir.Error](err)
		if !ok || !strings.HasPrefix(got.Error(), c.want) || got.Unsupported != c.unsupported {
			t.Errorf("%.50s: got %v, want %s", c.new, err, c.want)
		}
	}
}

func TestReadPlan(t *testing.T) {
	for text, want := range map[string]string{
		"0: (A b) [1]\r\n; note\r\n1.5:(c)":                         "[{(a b) 0/1 1/1 1} {(c) 3/2 <nil> 3}]",
		"(a)\n(b c) ; cost 2":                                       "[{(a) <nil> <nil> 1} {(b c) <nil> <nil> 2}]",
		`{"plan":[{"start":5E-1,"action":"(a b)","duration":2E0}]}`: "[{(a b) 1/2 2/1 0}]",
		`{"plan":[{"start":0.5,"action":"(a b)","duration":2}]}`:    "[{(a b) 1/2 2/1 0}]",
		"; nothing to do":                                           "[]",
		`{"plan":null}`:                                             "plan: the answer has no plan",
		"0: (a)\n(b)":                                               "plan:2: give every action a start, or none",
		"0: (a) [x]":                                                "plan:1: expected a duration such as [2.5]",
		"0,5: (a)":                                                  `plan:1: expected START: (ACTION ARGUMENTS) [DURATION], but found "0,5"`,
	} {
		steps, err := ReadPlan(t.Context(), strings.NewReader(text), "plan")
		got := fmt.Sprint(steps)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

// FuzzRead wants a placed error or else, since case and line ends do not matter,
// the same actions, goal, timed literals and metric from the text with those changed.
func FuzzRead(f *testing.F) {
	f.Add(domainText, problemText, "0: (go c start home) [0.725]")
	f.Add(adlDomain, adlProblem, "(a o)\n(b)")
	f.Add("(define (domain d) (:predicates (p)) (:action a :effect (p)))", "(define (problem p) (:goal (p)))", `{"plan":[{"start":0,"action":"(a)"}]}`)
	f.Fuzz(func(t *testing.T, domain, problem, plan string) {
		_, planErr := ReadPlan(t.Context(), strings.NewReader(plan), "plan")
		p, err := read(t, domain, problem)
		for _, err := range []error{err, planErr} {
			if placed, ok := errors.AsType[*ir.Error](err); err != nil && (!ok || placed.Source == "") {
				t.Fatalf("an error without a place: %v", err)
			}
		}
		if err != nil || strings.ContainsFunc(domain+problem, func(r rune) bool { return r > '~' || r < '\t' || r == '\r' }) {
			return
		}
		respell := func(s string) string { return strings.ReplaceAll(strings.ToUpper(s), "\n", "\r\n") }
		again, err := read(t, respell(domain), respell(problem))
		if err != nil {
			t.Fatal(err)
		}
		sameNumber := cmp.Comparer(func(a, b *big.Rat) bool { return a == b || a != nil && b != nil && a.Cmp(b) == 0 })
		diff := cmp.Diff(p.Domain.Actions, again.Domain.Actions, sameNumber) + cmp.Diff(p.Goal, again.Goal)
		diff += cmp.Diff(p.Timed, again.Timed, sameNumber) + cmp.Diff(p.InitialCost, again.InitialCost, sameNumber)
		if diff != "" {
			t.Fatal(diff)
		}
	})
}
