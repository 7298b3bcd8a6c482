package pddl

import (
	"cmp"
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
	seen := map[string]node{}
	for _, section := range inOrder(sections, ":domain", ":objects", ":init") {
		switch first, repeated := seen[section.head()]; {
		case !repeated:
			seen[section.head()] = section
			r.problemSection(p, section)
		case !first.equals(section):
			r.fail(section.line, "%s is given twice", section.head())
		}
	}
	if _, given := seen[":goal"]; !given {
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
		p.Goal = r.conditions(nil, section.items[1], place{})
	case ":metric":
		r.metric(p, section)
	default:
		r.otherSection(section)
	}
}

func (r *reader) metric(p *Problem, n node) {
	minimizes := func(function string) bool {
		return len(n.items) == 3 && n.items[1].word == "minimize" && n.items[2].names(function)
	}
	switch {
	case minimizes(totalCost):
		p.InitialCost = cmp.Or(p.Values[Atom{Name: totalCost}.String()], new(big.Rat))
	case !minimizes("total-time"):
		r.unsupported(n.line, "metrics other than minimize (total-time) and minimize (total-cost)")
	}
}

func (r *reader) initialState(p *Problem, items []node) {
	negated := map[string]bool{} // by fact and time
	isNew := func(line int, l Literal, time string) bool {
		key := l.String() + time
		was, stated := negated[key]
		if stated && was != l.Negated {
			r.fail(line, "%v is both true and false at %s", l.Atom, time)
		}
		negated[key] = l.Negated
		return !stated
	}
	for _, item := range items {
		switch {
		case item.head() == Equality:
			r.initialValue(p, item)
		case item.head() == "at" && len(item.items) == 3 && item.items[2].isList():
			time := r.timeOfLiteral(item)
			for _, l := range r.changes(nil, item.items[2]) {
				if isNew(item.line, l, "time "+time.RatString()) {
					p.Timed = append(p.Timed, TimedLiteral{l, time})
				}
			}
		default:
			for _, l := range r.changes(nil, item) {
				if isNew(item.line, l, "the start") && !l.Negated {
					p.Init = append(p.Init, l.Atom)
				}
			}
		}
	}
	slices.SortStableFunc(p.Timed, func(a, b TimedLiteral) int { return a.Time.Cmp(b.Time) })
}

// timeOfLiteral reads the time of (at TIME LITERAL).
func (r *reader) timeOfLiteral(n node) *big.Rat {
	time := parseNumber(n.items[1].word)
	if time == nil || time.Sign() < 0 {
		r.fail(n.line, "the time of a timed initial literal must be a number, 0 or more, but is %v", n.items[1])
	}
	return time
}

// initialValue reads (= FUNCTION NUMBER).
func (r *reader) initialValue(p *Problem, n node) {
	if len(n.items) != 3 {
		r.fail(n.line, "expected (= (FUNCTION ARGUMENTS) NUMBER)")
	}
	function := Atom{Name: totalCost} // which files often forget to declare
	if !n.items[1].names(totalCost) {
		function = r.function(n.items[1])
	}
	value := parseNumber(n.items[2].word)
	if value == nil {
		r.fail(n.line, "the value of %v must be a number such as 2.5, but is %v", function, n.items[2])
	}
	if old := p.Values[function.String()]; old != nil && old.Cmp(value) != 0 {
		r.fail(n.line, "%v is given two values", function)
	}
	p.Values[function.String()] = value
}
