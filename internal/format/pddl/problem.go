package pddl

import (
	"context"
	"io"
	"maps"
	"math/big"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/source"
)

// ReadProblem reads a problem file. Its errors are *ir.Error, or the context's.
func ReadProblem(ctx context.Context, in io.Reader, name string, d *Domain) (_ *Problem, err error) {
	defer source.Catch(&err)
	constants := objects{slices.Clone(d.constants.names), maps.Clone(d.constants.types)}
	r := &reader{ctx: ctx, file: file(name), domain: d, objects: constants}
	_, sections := r.definition(ctx, in, "problem")
	p := &Problem{Domain: d, Source: name, Values: map[string]*big.Rat{}}
	seen := map[string]bool{}
	for _, section := range inOrder(sections, ":domain", ":objects") {
		if seen[section.head()] {
			r.fail(section.line, "%s is given twice", section.head())
		}
		seen[section.head()] = true
		r.problemSection(p, section)
	}
	if !seen[":goal"] {
		r.fail(0, "the problem has no :goal")
	}
	p.Objects, p.types = r.objects.names, r.objects.types
	return p, nil
}

func (r *reader) problemSection(p *Problem, section node) {
	switch section.head() {
	case ":domain":
		if len(section.items) != 2 || section.items[1].isList() {
			r.fail(section.line, "expected (:domain NAME)")
		}
		if name := section.items[1].word; name != r.domain.Name {
			r.fail(section.line, "the problem is for the domain %s, but %s defines %s", name, r.domain.Source, r.domain.Name)
		}
	case ":requirements":
		r.requirements(section.items[1:])
	case ":objects":
		r.declareObjects(section.items[1:])
	case ":init":
		r.initialState(p, section.items[1:])
	case ":goal":
		if len(section.items) != 2 {
			r.fail(section.line, ":goal takes one condition; join several with (and ...)")
		}
		p.Goal = r.literals(nil, section.items[1], place{})
	case ":metric":
		if !isMakespan(section.items[1:]) {
			r.unsupported(section.line, "metrics other than minimize (total-time)")
		}
	default:
		r.otherSection(section)
	}
}

func isMakespan(metric []node) bool {
	if len(metric) != 2 || metric[0].word != "minimize" {
		return false
	}
	measure := metric[1]
	if len(measure.items) == 1 {
		measure = measure.items[0]
	}
	return measure.word == "total-time"
}

func (r *reader) initialState(p *Problem, items []node) {
	truth := map[string]bool{}
	for _, item := range items {
		if item.head() == "at" && len(item.items) == 3 && item.items[2].isList() {
			r.unsupported(item.line, "timed initial literals")
		}
		if item.head() == Equality {
			r.initialValue(p, item)
			continue
		}
		for _, fact := range r.literals(nil, item, place{effect: true}) {
			holds, stated := truth[fact.String()]
			if stated && holds == fact.Negated {
				r.fail(item.line, "%v is both true and false at the start", fact.Atom)
			}
			if !stated && !fact.Negated {
				p.Init = append(p.Init, fact.Atom)
			}
			truth[fact.String()] = !fact.Negated
		}
	}
}

// initialValue reads (= FUNCTION NUMBER).
func (r *reader) initialValue(p *Problem, n node) {
	if len(n.items) != 3 {
		r.fail(n.line, "expected (= (FUNCTION ARGUMENTS) NUMBER)")
	}
	function := r.function(n.items[1])
	value := parseNumber(n.items[2].word)
	if value == nil {
		r.fail(n.line, "the value of %v must be a number such as 2.5, but is %v", function, n.items[2])
	}
	if old := p.Values[function.String()]; old != nil && old.Cmp(value) != 0 {
		r.fail(n.line, "%v is given two values", function)
	}
	p.Values[function.String()] = value
}
