package validate

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// literal is a ground condition or effect.
type literal struct {
	fact    string
	negated bool
	when    pddl.Moment
	same    bool // it is an equality of an object with itself
}

func (l literal) holds(value bool) bool { return (value || l.same) != l.negated }

func (l literal) String() string {
	if l.negated {
		return "(not " + l.fact + ")"
	}
	return l.fact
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

func groundLiteral(l pddl.Literal, b binding) literal {
	a := b.fill(l.Atom)
	return literal{a.String(), l.Negated, l.When, a.Name == pddl.Equality && a.Args[0] == a.Args[1]}
}

// occurrence is a step, with what its action needs and does.
type occurrence struct {
	index               int
	action              pddl.Atom
	durative            bool
	start, duration     *big.Rat
	stated              *big.Rat // its duration as the plan gives it, if it does
	conditions, effects []literal
}

func (o *occurrence) end() *big.Rat { return new(big.Rat).Add(o.start, o.duration) }

func (o *occurrence) violation(format string, args ...any) *Violation {
	return o.violationAt(o.start, format, args...)
}

func (o *occurrence) violationAt(time *big.Rat, format string, args ...any) *Violation {
	return &Violation{o.index, fmt.Sprintf("%v at %s ", o.action, Decimal(o.start)) + fmt.Sprintf(format, args...), time}
}

// inOrder returns the occurrences as a plan, in order of time.
func inOrder(steps []*occurrence) []pddl.Step {
	plan := make([]pddl.Step, len(steps))
	for i, o := range steps {
		plan[i] = pddl.Step{Action: o.action, Start: o.start, Duration: o.duration}
	}
	slices.SortStableFunc(plan, func(a, b pddl.Step) int { return a.Start.Cmp(b.Start) })
	return plan
}

// instantiate returns the steps in the order of their starts.
func instantiate(p *pddl.Problem, plan []pddl.Step, model pddl.TimeModel) ([]*occurrence, error) {
	schemas := map[string]*pddl.Action{}
	for _, a := range p.Domain.Actions {
		schemas[a.Name] = a
	}
	var steps []*occurrence
	previousEnd, usesSnaps := new(big.Rat), model.UsesSnaps(p.Domain)
	for i, s := range plan {
		o := &occurrence{index: i, action: s.Action, start: s.Start}
		if o.start == nil {
			o.start = previousEnd
		}
		if err := o.fill(p, schemas[s.Action.Name]); err != nil {
			return nil, err
		}
		if usesSnaps && !o.durative {
			o.duration = new(big.Rat)
		}
		o.stated = cmp.Or(s.Duration, o.duration)
		isIgnored := model == pddl.Standard && !o.durative // as by VAL
		if !isIgnored && (o.stated.Sign() < 0 || !isNear(o.stated, o.duration, statedDurationTolerance())) {
			return nil, o.violation("lasts %s, not %s", Decimal(o.duration), Decimal(s.Duration))
		}
		steps, previousEnd = append(steps, o), o.end()
	}
	slices.SortStableFunc(steps, func(a, b *occurrence) int { return a.start.Cmp(b.start) })
	return steps, nil
}

func (o *occurrence) fill(p *pddl.Problem, schema *pddl.Action) error {
	switch {
	case schema == nil:
		return o.violation("is not an action of the domain")
	case len(schema.Parameters) != len(o.action.Args):
		return o.violation("has %d arguments, but takes %d", len(o.action.Args), len(schema.Parameters))
	case o.start.Sign() < 0:
		return o.violation("starts before time 0")
	}
	objects := binding{}
	for i, parameter := range schema.Parameters {
		object := o.action.Args[i]
		if !p.Has(object) {
			return o.violation("names %s, which is not an object of the problem", object)
		}
		if !p.IsA(object, parameter.Types) {
			return o.violation("names %s, which is not of type %s", object, strings.Join(parameter.Types, " or "))
		}
		objects[parameter.Name] = object
	}
	o.duration, o.durative = big.NewRat(1, 1), schema.Duration != nil
	if o.durative {
		o.duration = p.Evaluate(schema.Duration, objects.fill)
	}
	if o.duration == nil || o.duration.Sign() < 0 {
		return o.violation("has no duration in this problem, or a negative one")
	}
	for _, c := range schema.Conditions {
		o.conditions = append(o.conditions, groundLiteral(c, objects))
	}
	for _, e := range schema.Effects {
		o.effects = append(o.effects, groundLiteral(e, objects))
	}
	return nil
}
