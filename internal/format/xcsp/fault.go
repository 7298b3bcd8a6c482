package xcsp

import (
	"fmt"
	"strconv"

	"github.com/regatta-solver/regatta/internal/format/source"
	"github.com/regatta-solver/regatta/internal/ir"
)

// place is where a fault found now would be reported.
type place struct {
	source string
	line   int
}

func (p *place) fail(format string, args ...any) {
	source.Abort(&ir.Error{Source: p.source, Line: p.line, Cause: fmt.Sprintf(format, args...)})
}

func (p *place) unsupported(format string, args ...any) {
	cause := fmt.Sprintf(format, args...) + " is not supported"
	source.Abort(&ir.Error{Source: p.source, Line: p.line, Cause: cause, Unsupported: true})
}

// quote shows the start of some input in a message.
func quote[T string | []byte](text T) string {
	const shown = 40
	if len(text) > shown {
		return strconv.Quote(string(text[:shown]) + "...")
	}
	return strconv.Quote(string(text))
}
