package pddl

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/source"
)

// place is where in an action a formula stands.
type place struct {
	untimed bool // in a durative action, outside any at or over
	negated bool
	when    Moment
}

// conditions appends the parts of a conjunction.
func (r *reader) conditions(list []Formula, n node, at place) []Formula {
	if !at.untimed {
		return join(Formula{Parts: list}, r.formula(n, at)).Parts
	}
	switch r.connective(n) {
	case "and":
		for _, item := range n.operands() {
			list = r.conditions(list, item, at)
		}
	case "forall":
		r.quantify(n, func(variables []Parameter, body node) {
			for _, part := range r.conditions(nil, body, at) {
				list = append(list, Formula{Literal: Literal{When: part.When}, Variables: variables, Parts: []Formula{part}})
			}
		})
	default:
		body := r.timed(n, &at, true)
		list = r.conditions(list, body, at)
	}
	return list
}

// timed reads (at start X), (at end X) or, for a condition, (over all X). It moves the place there, and returns X.
func (r *reader) timed(n node, at *place, isCondition bool) node {
	when, timed := momentOf(n)
	if !timed || when == OverAll && !isCondition {
		r.fail(n.line, "%v needs a time: at start, at end or, for a condition, over all", n)
	}
	*at = place{when: when}
	return n.items[2]
}

// formula reads a condition, and moves its negations down to the atoms.
func (r *reader) formula(n node, at place) Formula {
	f := Formula{Literal: Literal{When: at.when}}
	opposite := place{negated: !at.negated, when: at.when}
	switch head := r.connective(n); head {
	case "and", "or":
		f.Any = (head == "or") != at.negated
		for _, item := range n.operands() {
			f = join(f, r.formula(item, at))
		}
	case "imply":
		r.requireOperands(n, 2)
		f.Any = !at.negated
		f = join(f, r.formula(n.items[1], opposite))
		f = join(f, r.formula(n.items[2], at))
	case "forall", "exists":
		f.Any = (head == "exists") != at.negated
		r.quantify(n, func(variables []Parameter, body node) {
			f.Variables = variables
			f = join(f, r.formula(body, at))
		})
	case "not":
		r.requireOperands(n, 1)
		return r.formula(n.items[1], opposite)
	case "when":
		r.fail(n.line, "when belongs in an effect; a condition has (imply A B)")
	default:
		f.Atom, f.Negated = r.proposition(n), at.negated
	}
	return f
}

// join adds a part to a formula, or that part's own parts if it is of the same kind.
func join(f, part Formula) Formula {
	if !part.IsLiteral() && len(part.Variables) == 0 && (part.Any == f.Any || len(part.Parts) == 1) {
		for _, inner := range part.Parts {
			f = join(f, inner)
		}
		return f
	}
	f.Parts = append(f.Parts, part)
	return f
}

func (r *reader) requireOperands(n node, count int) {
	if len(n.items)-1 != count {
		r.fail(n.line, "%s takes %s, but has %d; join several with (and ...)", n.head(), []string{"one part", "two parts"}[count-1], len(n.items)-1)
	}
}

// quantify reads (QUANTIFIER (VARIABLES) BODY), and has the body read with the variables in scope.
func (r *reader) quantify(n node, read func(variables []Parameter, body node)) {
	r.requireOperands(n, 2)
	if !n.items[1].isList() {
		r.fail(n.line, "expected (%s (?x - type) ...), with the variables in parentheses", n.head())
	}
	outer, variables := r.scope, r.distinctParameters(n.items[1])
	r.scope = slices.Concat(outer, variables)
	for i := range variables {
		variables[i].Name = r.variable(variables[i].Name)
	}
	read(variables, n.items[2])
	r.scope = outer
}

// variable returns a name for a variable that differs from those of the ones it hides, or "" if it is not in scope.
func (r *reader) variable(written string) string {
	name := ""
	for _, p := range r.scope {
		switch {
		case p.Name != written:
		case name == "":
			name = written
		default:
			name += "'"
		}
	}
	return name
}

func momentOf(n node) (when Moment, timed bool) {
	if len(n.items) != 3 || !n.items[2].isList() {
		return 0, false
	}
	at := slices.Index([]string{"at start", "over all", "at end"}, n.head()+" "+n.items[1].word)
	return Moment(at), at >= 0
}

// connective returns the word that a formula or an effect starts with, or "" if that is
// a predicate. It refuses what is beyond this reader's part of PDDL.
func (r *reader) connective(n node) string {
	head := n.head()
	switch {
	case !n.isList():
		r.fail(n.line, "expected a list in parentheses, but found %v", n)
	case len(n.items) == 0:
		return "and"
	case r.domain.predicates[head] != nil && !slices.ContainsFunc(n.items, node.isList):
		return ""
	}
	switch head {
	case "preference":
		r.unsupported(n.line, "preferences")
	case "oneof", "probabilistic":
		r.unsupported(n.line, "uncertain effects ("+head+")")
	case "increase", "decrease", "assign", "scale-up", "scale-down", "<", "<=", ">", ">=":
		if head != "increase" || len(n.items) < 2 || !n.items[1].names(totalCost) {
			r.unsupported(n.line, "numeric fluents ("+head+")")
		}
	case Equality:
		if slices.ContainsFunc(n.items[1:], r.isNumeric) {
			r.unsupported(n.line, "numeric fluents (=)")
		}
	}
	return head
}

func (r *reader) isNumeric(n node) bool {
	if r.objects.types[n.word] != nil {
		return false
	}
	return n.isList() || parseNumber(n.word) != nil || r.domain.functions[n.word] != nil || n.word == totalCost
}

func (r *reader) proposition(n node) Atom {
	if _, timed := momentOf(n); timed {
		r.fail(n.line, "%s %s belongs directly in a durative action's :condition or :effect", n.head(), n.items[1].word)
	}
	if n.head() != Equality {
		return r.atom(n, "predicate", r.domain.predicates)
	}
	anything := Parameter{Types: []string{rootType}}
	return r.atom(n, "predicate", map[string][]Parameter{Equality: {anything, anything}})
}

// atom reads (NAME ARGUMENTS...), where NAME is a predicate or a function.
func (r *reader) atom(n node, kind string, signatures map[string][]Parameter) Atom {
	source.StopIfDone(r.ctx)
	a := Atom{Name: n.head()}
	signature := signatures[a.Name]
	switch {
	case a.Name == "":
		r.fail(n.line, "expected a %s with its arguments, but found %v", kind, n)
	case signature == nil:
		r.fail(n.line, "the %s %v is not declared", kind, n.items[0])
	case len(signature) != len(n.items)-1:
		r.fail(n.line, "%s takes %d arguments, but has %d", a.Name, len(signature), len(n.items)-1)
	}
	for i, arg := range n.items[1:] {
		a.Args = append(a.Args, r.argument(arg, a.Name, signature[i].Types))
	}
	return a
}

func (r *reader) argument(arg node, of string, wanted []string) string {
	if isVariable(arg.word) {
		name := r.variable(arg.word)
		if name == "" {
			r.fail(arg.line, "%s is not a parameter here", arg.word)
		}
		return name
	}
	types := r.objects.types[arg.word]
	if types == nil {
		r.fail(arg.line, "%v is not a declared object or constant", arg)
	}
	if !slices.ContainsFunc(types, func(t string) bool { return slices.Contains(wanted, t) }) {
		r.fail(arg.line, "%s is of type %s, but %s takes %s there", arg.word, types[0], of, strings.Join(wanted, " or "))
	}
	return arg.word
}
