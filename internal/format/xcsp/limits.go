package xcsp

import (
	"context"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/race/machine"
)

// The limits that docs/limits.md states.
const (
	maxVariables    = 10_000_000 // array cells count even when undefined
	maxNameBytes    = 1000
	maxDimensions   = 32
	maxExprDepth    = 10_000
	maxXMLDepth     = 200
	maxLiveElements = 1_000_000 // within one constraint or array
	maxTagBytes     = 16 << 20
	maxTextBytes    = 256 << 20 // of one element

	// Groups, slides and compact lists let a few bytes stand for a great deal.
	// Both allowances grow with the text read, so only expansion can pass them.
	baseWords, wordsPerByte   = 1 << 26, 32 // memory, in 8-byte words
	baseVisits, visitsPerByte = 1 << 27, 64 // nodes met in a walk over every constraint

	constraintBytes = 56      // the size of an ir.Constraint
	variableBytes   = 112     // an ir.Variable, its expression, its name and its place in an array
	exprWords       = 8       // the size of an ir.Expr
	pollEvery       = 1 << 16 // words or visits between looks at the context
)

// spend accounts for memory before it is allocated.
func (r *reader) spend(words int) {
	if r.words += int64(words); r.words >= r.nextPoll {
		r.nextPoll = r.words + pollEvery
		source.StopIfDone(r.ctx)
		if limit := baseWords + wordsPerByte*r.xml.bytesRead; r.words > limit {
			r.fail("groups and compact lists expand past the limit of %d MiB", limit>>17)
		}
		needMemory(r.ctx, 8*words)
	}
}

// needMemory ends the reading unless the process has room for an allocation.
func needMemory(ctx context.Context, bytes int) { source.Check(machine.Reserve(ctx, int64(bytes))) }

// weigh accounts for the time that later passes spend on an expression, which
// sharing can make far greater than its memory.
func (r *reader) weigh(e *ir.Expr) {
	r.visit(1 + len(e.Args))
	for _, a := range e.Args {
		if len(a.Args) > 0 {
			r.weigh(a)
		}
	}
}

func (r *reader) visit(nodes int) {
	before := r.visits
	if r.visits += int64(nodes); r.visits/pollEvery != before/pollEvery {
		source.StopIfDone(r.ctx)
		if limit := baseVisits + visitsPerByte*r.xml.bytesRead; r.visits > limit {
			r.fail("the constraints expand past the limit of %d terms", limit)
		}
	}
}

func (r *reader) weighBody(body ir.Body) {
	switch b := body.(type) {
	case *ir.Expr:
		r.weigh(b)
	case ir.All:
		for _, part := range b {
			r.weighBody(part)
		}
	default:
		for _, e := range ir.Operands(b) {
			r.weigh(e)
		}
	}
}
