package structure

import (
	"fmt"

	"github.com/regatta-solver/regatta/internal/constraint"
)

// Summary says what routes and schedules a model has.
type Summary struct {
	constraint.Extent
	Choices int      // the tasks that a machine may have or not
	Lines   []string // for people
}

// Summary returns that of the model.
func (s *Structure) Summary() *Summary {
	return Once(s, func() *Summary {
		all := &Summary{}
		for _, q := range s.Sequences() {
			all.Nodes = max(all.Nodes, len(q.Next))
			all.Lines = append(all.Lines, fmt.Sprintf("routes: nodes %d, quantities %d", len(q.Next), len(q.Quantities)))
		}
		resources, machines := s.Stated(), 0
		for _, r := range resources {
			if !r.Unary {
				continue
			}
			machines++
			for _, t := range r.Tasks {
				if t.Optional {
					all.Choices++
				}
			}
		}
		all.Tasks = len(Starts(resources))
		if all.Tasks > 0 {
			all.Lines = append(all.Lines, fmt.Sprintf("a schedule: tasks %d, machines %d, other resources %d", all.Tasks, machines, len(resources)-machines))
		}
		return all
	})
}
