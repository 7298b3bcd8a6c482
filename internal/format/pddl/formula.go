package pddl

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/source"
)

// place is where in an action a formula stands.
type place struct {
	effect  bool
	untimed bool // in a durative action, outside any at or over
	negated bool
	when    Moment
}

// literals appends the literals of a conjunction.
func (r *reader) literals(list []Literal, n node, at place) []Literal {
	if feature := r.featureOf(n, at); feature != "" {
		r.unsupported(n.line, feature)
	}
	switch head := n.head(); {
	case !n.isList():
		r.fail(n.line, "expected a list in parentheses, but found %v", n)
	case len(n.items) == 0 && !at.negated:
		return list
	case head == "and":
		for _, item := range n.items[1:] {
			list = r.literals(list, item, at)
		}
		return list
	case at.untimed:
		when, timed := momentOf(n)
		if !timed || at.effect && when == OverAll {
			r.fail(n.line, "%v needs a time: at start, at end or, for a condition, over all", n)
		}
		return r.literals(list, n.items[2], place{effect: at.effect, when: when})
	case head == "not" && len(n.items) == 2:
		at.negated = !at.negated
		return r.literals(list, n.items[1], at)
	}
	return append(list, Literal{r.proposition(n, at), at.negated, at.when})
}

func momentOf(n node) (when Moment, timed bool) {
	if len(n.items) != 3 || !n.items[2].isList() {
		return 0, false
	}
	at := slices.Index([]string{"at start", "over all", "at end"}, n.head()+" "+n.items[1].word)
	return Moment(at), at >= 0
}

// featureOf names what a formula needs beyond this reader's part of PDDL, if anything.
func (r *reader) featureOf(n node, at place) string {
	head := n.head()
	if r.domain.predicates[head] != nil && !slices.ContainsFunc(n.items, node.isList) {
		return ""
	}
	switch head {
	case "and":
		if at.negated && len(n.items) != 2 {
			return "disjunctive conditions (not (and ...))"
		}
	case "or", "imply":
		return "disjunctive conditions (" + head + ")"
	case "forall", "exists":
		return "quantifiers (" + head + ")"
	case "when":
		return "conditional effects (when)"
	case "preference":
		return "preferences"
	case "oneof", "probabilistic":
		return "uncertain effects (" + head + ")"
	case "increase", "decrease", "assign", "scale-up", "scale-down", "<", "<=", ">", ">=":
		return "numeric fluents (" + head + ")"
	case Equality:
		if slices.ContainsFunc(n.items[1:], r.isNumeric) {
			return "numeric fluents (=)"
		}
	}
	return ""
}

func (r *reader) isNumeric(n node) bool {
	if r.objects.types[n.word] != nil {
		return false
	}
	return n.isList() || parseNumber(n.word) != nil || r.domain.functions[n.word] != nil
}

func (r *reader) proposition(n node, at place) Atom {
	if _, timed := momentOf(n); timed {
		r.fail(n.line, "%s %s belongs directly in a durative action's :condition or :effect", n.head(), n.items[1].word)
	}
	if n.head() != Equality {
		return r.atom(n, "predicate", r.domain.predicates)
	}
	if at.effect {
		r.fail(n.line, "an equality cannot be an effect")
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
		r.checkArgument(arg, a.Name, signature[i].Types)
		a.Args = append(a.Args, arg.word)
	}
	return a
}

func (r *reader) checkArgument(arg node, of string, wanted []string) {
	if isVariable(arg.word) {
		if !slices.ContainsFunc(r.scope, func(p Parameter) bool { return p.Name == arg.word }) {
			r.fail(arg.line, "%s is not a parameter here", arg.word)
		}
		return
	}
	types := r.objects.types[arg.word]
	if types == nil {
		r.fail(arg.line, "%v is not a declared object or constant", arg)
	}
	if !slices.ContainsFunc(types, func(t string) bool { return slices.Contains(wanted, t) }) {
		r.fail(arg.line, "%s is of type %s, but %s takes %s there", arg.word, types[0], of, strings.Join(wanted, " or "))
	}
}
