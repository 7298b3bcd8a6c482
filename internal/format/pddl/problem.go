package pddl

import (
	"context"
	"io"
	"maps"
	"math/big"
	"slices"
)

// ReadProblem reads a problem file. Its errors are *ir.Error, or the context's.
func ReadProblem(ctx context.Context, in io.Reader, name string, d *Domain) (*Problem, error) {
	constants := objects{slices.Clone(d.constants.names), maps.Clone(d.constants.types)}
	r := &reader{ctx: ctx, file: file(name), syntax: newSyntax(), domain: d, objects: constants}
	_, sections, err := r.definition(ctx, in, "problem")
	if err != nil {
		return nil, err
	}
	p := &Problem{Domain: d, Source: name, Values: map[string]*big.Rat{}}
	seen := map[string]bool{}
	for _, section := range inOrder(sections, ":domain", ":objects") {
		if seen[section.head()] {
			return nil, r.errorf(section.line, "%s is given twice", section.head())
		}
		seen[section.head()] = true
		if err := r.problemSection(p, section); err != nil {
			return nil, err
		}
	}
	if !seen[":goal"] {
		return nil, r.errorf(0, "the problem has no :goal")
	}
	p.Objects, p.types = r.objects.names, r.objects.types
	return p, nil
}

func (r *reader) problemSection(p *Problem, section node) (err error) {
	switch section.head() {
	case ":domain":
		if len(section.items) != 2 || section.items[1].isList() {
			return r.errorf(section.line, "expected (:domain NAME)")
		}
		if name := section.items[1].word; name != r.domain.Name {
			return r.errorf(section.line, "the problem is for the domain %s, but %s defines %s", name, r.domain.Source, r.domain.Name)
		}
		return nil
	case ":requirements":
		return r.requirements(section.items[1:])
	case ":objects":
		return r.declareObjects(section.items[1:])
	case ":init":
		return r.initialState(p, section.items[1:])
	case ":goal":
		if len(section.items) != 2 {
			return r.errorf(section.line, ":goal takes one condition; join several with (and ...)")
		}
		p.Goal, err = r.literals(nil, section.items[1], place{})
		return err
	case ":metric":
		if !isMakespan(section.items[1:]) {
			return r.unsupported(section.line, "metrics other than minimize (total-time)")
		}
		return nil
	}
	return r.otherSection(section)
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

func (r *reader) initialState(p *Problem, items []node) error {
	truth := map[string]bool{}
	for _, item := range items {
		if item.head() == "at" && len(item.items) == 3 && item.items[2].isList() {
			return r.unsupported(item.line, "timed initial literals")
		}
		if item.head() == Equality {
			if err := r.initialValue(p, item); err != nil {
				return err
			}
			continue
		}
		facts, err := r.literals(nil, item, place{effect: true})
		if err != nil {
			return err
		}
		for _, fact := range facts {
			holds, stated := truth[fact.String()]
			if stated && holds == fact.Negated {
				return r.errorf(item.line, "%v is both true and false at the start", fact.Atom)
			}
			if !stated && !fact.Negated {
				p.Init = append(p.Init, fact.Atom)
			}
			truth[fact.String()] = !fact.Negated
		}
	}
	return nil
}

// initialValue reads (= FUNCTION NUMBER).
func (r *reader) initialValue(p *Problem, n node) error {
	if len(n.items) != 3 {
		return r.errorf(n.line, "expected (= (FUNCTION ARGUMENTS) NUMBER)")
	}
	function, err := r.function(n.items[1])
	if err != nil {
		return err
	}
	value := r.parseNumber(n.items[2].word)
	if value == nil {
		return r.errorf(n.line, "the value of %v must be a number such as 2.5, but is %v", function, n.items[2])
	}
	if old := p.Values[function.String()]; old != nil && old.Cmp(value) != 0 {
		return r.errorf(n.line, "%v is given two values", function)
	}
	p.Values[function.String()] = value
	return nil
}
