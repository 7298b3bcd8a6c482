// Package shop is a search for job shops, flexible or not, with or without
// changeovers, whose objective is the time of the last end.
//
// It is a tabu search that moves one operation of a critical path to another place
// or machine, and estimates each move from the longest paths to and from there.
package shop

import (
	"github.com/regatta-solver/regatta/internal/constraint"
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
	project := shape.ProjectOf(env)
	isJobShop := project != nil && project.IsJobShop()
	if !isJobShop && !statesMachines(env.Problem) {
		return shape.Resting(env)
	}
	return shape.NewStrategy(env, func(c *shape.Completer) shape.Specialist {
		s := recognise(env.Problem, c, env.Stop)
		if s == nil && isJobShop {
			s = fromProject(project)
		}
		if s == nil {
			return nil
		}
		return newSearch(s, env.Rand)
	})
}

func statesMachines(p *ir.Problem) bool { return shape.MayEndLast(p) && len(machinesOf(p)) > 0 }

func machinesOf(p *ir.Problem) []*constraint.NoOverlap[*ir.Expr] {
	var machines []*constraint.NoOverlap[*ir.Expr]
	shape.EachPart(p, func(body ir.Body) {
		if c, is := body.(*constraint.NoOverlap[*ir.Expr]); is && c.Axes() == 1 {
			machines = append(machines, c)
		}
	})
	return machines
}

// shop is the problem as the search sees it.
type shop struct {
	operations []operation
	machines   []machine
}

type operation struct {
	start         int // the problem's variable
	release       int64
	modes         []mode
	before, after []precedence
}

// mode is one way to carry out an operation.
type mode struct {
	machine, slot int // slot numbers the modes of a machine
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

type machine struct {
	slots       int
	changeovers []int64 // by the slots of the earlier and the later; nil if all are 0
}

// gap returns how long after the start of a the machine can start b.
func (s *shop) gap(a, b *mode) int64 {
	if m := &s.machines[a.machine]; m.changeovers != nil {
		return a.length + m.changeovers[a.slot*m.slots+b.slot]
	}
	return a.length
}
