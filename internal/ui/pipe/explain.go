package pipe

import (
	"context"

	"github.com/regatta-solver/regatta/internal/explain"
	"github.com/regatta-solver/regatta/internal/format/cpsat"
)

type explanation struct {
	Status      status           `json:"status"`
	Minimal     bool             `json:"minimal"`
	Constraints []explain.Member `json:"constraints,omitempty"`
}

func (x *exchange) explain(ctx context.Context, m *cpsat.Model) (answer, error) {
	why, err := explain.Run(ctx, m.Problem, explain.Config{Race: x.config()})
	if err != nil {
		return answer{}, err
	}
	e := &explanation{Status: statusOf(why.Status), Minimal: why.Minimal, Constraints: why.Members()}
	for i := range e.Constraints {
		if member := &e.Constraints[i]; member.Index >= m.Constraints {
			member.Index = -1
		}
	}
	return answer{Explanation: e, Warnings: why.Faults}, nil
}
