package validate

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/pddl"
)

// occurrence is a step, with what its action needs and does.
type occurrence struct {
	index           int
	action          pddl.Atom
	durative        bool
	start, duration *big.Rat
	stated          *big.Rat // its duration as the plan gives it, if it does
	needs           []formula
	possible        []effect

	// The rest is of the latest run of the plan.
	conditions, effects []literal // what it has read, and done
	live                []effect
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

// instantiate returns the steps in the order of their starts, as they are when run one after another.
func instantiate(p *pddl.Problem, plan []pddl.Step, model pddl.TimeModel) ([]*occurrence, error) {
	return newWorld(p).instantiate(plan, model)
}

func (w *world) instantiate(plan []pddl.Step, model pddl.TimeModel) ([]*occurrence, error) {
	schemas := map[string]*pddl.Action{}
	for _, a := range w.Domain.Actions {
		schemas[a.Name] = a
	}
	var steps []*occurrence
	previousEnd, usesSnaps := new(big.Rat), model.UsesSnaps(w.Problem)
	for i, s := range plan {
		o := &occurrence{index: i, action: s.Action, start: s.Start}
		if o.start == nil {
			o.start = previousEnd
		}
		if err := o.fill(w, schemas[s.Action.Name]); err != nil {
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
	if w.room < 0 {
		return nil, fmt.Errorf("%s: the plan is too large to check: its quantifiers pass the limit of %d choices of objects", w.Source, maxChoices)
	}
	now := maps.Clone(w.initial)
	for _, o := range steps {
		o.runAlone(now)
	}
	return steps, nil
}

func (o *occurrence) fill(w *world, schema *pddl.Action) error {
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
		if !w.Has(object) {
			return o.violation("names %s, which is not an object of the problem", object)
		}
		if !w.IsA(object, parameter.Types) {
			return o.violation("names %s, which is not of type %s", object, strings.Join(parameter.Types, " or "))
		}
		objects[parameter.Name] = object
	}
	o.duration, o.durative = big.NewRat(1, 1), schema.Duration != nil
	if o.durative {
		o.duration = w.Evaluate(schema.Duration, objects.fill)
	}
	if o.duration == nil || o.duration.Sign() < 0 {
		return o.violation("has no duration in this problem, or a negative one")
	}
	o.needs, o.possible = w.formulas(nil, schema.Conditions, objects), w.effects(schema, objects)
	return nil
}
