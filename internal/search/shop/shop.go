// Package shop is a search for job shops, flexible or not, with or without
// changeovers, whose objective is the time of the last end.
//
// It is a tabu search that moves one operation of a critical path to another place
// or machine, and estimates each move from the longest paths to and from there.
package shop

import (
	"github.com/regatta-solver/regatta/internal/compile"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/search/shape"
	"github.com/regatta-solver/regatta/internal/search/strategy"
)

// Kind returns the strategy "shop".
func Kind() strategy.Kind {
	return strategy.Kind{
		Name: "shop", About: "tabu search on the critical path of a job shop, flexible or not",
		New: start,
	}
}

func start(env *strategy.Env, _ strategy.Settings) strategy.Strategy {
	return shape.ForMakespan(env, func(p *compile.Program) (shape.Specialist, bool) {
		s := read(env, p)
		if s == nil {
			return nil, false
		}
		return newSearch(s, env.Rand), s.partial
	})
}

const none = -1

// shop is the problem as the search sees it.
type shop struct {
	operations  []operation
	changeovers []*ir.Tuples // by machine, and then by the slots of the earlier and the later; nil if all are 0
	partial     bool         // the model has rules on its tasks that this lacks
}

type operation struct {
	start         int // the problem's variable
	release       int64
	modes         []mode
	before, after []precedence
}

// mode is one way to carry out an operation.
type mode struct {
	machine, slot int // slot numbers the tasks of a machine
	length        int64
	tail          int64           // the objective is at least the start plus this
	choice        []ir.Assignment // of the variables that select it
}

// precedence leads to or from another operation. The later starts at least a lag
// after the earlier does, by the earlier one's mode.
type precedence struct {
	other int
	lags  []int64 // each at least 1
}

// gap returns how long after the start of a the machine can start b.
func (s *shop) gap(a, b *mode) int64 {
	if times := s.changeovers[a.machine]; times != nil {
		return a.length + min(times.Cells[a.slot*times.Arity+b.slot], longestPeriod)
	}
	return a.length
}
