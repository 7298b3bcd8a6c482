package report

import (
	"fmt"
	"strings"

	"github.com/regatta-solver/regatta/internal/constraint"
	"github.com/regatta-solver/regatta/internal/ir"
	"github.com/regatta-solver/regatta/internal/ui/chart"
)

// How much of a schedule the page draws.
const (
	mostTracks = 60
	mostSpans  = 5000
)

// schedule finds the resources of a problem, and the tasks that a solution puts on them.
type schedule struct {
	problem *ir.Problem
	values  []int64
	colours map[string]string // by job

	tracks  []chart.Track
	spans   int
	omitted int // tracks
}

func newSchedule(p *ir.Problem, values []int64) *schedule {
	s := &schedule{problem: p, values: values, colours: map[string]string{}}
	for i := range p.Constraints {
		if c := &p.Constraints[i]; c.Kind != "reservoir" { // whose tasks are not the user's
			s.find(c.Name, c.Body)
		}
	}
	return s
}

func (s *schedule) find(name string, body ir.Body) {
	switch c := body.(type) {
	case ir.All:
		for _, part := range c {
			s.find(name, part)
		}
	case *ir.Conditional:
		if c.If.Holds(s.values) {
			s.find(name, c.Then)
		}
	case *constraint.Disjunctive[*ir.Expr]:
		s.find(name, c.Segments())
	case *constraint.NoOverlap[*ir.Expr]:
		if c.Axes() != 1 {
			return
		}
		var spans []chart.Span
		for _, box := range c.Boxes {
			spans = s.appendSpan(spans, box.Origin[0], box.Length[0], "")
		}
		s.add(name, "machine", spans)
	case *constraint.Cumulative[*ir.Expr]:
		var spans []chart.Span
		for _, t := range c.Plain().Tasks {
			if height, _ := t.Height.Eval(s.values); height != 0 {
				spans = s.appendSpan(spans, t.Start, t.Length, fmt.Sprintf(", using %d", height))
			}
		}
		s.add(name, "resource", spans)
	}
}

func (s *schedule) add(name, kind string, spans []chart.Span) {
	if len(s.tracks) == mostTracks || s.spans+len(spans) > mostSpans {
		s.omitted++
		return
	}
	if name == "" {
		name = fmt.Sprint(kind, " ", len(s.tracks))
	}
	s.tracks, s.spans = append(s.tracks, chart.Track{Name: name, Spans: spans}), s.spans+len(spans)
}

// appendSpan names a task after the first variable of its start. An absent task has no length.
func (s *schedule) appendSpan(spans []chart.Span, origin, length *ir.Expr, note string) []chart.Span {
	start, _ := origin.Eval(s.values)
	duration, _ := length.Eval(s.values)
	if duration <= 0 {
		return spans
	}
	span := chart.Span{Name: "fixed", Color: "gray", Start: float64(start), End: float64(start + duration)}
	if scope := ir.Scope(origin); len(scope) > 0 {
		span.Name = s.problem.Vars[scope[0]].Name
		span.Color = s.colourOf(span.Name)
	}
	span.Note = fmt.Sprintf(": %d to %d%s", start, start+duration, note)
	return append(spans, span)
}

// colourOf gives one colour to the tasks in a row of an array, which is mostly a job.
func (s *schedule) colourOf(task string) string {
	job := task
	if end := strings.IndexAny(task, "],"); end >= 0 {
		job = task[:end]
	}
	if s.colours[job] == "" {
		s.colours[job] = chart.Color(len(s.colours))
	}
	return s.colours[job]
}
