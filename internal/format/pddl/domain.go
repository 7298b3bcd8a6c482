package pddl

import (
	"context"
	"io"
	"slices"
)

// reader is the state of reading one domain or problem.
type reader struct {
	file
	syntax
	ctx     context.Context
	domain  *Domain
	objects objects
	scope   []Parameter // of the action being read
}

// ReadDomain reads a domain file. Its errors are *ir.Error, or the context's.
func ReadDomain(ctx context.Context, in io.Reader, name string) (*Domain, error) {
	d := &Domain{
		Source:     name,
		parents:    map[string][]string{rootType: {rootType}},
		predicates: map[string][]Parameter{},
		functions:  map[string][]Parameter{},
	}
	r := &reader{ctx: ctx, file: file(name), syntax: newSyntax(), domain: d, objects: objects{types: map[string][]string{}}}
	title, sections, err := r.definition(ctx, in, "domain")
	if err != nil {
		return nil, err
	}
	d.Name = title
	actions := map[string]bool{}
	for _, section := range inOrder(sections, ":types", ":constants", ":predicates", ":functions") {
		if err := r.domainSection(section, actions); err != nil {
			return nil, err
		}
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

func (r *reader) domainSection(section node, actions map[string]bool) error {
	switch section.head() {
	case ":requirements":
		return r.requirements(section.items[1:])
	case ":types":
		return r.declareTypes(section.items[1:])
	case ":constants":
		return r.declareObjects(section.items[1:])
	case ":predicates":
		return r.declarePredicates(section.items[1:])
	case ":functions":
		return r.declareFunctions(section.items[1:])
	case ":action", ":durative-action":
		a, err := r.action(section)
		if err != nil {
			return err
		}
		if actions[a.Name] {
			return r.errorf(section.line, "the action %s is declared twice", a.Name)
		}
		actions[a.Name] = true
		r.domain.Actions = append(r.domain.Actions, a)
		return nil
	}
	return r.otherSection(section)
}

func (r *reader) otherSection(section node) error {
	switch section.head() {
	case ":derived", ":axiom":
		return r.unsupported(section.line, "derived predicates ("+section.head()+")")
	case ":constraints":
		return r.unsupported(section.line, "trajectory constraints (:constraints)")
	case ":process", ":event":
		return r.unsupported(section.line, "processes and events ("+section.head()+")")
	case ":extends", ":timeless", ":domain-variables", ":safety", ":situation", ":length":
		return r.unsupported(section.line, "sections of PDDL 1.2 ("+section.head()+")")
	}
	return r.errorf(section.line, "%v is not a section of this kind of file", section)
}

// requirements checks only their form. Files often declare more than they use, or
// less, so a feature is refused where it is used.
func (r *reader) requirements(items []node) error {
	for _, item := range items {
		if item.isList() || item.word[0] != ':' {
			return r.errorf(item.line, "expected a requirement such as :strips, but found %v", item)
		}
		if item.word == ":open-world" {
			return r.unsupported(item.line, "open worlds (:open-world)")
		}
	}
	return nil
}

func (r *reader) declarePredicates(items []node) error {
	for _, item := range items {
		if err := r.declare(r.domain.predicates, item); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) declareFunctions(items []node) error {
	list, err := r.typedList(items, "number")
	if err != nil {
		return err
	}
	for _, f := range list {
		if !slices.Equal(f.types, []string{"number"}) {
			return r.unsupported(f.line, "object fluents")
		}
		if err := r.declare(r.domain.functions, f.node); err != nil {
			return err
		}
	}
	return nil
}

// declare reads (NAME PARAMETERS...).
func (r *reader) declare(signatures map[string][]Parameter, n node) error {
	name := n.head()
	if !isName(name) {
		return r.errorf(n.line, "expected a declaration such as (name ?x - type), but found %v", n)
	}
	if signatures[name] != nil {
		return r.errorf(n.line, "%s is declared twice", name)
	}
	parameters, err := r.parameters(n.items[1:])
	signatures[name] = parameters
	return err
}
