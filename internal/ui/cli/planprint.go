package cli

import (
	"encoding/json"
	"fmt"
	"strconv"
	"sync"
	"time"

	"github.com/regatta-solver/regatta/planning"
)

// planPrinter follows a search for a plan, and prints its answer.
type planPrinter struct {
	*call
	flags *planFlags

	mutex    sync.Mutex
	latest   *planning.Result
	finished bool
}

func planTime(t float64) string { return strconv.FormatFloat(t, 'f', -1, 64) }

func (p *planPrinter) progress(r *planning.Result) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.latest = r
	if p.flags.verbose && !p.flags.json && !p.finished {
		fmt.Fprintf(p.stdout, "; %.2f s, %s: %s\n", time.Since(p.start).Seconds(), r.Winner, describePlan(r))
	}
}

func describePlan(r *planning.Result) string {
	switch {
	case r.Plan != nil && r.MinimizesCost:
		return fmt.Sprintf("cost %s, bound %s", planTime(r.Cost), planTime(r.Bound))
	case r.Plan != nil:
		return fmt.Sprintf("makespan %s, bound %s", planTime(r.Makespan), planTime(r.Bound))
	case r.Status == planning.Unsatisfiable:
		return "there is no plan"
	}
	return "no plan found, bound " + planTime(r.Bound)
}

// finish prints the result or, if the search has not returned one in time, its last progress.
func (p *planPrinter) finish(r *planning.Result) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.finished = true
	if r == nil {
		r = p.latest
	}
	for _, fault := range r.Faults {
		p.warn("warning: " + fault)
	}
	if p.flags.json {
		return p.writeJSON(r)
	}
	if p.flags.verbose {
		for _, s := range r.Strategies {
			fmt.Fprintf(p.stdout, "; %s: %.2f s, %d decisions, %d conflicts\n", s.Name, s.Time.Seconds(), s.Decisions, s.Conflicts)
		}
	}
	if _, err := fmt.Fprintf(p.stdout, "; %s: %s\n", r.Status, describePlan(r)); err != nil {
		return err
	}
	for _, note := range r.Notes {
		fmt.Fprintln(p.stdout, ";", note)
	}
	return r.WritePlan(p.stdout, p.flags.epsilon)
}

type jsonPlan struct {
	Status     planning.Status `json:"status"`
	Makespan   *float64        `json:"makespan"`
	Cost       json.RawMessage `json:"cost,omitempty"` // only with that metric, and null without a plan
	Bound      *float64        `json:"bound"`
	Plan       []jsonPlanStep  `json:"plan"`
	Notes      []string        `json:"notes,omitempty"`
	Winner     string          `json:"winner"`
	Seconds    float64         `json:"seconds"`
	Decisions  int64           `json:"decisions"`
	Conflicts  int64           `json:"conflicts"`
	Strategies []jsonPlanner   `json:"strategies"`
}

type jsonPlanStep struct {
	Start    float64 `json:"start"`
	Action   string  `json:"action"`
	Duration float64 `json:"duration"`
}

type jsonPlanner struct {
	Name      string  `json:"name"`
	Seconds   float64 `json:"seconds"`
	Decisions int64   `json:"decisions"`
	Conflicts int64   `json:"conflicts"`
}

func (p *planPrinter) writeJSON(r *planning.Result) error {
	j := jsonPlan{Status: r.Status, Notes: r.Notes, Winner: r.Winner, Seconds: roughSeconds(time.Since(p.start)), Strategies: []jsonPlanner{}}
	if r.Status != planning.Unsatisfiable {
		j.Bound = &r.Bound
	}
	if r.Plan != nil {
		j.Makespan, j.Plan = &r.Makespan, []jsonPlanStep{}
	}
	switch {
	case r.MinimizesCost && r.Plan != nil:
		j.Cost = json.RawMessage(planTime(r.Cost))
	case r.MinimizesCost:
		j.Cost = json.RawMessage("null")
	}
	for _, s := range r.Plan {
		j.Plan = append(j.Plan, jsonPlanStep(s))
	}
	for _, s := range r.Strategies {
		j.Decisions, j.Conflicts = j.Decisions+s.Decisions, j.Conflicts+s.Conflicts
		j.Strategies = append(j.Strategies, jsonPlanner{s.Name, roughSeconds(s.Time), s.Decisions, s.Conflicts})
	}
	return json.NewEncoder(p.stdout).Encode(j)
}
