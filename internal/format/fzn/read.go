package fzn

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// Model is a FlatZinc file, read.
type Model struct {
	Problem  *ir.Problem // representable; package solve takes care of its assumed ranges
	Output   Output
	Assumed  []ranges.End // those that the file neither states nor implies
	Warnings []string     // the user must see these
}

type reader struct {
	lexer
	builder
	relations
	predicates predicates
	symbols    symbols
	floats     floats
	values     slab[value]
	members    []*ir.Expr // of the array being parsed
	call       call       // the constraint being parsed
	itemLine   int

	booleans, integers ir.Domain
	created, spent     int64 // counted against the limits

	problem  *ir.Problem
	output   []shownItem
	warnings []string
}

// Read reads FlatZinc, as text or as JSON, in any compression and encoding that [source.Open]
// knows, or from a [*source.Input]. A fault in it is an [*ir.Error].
func Read(ctx context.Context, input io.Reader, name string) (*Model, error) {
	text, opened := input.(*source.Input)
	if !opened {
		var err error
		if text, err = source.Open(ctx, input, name); err != nil {
			return nil, err
		}
	}
	r := &reader{
		lexer:      lexer{ctx: ctx, input: text, source: name, buffer: make([]byte, 0, 1<<16), line: 1, tokenLine: 1},
		relations:  newRelations(),
		predicates: predicates{},
		symbols:    symbols{named: map[string]*value{}},
		floats:     floats{variables: map[int]*floatVariable{}, numbers: map[int64]number{}},
		booleans:   ir.Range(0, 1),
		integers:   undeclared(),
		problem:    &ir.Problem{Source: name},
	}
	r.call.reader = r
	r.predicates.addBuiltins()
	r.predicates.addFloatBuiltins()
	r.predicates.addGlobals()
	r.symbols.define("false", &value{kind: kindBool, expr: r.constant(0)})
	r.symbols.define("true", &value{kind: kindBool, expr: r.constant(1)})
	if text.StartsWith('{') {
		r.jsonModel()
	} else {
		r.items()
	}
	if r.err != nil {
		return nil, r.err
	}
	if r.scaleFloats(); r.err != nil {
		return nil, cmp.Or(ctx.Err(), r.err)
	}
	assumed := r.settleDomains()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if _, err := ranges.Representable(ctx, r.problem); err != nil {
		return nil, err
	}
	return &Model{Problem: r.problem, Output: Output{r.output, r.problem.Fractions}, Assumed: assumed, Warnings: r.warnings}, nil
}

func (r *reader) items() {
	if r.fill() && r.peek(0) == '<' {
		r.fail("this is XML, not FlatZinc")
	}
	r.next()
	for solved := false; !solved; r.expect(';') {
		r.itemLine = r.tokenLine
		switch {
		case r.token == tokenEnd:
			r.fail("the file ends without a solve item")
			return
		case r.acceptWord("constraint"):
			r.constraintItem()
		case r.acceptWord("predicate"):
			r.predicateItem()
		case r.acceptWord("solve"):
			r.solveItem()
			solved = true
		case r.isWord("include"), r.isWord("enum"), r.isWord("output"), r.isWord("function"):
			r.fail("this is a MiniZinc model, not FlatZinc; run it with minizinc --solver regatta")
		default:
			r.declaration()
		}
	}
	if r.token != tokenEnd {
		r.expected("the end of the file after the solve item")
	}
}

// predicateItem passes a declaration, which says nothing until it is used.
func (r *reader) predicateItem() {
	if r.expect(tokenName); r.token != '(' {
		r.expected(`"("`)
		return
	}
	r.skipBrackets()
}

// warnOnce notes something ignored. A few such notes are enough.
func (r *reader) warnOnce(message string) {
	const enough = 20
	if message = r.source + ": " + message; len(r.warnings) < enough && !slices.Contains(r.warnings, message) {
		r.warnings = append(r.warnings, message)
	}
}
