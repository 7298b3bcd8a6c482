package validate

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// literal is a ground condition or effect.
type literal struct {
	fact    string
	negated bool
	when    pddl.Moment
}

func (l literal) String() string {
	if l.negated {
		return "(not " + l.fact + ")"
	}
	return l.fact
}

// formula is a ground condition: a literal if that has a fact, and else all or any of its parts.
type formula struct {
	literal
	any   bool
	parts []formula
	// settled says that nothing changes the literal's fact, and value whether that is true.
	settled, value bool
}

// evaluate judges the formula by its literals, or by their settled values.
func (f *formula) evaluate(holds func(literal) bool) bool {
	switch {
	case f.settled:
		return f.value != f.negated
	case f.fact != "":
		return holds(f.literal)
	}
	for i := range f.parts {
		if f.parts[i].evaluate(holds) == f.any {
			return f.any
		}
	}
	return !f.any
}

// mentions appends the literals that may change.
func (f *formula) mentions(list []literal) []literal {
	if f.fact != "" && !f.settled {
		return append(list, f.literal)
	}
	for i := range f.parts {
		list = f.parts[i].mentions(list)
	}
	return list
}

// mostShown is how many parts of a formula a message shows.
const mostShown = 4

func (f *formula) String() string {
	if f.fact != "" {
		return f.literal.String()
	}
	words := []string{"and"}
	if f.any {
		words[0] = "or"
	}
	for i := range min(len(f.parts), mostShown) {
		words = append(words, f.parts[i].String())
	}
	if len(f.parts) > mostShown {
		words = append(words, "...")
	}
	return "(" + strings.Join(words, " ") + ")"
}

// unmet returns a condition of that moment that does not hold, or nil. Of a conjunction, it returns a part.
func unmet(conditions []formula, when pddl.Moment, holds func(literal) bool) *formula {
	for i := range conditions {
		switch c := &conditions[i]; {
		case c.when != when || c.evaluate(holds):
		case c.fact == "" && !c.any:
			return unmet(c.parts, when, holds)
		default:
			return c
		}
	}
	return nil
}

// binding is the object of each parameter.
type binding map[string]string

func (b binding) fill(a pddl.Atom) pddl.Atom {
	a.Args = slices.Clone(a.Args)
	for i, arg := range a.Args {
		if object, isParameter := b[arg]; isParameter {
			a.Args[i] = object
		}
	}
	return a
}

func (b binding) literal(l pddl.Literal) literal {
	return literal{b.fill(l.Atom).String(), l.Negated, l.When}
}

// world is a problem, ready to have objects put into its formulas.
type world struct {
	*pddl.Problem
	initial state
	changes map[string]bool // by predicate
	goal    []formula
	objects map[string][]string // by their types
	// room is how many more choices of objects the quantifiers may make. Below 0, formulas are incomplete.
	room int
}

// maxChoices limits the choices of objects for all the quantifiers in a plan's steps and in the goal.
const maxChoices = 5_000_000

func newWorld(p *pddl.Problem) *world {
	w := &world{Problem: p, initial: initialState(p), changes: map[string]bool{}, objects: map[string][]string{}, room: maxChoices}
	for _, a := range p.Domain.Actions {
		for _, e := range a.Effects {
			for _, l := range e.Literals {
				w.changes[l.Name] = true
			}
		}
	}
	for _, l := range p.Timed {
		w.changes[l.Name] = true
	}
	w.goal = w.formulas(nil, p.Goal, binding{})
	return w
}

// each calls visit with b extended by each choice of objects for the variables.
func (w *world) each(variables []pddl.Parameter, b binding, visit func()) {
	if len(variables) == 0 {
		visit()
		return
	}
	hidden := b[variables[0].Name] // the condition of an effect may reuse the name of the effect's variable
	defer func() { b[variables[0].Name] = hidden }()
	for _, object := range w.objectsOf(variables[0].Types) {
		w.room--
		if w.room < 0 {
			return
		}
		b[variables[0].Name] = object
		w.each(variables[1:], b, visit)
	}
}

func (w *world) objectsOf(types []string) []string {
	key := strings.Join(types, " ")
	if _, known := w.objects[key]; !known {
		w.objects[key] = w.ObjectsOf(types)
	}
	return w.objects[key]
}

// formulas appends the ground forms of the conditions.
func (w *world) formulas(list []formula, conditions []pddl.Formula, b binding) []formula {
	for _, c := range conditions {
		f := formula{literal: literal{when: c.When}, any: c.Any}
		switch {
		case !c.IsLiteral():
			w.each(c.Variables, b, func() { f.parts = w.formulas(f.parts, c.Parts, b) })
		case c.Name == pddl.Equality:
			objects := b.fill(c.Atom).Args
			f.literal, f.settled, f.value = b.literal(c.Literal), true, objects[0] == objects[1]
		default:
			f.literal = b.literal(c.Literal)
			f.settled, f.value = !w.changes[c.Name], w.initial[f.fact]
		}
		list = append(list, f)
	}
	return list
}
