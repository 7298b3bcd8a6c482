package pddl

import (
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/source"
)

// declared is an item of a typed list, with its types.
type declared struct {
	node
	types []string
}

// typedList reads ITEMS - TYPE ITEMS - TYPE ITEMS. The last items are of the fallback type.
func (r *reader) typedList(items []node, fallback string) []declared {
	list := make([]declared, 0, len(items))
	untyped := 0
	for i := 0; i < len(items); i++ {
		source.StopIfDone(r.ctx)
		item := items[i]
		name, isDash := strings.CutPrefix(item.word, "-")
		if !isDash {
			list = append(list, declared{item, []string{fallback}})
			continue
		}
		kind := node{word: name, line: item.line}
		if name == "" {
			i++
			if i == len(items) {
				r.fail(item.line, "a type must follow the -")
			}
			kind = items[i]
		}
		types := r.typeNames(kind)
		for ; untyped < len(list); untyped++ {
			list[untyped].types = types
		}
	}
	return list
}

// typeNames reads TYPE or (either TYPES...).
func (f file) typeNames(n node) []string {
	alternatives := []node{n}
	if n.head() == "either" && len(n.items) > 1 {
		alternatives = n.items[1:]
	}
	var names []string
	for _, t := range alternatives {
		if !isName(t.word) {
			f.fail(t.line, "expected a type, but found %v", t)
		}
		names = append(names, t.word)
	}
	return names
}

func (r *reader) declareTypes(items []node) {
	list := r.typedList(items, rootType)
	parents := r.domain.parents
	for _, t := range list {
		if !isName(t.word) {
			r.fail(t.line, "expected a type, but found %v", t.node)
		}
		if len(t.types) > 1 {
			r.unsupported(t.line, "supertypes with either")
		}
		parent := t.types[0]
		parents[t.word] = append(parents[t.word], parent)
		if parents[parent] == nil {
			parents[parent] = []string{rootType}
		}
	}
}

func (r *reader) checkTypes(d declared) {
	for _, t := range d.types {
		if r.domain.parents[t] == nil {
			r.fail(d.line, "the type %s of %s is not declared", t, d.word)
		}
	}
	source.StopIfDone(r.ctx)
}

// withAncestors adds a type, and all that it is a kind of, to a set of types.
func (d *Domain) withAncestors(types []string, t string) []string {
	if slices.Contains(types, t) {
		return types
	}
	types = append(slices.Clip(types), t)
	for _, parent := range d.parents[t] {
		types = d.withAncestors(types, parent)
	}
	return d.withAncestors(types, rootType)
}

// objects is names in their order, and all the types of each.
type objects struct {
	names []string
	types map[string][]string
}

// declareObjects adds to the reader's objects. One declared twice has both types.
func (r *reader) declareObjects(items []node) {
	for _, o := range r.typedList(items, rootType) {
		if !isName(o.word) {
			r.fail(o.line, "expected the name of an object, but found %v", o.node)
		}
		if len(o.types) > 1 {
			r.unsupported(o.line, "objects whose type is an either")
		}
		r.checkTypes(o)
		known := r.objects.types[o.word]
		if known == nil {
			r.objects.names = append(r.objects.names, o.word)
		}
		r.objects.types[o.word] = r.domain.withAncestors(known, o.types[0])
	}
}

func (r *reader) parameters(items []node) []Parameter {
	list := r.typedList(items, rootType)
	parameters := []Parameter{}
	for _, p := range list {
		if !isVariable(p.word) {
			r.fail(p.line, "expected a parameter such as ?x, but found %v", p.node)
		}
		r.checkTypes(p)
		parameters = append(parameters, Parameter{p.word, p.types})
	}
	return parameters
}
