package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/regatta-solver/regatta/internal/explain"
	"github.com/regatta-solver/regatta/internal/race"
	"github.com/regatta-solver/regatta/internal/race/solve"
)

// jsonVersion rises when a field of the JSON output changes its meaning.
const jsonVersion = 1

type jsonResult struct {
	Version      int              `json:"version"`
	Status       string           `json:"status"`
	Error        string           `json:"error,omitempty"`
	Objective    *int64           `json:"objective,omitempty"`
	Objectives   []int64          `json:"objectives,omitempty"`
	Bound        *int64           `json:"bound,omitempty"`
	Gap          *float64         `json:"gap,omitempty"`
	Solutions    int64            `json:"solutions"`
	Complete     bool             `json:"complete"`
	Solution     json.RawMessage  `json:"solution,omitempty"`
	Winner       string           `json:"winner,omitempty"`
	Seconds      float64          `json:"seconds"`
	Decisions    int64            `json:"decisions"`
	Conflicts    int64            `json:"conflicts"`
	Strategies   []jsonShare      `json:"strategies"`
	FACVariables []string         `json:"fac_variables"`
	Faults       []string         `json:"faults,omitempty"`
	Unused       int              `json:"unused_variables,omitempty"`
	Presolve     *jsonPresolve    `json:"presolve,omitempty"`
	BrokenByHint []explain.Member `json:"broken_by_hint,omitempty"`
}

type jsonShare struct {
	Name      string  `json:"name"`
	Seconds   float64 `json:"seconds"`
	Decisions int64   `json:"decisions"`
	Conflicts int64   `json:"conflicts"`
	Solutions int64   `json:"solutions"`
	Bounds    int64   `json:"bounds"`
}

// jsonFormat prints one object. With --all, the solutions stream out as its
// first field, so they need no memory.
type jsonFormat struct {
	out       *bufio.Writer
	flags     *solveFlags
	input     // zero until the problem has been read
	streaming bool
}

func (f *jsonFormat) begin(in *input) { f.input = *in }
func (f *jsonFormat) cost(int64)      {}
func (f *jsonFormat) comment(string)  {}

func (f *jsonFormat) solution(values []int64) {
	before := ","
	if !f.streaming {
		before, f.streaming = `{"all_solutions":[`, true
	}
	put(f.out, f.appendSolution(append(f.out.AvailableBuffer(), before...), values))
}

// appendSolution keeps the order of declaration, which a map would lose.
func (f *jsonFormat) appendSolution(text []byte, values []int64) []byte {
	text = append(text, '{')
	first := len(text)
	for i := range f.problem.Vars {
		x := &f.problem.Vars[i]
		if x.Hidden {
			continue
		}
		if len(text) > first {
			text = append(text, ',')
		}
		text = append(appendJSONString(text, x.Name), ':')
		if x.Symbolic {
			text = appendJSONString(text, f.problem.Symbols[values[i]])
		} else {
			text = f.problem.Fractions.Append(text, i, values[i])
		}
	}
	return append(text, '}')
}

func appendJSONString(text []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(s) // a string always encodes
			return append(text, quoted...)
		}
	}
	return append(append(append(text, '"'), s...), '"')
}

func seconds(d time.Duration) float64      { return float64(d.Microseconds()) / 1e6 }
func roughSeconds(d time.Duration) float64 { return float64(d.Milliseconds()) / 1e3 }

func (f *jsonFormat) fail(err error) {
	if !errors.As(err, &wrongCall{}) {
		f.finish(&race.Result{}, err)
	}
}

// encode writes an objective that is a float, and its bound, as floats.
func (f *jsonFormat) encode(j jsonResult) []byte {
	if f.problem == nil || !f.problem.IsScaled() {
		text, _ := json.Marshal(j) // plain data always encodes
		return text
	}
	float := func(numerator *int64) json.Number {
		if numerator == nil {
			return ""
		}
		return json.Number(f.problem.FormatObjective(*numerator))
	}
	text, _ := json.Marshal(struct {
		jsonResult
		Objective json.Number `json:"objective,omitempty"`
		Bound     json.Number `json:"bound,omitempty"`
	}{j, float(j.Objective), float(j.Bound)})
	return text
}

func (f *jsonFormat) finish(r *race.Result, failure error) {
	j := jsonResult{
		Version: jsonVersion, Status: r.Status.String(), Solutions: r.Solutions,
		Complete: r.Complete, Winner: r.Winner, Seconds: seconds(r.Elapsed), Decisions: r.Decisions,
		Conflicts: r.Conflicts, Strategies: []jsonShare{}, FACVariables: []string{}, Faults: r.Faults,
		Unused: len(f.unused), Presolve: newJSONPresolve(r.Presolve), BrokenByHint: f.brokenByHint,
	}
	if failure != nil {
		j.Error = failure.Error()
	}
	if r.HasBound {
		j.Bound = &r.Bound
	}
	if r.Best != nil && !f.flags.count {
		j.Solution = f.appendSolution(nil, r.Best.Values)
		if len(f.problem.Objectives) > 0 {
			j.Objective = &r.Best.Objective
		}
		if r.HasBound {
			j.Gap = new(race.Gap(r.Best.Objective, r.Bound))
		}
		if len(f.problem.Objectives) > 1 {
			j.Objectives = solve.Costs(f.problem, r.Best.Values)
		}
	}
	for _, s := range r.Strategies {
		j.Strategies = append(j.Strategies, jsonShare{s.Name, seconds(s.Time), s.Decisions, s.Conflicts, s.Solutions, s.Bounds})
	}
	for _, x := range r.FAC {
		j.FACVariables = append(j.FACVariables, f.problem.Vars[x].Name)
	}
	text := f.encode(j)
	switch {
	case f.streaming:
		fmt.Fprint(f.out, "],")
	case f.flags.all:
		fmt.Fprint(f.out, `{"all_solutions":[],`)
	default:
		fmt.Fprint(f.out, "{")
	}
	put(f.out, append(text[1:], '\n'))
}
