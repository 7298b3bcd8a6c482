package pipe

import (
	"math"
	"time"

	"github.com/regatta-solver/regatta/internal/format/cpsat"
	"github.com/regatta-solver/regatta/internal/race"
)

// status is a CpSolverStatus.
type status int

const (
	unknown status = iota
	invalid
	feasible
	infeasible
	optimal
)

func (s status) String() string {
	return [...]string{"UNKNOWN", "MODEL_INVALID", "FEASIBLE", "INFEASIBLE", "OPTIMAL"}[s]
}

func statusOf(s race.Status) status {
	return [...]status{race.Unknown: unknown, race.Satisfiable: feasible, race.Unsatisfiable: infeasible, race.Optimum: optimal}[s]
}

// response is the fields of a CpSolverResponse that Regatta fills, under their names there.
type response struct {
	Status      status  `json:"status"`
	Solution    []int64 `json:"solution,omitempty"`
	Objective   float64 `json:"objective_value,omitempty"`
	Bound       float64 `json:"best_objective_bound,omitempty"`
	Core        []int32 `json:"sufficient_assumptions_for_infeasibility,omitempty"`
	Conflicts   int64   `json:"num_conflicts,omitempty"`
	Branches    int64   `json:"num_branches,omitempty"`
	Seconds     float64 `json:"wall_time,omitempty"`
	WorkSeconds float64 `json:"deterministic_time,omitempty"`
	Info        string  `json:"solution_info,omitempty"`
}

// respond describes the state of a race. Without a solution or a bound, the objective's range stands in.
func (x *exchange) respond(m *cpsat.Model, p race.Progress) *response {
	r := &response{Conflicts: p.Conflicts, Branches: p.Decisions, Seconds: time.Since(x.start).Seconds(), WorkSeconds: p.Work.Seconds()}
	if p.Best != nil {
		r.Status, r.Solution, r.Objective, r.Info = feasible, p.Best.Values[:m.Variables], m.Objective(p.Best.Values), p.Best.Finder
	}
	if len(m.Problem.Objectives) == 0 {
		return r
	}
	r.Bound = m.Scaled(p.Bound)
	if p.HasBound && p.Best != nil {
		return r
	}
	best, worst := objectiveRange(m)
	if !p.HasBound {
		r.Bound = best
	}
	if p.Best == nil {
		r.Objective = worst
	}
	return r
}

// objectiveRange returns values between which the objective lies.
func objectiveRange(m *cpsat.Model) (best, worst float64) {
	objective := m.Problem.Objectives[0]
	best, worst = -math.MaxFloat64, math.MaxFloat64
	// The domains of an open problem are only assumed.
	if span, safe := objective.Expr.Bounds(m.Problem.Hull); safe && !m.Problem.IsOpen() {
		best, worst = m.Scaled(span.Lo), m.Scaled(span.Hi)
	}
	if objective.Maximize {
		return worst, best
	}
	return best, worst
}
