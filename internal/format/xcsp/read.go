package xcsp

import (
	"context"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ir/ranges"
)

// reader is the state of one Read.
type reader struct {
	place
	builder
	ctx     context.Context
	xml     *scanner
	problem *ir.Problem

	ids        map[string]*owner
	texts      map[string]string    // the text of each element that as= may name
	arrays     map[string]*ir.Array // into problem.Arrays
	symbols    map[string]*ir.Expr
	vars       []ir.Expr // the one expression of each variable
	lastDomain struct {  // variables in a row often repeat one
		text    string
		domains []ir.Domain
	}
	hole *ir.Expr // every undefined cell

	stack    []*ir.Expr // operands of the calls being parsed or bound
	args     []*ir.Expr // of the group member being lowered
	restFrom int        // where %... starts in args
	spelt    [][]byte   // the text of each word among args
	inGroup  bool
	nested   bool // the constraint being lowered need not hold by itself
	rule     symbolRule
	posted   constraintList

	words, nextPoll, visits int64
}

// Read reads an instance. It fails with an *ir.Error, or with the error of the
// input's context once that is done.
func Read(in *source.Input) (p *ir.Problem, err error) {
	defer source.Catch(&err)
	start := place{in.Name, 1}
	r := &reader{
		place: start, ctx: in.Context(), xml: newScanner(in.Context(), in, start), problem: &ir.Problem{Source: in.Name},
		ids: map[string]*owner{}, texts: map[string]string{},
		arrays: map[string]*ir.Array{}, symbols: map[string]*ir.Expr{}, hole: &ir.Expr{Op: termHole},
	}
	if in.Format != source.XCSP3 && in.Format != source.Unknown {
		r.fail("this is %s, not XCSP3", in.Format)
	}
	root := r.xml.next(nil, nil)
	if root == nil {
		r.fail("the file has no <instance>")
	}
	r.instance(root)
	if extra := r.xml.next(nil, nil); extra != nil {
		r.line = extra.line
		r.fail("<%s> follows the end of the instance", extra.name)
	}
	needMemory(r.ctx, constraintBytes*slabSize*len(r.posted.blocks))
	r.problem.Constraints = r.posted.take()
	if _, err := ranges.Representable(r.ctx, r.problem); err != nil {
		return nil, err
	}
	return r.problem, nil
}

func (r *reader) instance(root *node) {
	r.line = root.line
	if root.name == "instantiation" {
		r.fail("this is a solution, not an instance; `regatta check INSTANCE SOLUTION` verifies it")
	}
	if root.name != "instance" {
		r.fail("the root element is <%s>, but that of XCSP3 is <instance>", root.name)
	}
	if format := root.attr("format"); format != "XCSP3" && format != "" {
		r.unsupported("format %s", quote(format))
	}
	if kind := root.attr("type"); kind != "CSP" && kind != "COP" && kind != "" {
		r.unsupported("instance type %s", quote(kind))
	}
	r.allowAttrs(root, "format,type")
	declared := false
	r.xml.each(root, func(n *node) {
		switch r.line = n.line; {
		case n.name == "presentation", n.name == "domains":
			r.fail(source.OldXCSP)
		case n.name == "variables" && declared:
			r.fail("the instance has a second <variables>")
		case n.name == "variables":
			declared = true
			r.variables(n)
		case n.name != "constraints" && n.name != "objectives" && n.name != "annotations":
			r.unsupported("<%s> in <instance>", n.name)
		case !declared:
			r.fail("<variables> must come before <%s>", n.name)
		case n.name == "constraints":
			r.block(n)
		case n.name == "objectives":
			r.objectives(n)
		default:
			r.allowAttrs(n, "")
			r.xml.each(n, r.annotation)
		}
	})
	if !declared {
		r.fail("the instance has no <variables>")
	}
}

// annotation reads the decision variables. Other annotations only advise a search.
func (r *reader) annotation(n *node) {
	r.line = n.line
	r.xml.load(n)
	if formOf(n.name).lower != nil || listed("group,block,slide,minimize,maximize", n.name) {
		r.fail("<%s> cannot stand in <annotations>", n.name)
	}
	if n.name != "decision" {
		return
	}
	r.allowAttrs(n, "")
	r.allowChildren(n, "list")
	r.rule = symbolRule{element: n.name, children: "list", byColumn: true}
	for _, x := range r.bag(r.content(n, "list")) {
		if x.Op != ir.OpVar {
			r.fail("<decision> takes only variables")
		}
		r.problem.Decisions = append(r.problem.Decisions, int(x.Value))
	}
}
