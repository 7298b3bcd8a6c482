package pddl

import (
	"context"
	"encoding/json"
	"io"
	"math/big"
	"strings"

	"github.com/regatta-solver/regatta/internal/format/source"
)

// Step is one action of a plan.
type Step struct {
	Action   Atom
	Start    *big.Rat // nil in a plan that is only a sequence
	Duration *big.Rat // nil if not stated
	Line     int      // 0 if unknown
}

// ReadPlan reads steps of the form START: (ACTION ARGUMENTS) [DURATION], or the
// JSON that regatta plan prints. Any duration may be left out, and all the starts.
func ReadPlan(ctx context.Context, in io.Reader, name string) (_ []Step, err error) {
	defer source.Catch(&err)
	input, err := source.OpenText(ctx, in, name)
	source.Check(err)
	data, err := io.ReadAll(input)
	source.Check(err)
	text := string(data)
	r := &reader{ctx: ctx, file: file(name)}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		return r.jsonPlan(text), nil
	}
	nodes := r.parse(ctx, strings.NewReader(strings.NewReplacer(":", " : ", "[", " [ ", "]", " ] ").Replace(text)))
	var steps []Step
	for len(nodes) > 0 {
		var step Step
		step, nodes = r.step(nodes)
		if len(steps) > 0 && (step.Start == nil) != (steps[0].Start == nil) {
			r.fail(step.Line, "give every action a start, or none")
		}
		steps = append(steps, step)
	}
	return steps, nil
}

func (r *reader) step(nodes []node) (step Step, rest []node) {
	step.Line = nodes[0].line
	if len(nodes) > 2 && nodes[1].word == ":" {
		step.Start = parseNumber(nodes[0].word)
	}
	if step.Start != nil {
		nodes = nodes[2:]
	}
	action, ok := actionOf(nodes[0])
	if !ok {
		r.fail(nodes[0].line, "expected START: (ACTION ARGUMENTS) [DURATION], but found %v", nodes[0])
	}
	step.Action, rest = action, nodes[1:]
	if len(rest) == 0 || rest[0].word != "[" {
		return step, rest
	}
	if len(rest) > 2 && rest[2].word == "]" {
		step.Duration = parseNumber(rest[1].word)
	}
	if step.Duration == nil {
		r.fail(rest[0].line, "expected a duration such as [2.5]")
	}
	return step, rest[3:]
}

func actionOf(n node) (Atom, bool) {
	if !isName(n.head()) {
		return Atom{}, false
	}
	action := Atom{Name: n.head()}
	for _, arg := range n.items[1:] {
		if !isName(arg.word) {
			return Atom{}, false
		}
		action.Args = append(action.Args, arg.word)
	}
	return action, true
}

// ParseAction reads (ACTION ARGUMENTS).
func ParseAction(text string) (action Atom, ok bool) {
	defer source.Catch(new(error))
	nodes := file("").parse(context.Background(), strings.NewReader(text))
	if len(nodes) != 1 {
		return Atom{}, false
	}
	return actionOf(nodes[0])
}

func (r *reader) jsonPlan(text string) []Step {
	var answer struct {
		Plan []struct {
			Start, Duration json.Number
			Action          string
		}
	}
	if err := json.Unmarshal([]byte(text), &answer); err != nil {
		r.fail(0, "this is not the JSON of a plan: %v", err)
	}
	if answer.Plan == nil {
		r.fail(0, "the answer has no plan")
	}
	var steps []Step
	for i, s := range answer.Plan {
		action, ok := ParseAction(s.Action)
		step := Step{Action: action, Start: parseNumber(s.Start.String()), Duration: parseNumber(s.Duration.String())}
		if !ok || step.Start == nil || s.Duration != "" && step.Duration == nil {
			r.fail(0, "step %d needs a start, an action in parentheses and, if any, a duration that is a number", i+1)
		}
		steps = append(steps, step)
	}
	return steps
}
