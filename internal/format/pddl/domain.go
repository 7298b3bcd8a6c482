package pddl

import (
	"context"
	"io"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/source"
)

// reader is the state of reading one domain or problem.
type reader struct {
	file
	ctx     context.Context
	domain  *Domain
	objects objects
	scope   []Parameter // of the action and the quantifiers being read, as written
	length  *Expression // the duration of that action
}

// ReadDomain reads a domain file. Its errors are *ir.Error, or the context's.
func ReadDomain(ctx context.Context, in io.Reader, name string) (_ *Domain, err error) {
	defer source.Catch(&err)
	d := &Domain{
		Source:     name,
		parents:    map[string][]string{rootType: {rootType}},
		predicates: map[string][]Parameter{},
		functions:  map[string][]Parameter{},
	}
	r := &reader{ctx: ctx, file: file(name), domain: d, objects: objects{types: map[string][]string{}}}
	title, sections := r.definition(ctx, in, "domain")
	d.Name = title
	actions := map[string]bool{}
	for _, section := range inOrder(sections, ":types", ":constants", ":predicates", ":functions") {
		r.domainSection(section, actions)
	}
	d.constants = r.objects
	return d, nil
}

// inOrder moves the named sections to the front, so that nothing is used before it is declared.
func inOrder(sections []node, first ...string) []node {
	rank := func(n node) int {
		if at := slices.Index(first, n.head()); at >= 0 {
			return at
		}
		return len(first)
	}
	slices.SortStableFunc(sections, func(a, b node) int { return rank(a) - rank(b) })
	return sections
}

func (r *reader) domainSection(section node, actions map[string]bool) {
	switch section.head() {
	case ":requirements":
		r.requirements(section.items[1:])
	case ":types":
		r.declareTypes(section.items[1:])
	case ":constants":
		r.declareObjects(section.items[1:])
	case ":predicates":
		for _, item := range section.items[1:] {
			r.declare(r.domain.predicates, item)
		}
	case ":functions":
		r.declareFunctions(section.items[1:])
	case ":action", ":durative-action":
		a := r.action(section)
		if actions[a.Name] {
			r.fail(section.line, "the action %s is declared twice", a.Name)
		}
		actions[a.Name] = true
		r.domain.Actions = append(r.domain.Actions, a)
	default:
		r.otherSection(section)
	}
}

func (r *reader) otherSection(section node) {
	switch section.head() {
	case ":derived", ":axiom":
		r.unsupported(section.line, "derived predicates ("+section.head()+")")
	case ":constraints":
		r.unsupported(section.line, "trajectory constraints (:constraints)")
	case ":process", ":event":
		r.unsupported(section.line, "processes and events ("+section.head()+")")
	case ":extends", ":timeless", ":domain-variables", ":safety", ":situation", ":length":
		r.unsupported(section.line, "sections of PDDL 1.2 ("+section.head()+")")
	}
	r.fail(section.line, "%v is not a section of this kind of file", section)
}

// requirements checks only their form. Files often declare more than they use, or
// less, so a feature is refused where it is used.
func (r *reader) requirements(items []node) {
	for _, item := range items {
		if item.isList() || item.word[0] != ':' {
			r.fail(item.line, "expected a requirement such as :strips, but found %v", item)
		}
		if item.word == ":open-world" {
			r.unsupported(item.line, "open worlds (:open-world)")
		}
	}
}

func (r *reader) declareFunctions(items []node) {
	for _, f := range r.typedList(items, "number") {
		if !slices.Equal(f.types, []string{"number"}) {
			r.unsupported(f.line, "object fluents")
		}
		r.declare(r.domain.functions, f.node)
	}
}

// declare reads (NAME PARAMETERS...).
func (r *reader) declare(signatures map[string][]Parameter, n node) {
	name := n.head()
	if !isName(name) {
		r.fail(n.line, "expected a declaration such as (name ?x - type), but found %v", n)
	}
	if signatures[name] != nil {
		r.fail(n.line, "%s is declared twice", name)
	}
	signatures[name] = r.parameters(n.items[1:])
}
