// Package cpsat reads the models of OR-Tools' CP-SAT: a CpModelProto, in protobuf's
// binary or text form. It refuses what CP-SAT 9.15 calls invalid.
package cpsat

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// Model is a CP-SAT model as a problem, whose variables and constraints keep their indices.
type Model struct {
	Problem *ir.Problem
	// Variables is how many of the problem's are the model's own. The rest are hidden.
	Variables int
	// Constraints is how many of the problem's are the model's own.
	Constraints int
	// Assumptions are literals, as CP-SAT numbers them. Each is one of the problem's last constraints.
	Assumptions []int32
	// Hint is as written. Problem.Hint leaves out the values that are in no domain.
	Hint []ir.Assignment

	float *floatObjectiveProto
}

// Read reads the model in a file. An error is an *ir.Error, or the context's.
// Unless it says Unsupported, the model is invalid for CP-SAT too.
func Read(in *source.Input) (*Model, error) {
	if in.Format != source.CPSAT && in.Format != source.CPSATText {
		return nil, &ir.Error{Source: in.Name, Cause: fmt.Sprintf("this is %s, not a CP-SAT model", in.Format)}
	}
	data, err := io.ReadAll(in)
	switch {
	case err != nil:
		return nil, err
	case in.Format == source.CPSAT:
		return Parse(in.Context(), data, in.Name)
	}
	return ParseText(in.Context(), data, in.Name)
}

// Parse is [Read] for the binary form.
func Parse(ctx context.Context, data []byte, name string) (m *Model, err error) {
	defer source.Catch(&err)
	var proto modelProto
	d := &binaryDecoder{ctx: ctx, source: name, data: data, end: len(data)}
	d.readFields(&proto)
	return translate(ctx, &proto, name), nil
}

// ParseText is [Read] for the text form.
func ParseText(ctx context.Context, text []byte, name string) (m *Model, err error) {
	defer source.Catch(&err)
	var proto modelProto
	d := &textDecoder{lexer: lexer{ctx: ctx, source: name, rest: string(text), line: 1}}
	for !d.atEnd() {
		d.readField(&proto)
	}
	return translate(ctx, &proto, name), nil
}

// arguments is what a constraint of some kind has.
type arguments interface {
	message
	// body checks them, and returns what the constraint requires where it is enforced.
	body(r *reader) ir.Body
}

// reader checks a model and translates it, in one pass.
type reader struct {
	ctx     context.Context
	proto   *modelProto
	problem *ir.Problem
	model   *Model

	vars      []ir.Expr     // of the model's own variables, shared by all their uses
	hulls     []ir.Interval // of those
	negations []*ir.Expr
	numbers   constraint.Numbers
	intervals map[int64]*interval // by constraint
	prober    *ranges.Prober      // made when first needed
	// magnitude adds up those of all variables, sums and products. No value is more than a few times that.
	magnitude int64
	spare     termsProto
	pairs     int // of boxes that have a rule of their own

	at        position
	pastLimit *ir.Error
}

// position is the part of the model that is being read.
type position struct {
	part       string
	index      int // -1 for a part of which there is one
	kind, name string
	line       int
}

func (p position) String() string {
	text := p.part
	if p.index >= 0 {
		text += fmt.Sprint(" ", p.index)
	}
	switch {
	case p.kind != "" && p.name != "":
		return fmt.Sprintf("%s (%s %s)", text, p.kind, quoted(p.name))
	case p.name != "":
		return fmt.Sprintf("%s (%s)", text, quoted(p.name))
	case p.kind != "":
		return fmt.Sprintf("%s (%s)", text, p.kind)
	}
	return text
}

func (r *reader) moveTo(at position) {
	r.at = at
	if at.index%pollEvery == 0 {
		source.StopIfDone(r.ctx)
	}
}

func (r *reader) errorf(format string, args ...any) *ir.Error {
	return &ir.Error{Source: r.problem.Source, Line: r.at.line, Cause: r.at.String() + ": " + fmt.Sprintf(format, args...)}
}

// invalid refuses a model as CP-SAT would.
func (r *reader) invalid(format string, args ...any) { source.Abort(r.errorf(format, args...)) }

// unsupported notes that the model is past a limit. Reading goes on, since it may be invalid too.
func (r *reader) unsupported(format string, args ...any) {
	if r.pastLimit == nil {
		r.pastLimit = r.errorf(format, args...)
		r.pastLimit.Unsupported = true
	}
}

func (r *reader) sameLength(first string, a int, second string, b int) {
	if a != b {
		r.invalid("it has %d %s but %d %s", a, first, b, second)
	}
}

func translate(ctx context.Context, proto *modelProto, name string) *Model {
	p := &ir.Problem{Source: name, Constraints: make([]ir.Constraint, len(proto.constraints))}
	m := &Model{Problem: p, Variables: len(proto.variables), Constraints: len(proto.constraints)}
	r := &reader{ctx: ctx, proto: proto, problem: p, model: m, numbers: constraint.Numbers{}}
	r.readVariables()
	r.readHint()
	r.readConstraints()
	r.readObjective()
	r.readStrategies()
	assumptions := r.readAssumptions()
	r.fitWideDomains()
	if r.pastLimit != nil {
		source.Abort(r.pastLimit)
	}
	p.Constraints = append(p.Constraints, assumptions...)
	return m
}

// readConstraints goes by stages, since a constraint may draw on a later one.
func (r *reader) readConstraints() {
	const intervals, others, overlaps = 0, 1, 2
	stageOf := func(a arguments) int {
		switch a.(type) {
		case *intervalProto:
			return intervals
		case *noOverlapProto, *noOverlap2DProto:
			return overlaps
		}
		return others
	}
	for stage := range overlaps + 1 {
		for i := range r.proto.constraints {
			c := &r.proto.constraints[i]
			if stageOf(c.arguments) == stage {
				r.moveTo(position{"constraint", i, c.kind, c.name, c.line})
				r.problem.Constraints[i] = ir.Constraint{Body: r.enforced(c), Kind: cmp.Or(c.kind, "empty"), Name: c.name, Line: c.line}
			}
		}
	}
}

// enforced returns the body of a constraint, under its enforcement literals.
func (r *reader) enforced(c *constraintProto) ir.Body {
	condition := r.allOf(c.enforcement)
	if c.arguments == nil {
		return always()
	}
	body := c.arguments.body(r)
	if condition == nil {
		return body
	}
	if test, isTest := body.(*ir.Expr); isTest {
		return ir.Apply(ir.OpImp, condition, test)
	}
	return &ir.Conditional{If: condition, Then: body}
}

// require adds a constraint that is not one of the model's own.
func (r *reader) require(kind string, test *ir.Expr) {
	r.problem.Constraints = append(r.problem.Constraints, ir.Constraint{Body: test, Kind: kind, Line: r.at.line})
}

func always() *ir.Expr { return ir.Const(1) }
func never() *ir.Expr  { return ir.Const(0) }

func eq(a, b *ir.Expr) *ir.Expr { return ir.Apply(ir.OpEq, a, b) }
func le(a, b *ir.Expr) *ir.Expr { return ir.Apply(ir.OpLe, a, b) }

func not(test *ir.Expr) *ir.Expr {
	if test.Op == ir.OpNot {
		return test.Args[0]
	}
	return ir.Apply(ir.OpNot, test)
}

// and returns nil for no tests.
func and(tests ...*ir.Expr) *ir.Expr {
	switch len(tests) {
	case 0:
		return nil
	case 1:
		return tests[0]
	}
	return ir.Apply(ir.OpAnd, tests...)
}
