package structure

import (
	"slices"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/flat"
	"github.com/regatta-solver/regatta/internal/ir"
)

// Resource is a machine or a cumulative.
type Resource struct {
	Item  flat.Item
	Tasks []flat.Task
	// Capacity is NoVar for a machine, whose tasks have no height.
	Capacity flat.Var
	// Changeovers is those of a machine, or nil.
	Changeovers *ir.Tuples
	// Setups is the machine, if it has set-ups between neighbours, or nil.
	Setups *constraint.Setups[flat.Var]
	// Unary says that it serves one task at a time.
	Unary bool
	// Projected says that it is only what some boxes imply along one axis.
	Projected bool
}

// Demand returns how much of the resource a task takes while it runs, given the values of variables.
func (r *Resource) Demand(t flat.Task, value func(flat.Var) int64) int64 {
	switch {
	case t.Optional && value(t.Present) == 0 || value(t.Length) == 0:
		return 0
	case r.Capacity == flat.NoVar:
		return 1
	}
	return value(t.Height)
}

// Resources returns the model's resources.
func (s *Structure) Resources() []*Resource {
	return Once(s, func() (resources []*Resource) {
		for i, g := range s.model.Globals {
			item := flat.Item{Index: int32(i), Kind: flat.InGlobal}
			switch b := g.Body.(type) {
			case *flat.Disjunctive:
				resources = append(resources, &Resource{Item: item, Tasks: b.Tasks, Capacity: flat.NoVar, Changeovers: b.Changeovers, Unary: true})
			case *constraint.Setups[flat.Var]:
				resources = append(resources, &Resource{Item: item, Tasks: b.Tasks, Capacity: flat.NoVar, Setups: b, Unary: true})
			case *constraint.Cumulative[flat.Var]:
				resources = append(resources, &Resource{Item: item, Tasks: b.Tasks, Capacity: b.Capacity, Unary: s.model.Max(b.Capacity) == 1, Projected: g.Implied})
			}
		}
		return resources
	})
}

// Stated returns the resources that are not projected.
func (s *Structure) Stated() []*Resource {
	return slices.DeleteFunc(slices.Clone(s.Resources()), func(r *Resource) bool { return r.Projected })
}

// Starts returns the variables at which the tasks of the resources start, sorted.
func Starts(resources []*Resource) (starts []flat.Var) {
	for _, r := range resources {
		for _, t := range r.Tasks {
			starts = append(starts, t.Start)
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}
